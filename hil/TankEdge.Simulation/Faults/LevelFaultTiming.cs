using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Loop;

namespace TankEdge.Simulation.Faults;

/// <summary>How soon a wrong level was alarmed. The property names are those of the command line's JSON.</summary>
/// <param name="Mattered">The runs in which the reading went far enough from the true level.</param>
/// <param name="InTime">Those of them in which the tank raised any alarm about its level sensor in time.</param>
/// <param name="NamedInTime">Those in which it raised the alarm for this very fault in time.</param>
internal sealed record Timeliness(int Mattered, int InTime, int NamedInTime)
{
    public static Timeliness Of(IReadOnlyList<LevelFaultTiming> runs) =>
        new(
            runs.Count(run => run.DueS is not null),
            runs.Count(run => run.AlarmedS <= run.DueS),
            runs.Count(run => run.NamedS <= run.DueS)
        );
}

/// <summary>One run with a wrong level, judged by the simulator's truth. Times are from the start of the run.</summary>
/// <param name="DueS">
/// Half an hour after a frozen or noisy reading is first 10 cm off, or the last cycle before a drifting one is a tenth
/// of the depth off. Null if it never is.
/// </param>
internal sealed record LevelFaultTiming(double? DueS, double? AlarmedS, double? NamedS)
{
    private const double MattersM = 0.1;
    private const double AllowedS = 1800;
    private const double DriftShare = 0.1;

    private static readonly string[] AboutTheLevel =
    [
        Names.Of(AlarmKind.LevelFrozen),
        Names.Of(AlarmKind.LevelNoisy),
        Names.Of(AlarmKind.LevelDrifting),
        Names.Of(AlarmKind.LevelUnusable),
        Names.Of(AlarmKind.LevelsDisagree),
    ];

    public static bool Covers(FaultKind kind) => AlarmFor(kind) is not null;

    public static LevelFaultTiming Measure(RunSetup day, Fault fault)
    {
        using FaultRun run = new(day, [fault]);
        FaultyEdge edge = run.Edges.First(one => one.Id == fault.TankId);
        SignalSettings sensor = edge.Settings.Control.Signals.First(signal => signal.Point == fault.SensorPoint);
        bool drifts = fault.Kind == FaultKind.SensorDrifting;
        double offM = drifts ? DriftShare * edge.Settings.Control.Tank.Storage.DepthM : MattersM;
        string? name = AlarmFor(fault.Kind);
        double? dueS = null;
        double? alarmedS = null;
        double? namedS = null;
        edge.Journal.Appended += record =>
        {
            bool isRaised = record.Kind == RecordKind.Alarm && record.State == Names.Of(AlarmState.Unacknowledged);
            if (!isRaised || run.NowS < fault.StartS)
                return;
            alarmedS ??= AboutTheLevel.Contains(record.Subject) ? run.NowS : null;
            namedS ??= record.Subject == name ? run.NowS : null;
        };

        for (int cycle = 0; cycle * run.CycleS <= fault.EndS + AllowedS && !run.World.HasEnded; cycle++)
        {
            double nowS = run.NowS;
            double trueM = edge.Site.TrueLevelM;
            run.Step();
            bool isRead = sensor.Scaling.Apply(edge.Inputs[sensor.Point].Reading).TryGet(out double readM);
            bool isOff = !isRead || Math.Abs(readM - trueM) >= offM;
            if (isOff && nowS >= fault.StartS && nowS < fault.EndS)
                dueS ??= drifts ? nowS - run.CycleS : nowS + AllowedS;
        }

        return new LevelFaultTiming(dueS, alarmedS, namedS);
    }

    private static string? AlarmFor(FaultKind kind) =>
        kind switch
        {
            FaultKind.SensorFrozen => Names.Of(AlarmKind.LevelFrozen),
            FaultKind.SensorNoisy => Names.Of(AlarmKind.LevelNoisy),
            FaultKind.SensorDrifting => Names.Of(AlarmKind.LevelDrifting),
            _ => null,
        };
}
