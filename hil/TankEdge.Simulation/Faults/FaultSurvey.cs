using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Edge.Sites;
using TankEdge.Process;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Faults;

/// <summary>What one kind of fault does. The property names are those of the command line's JSON.</summary>
/// <param name="ExtraOverflowM3">The mean, over that of the same days without the fault.</param>
/// <param name="ExtraOverflow">The same as a share.</param>
/// <param name="Noticed">
/// The runs in which something was raised while the fault lasted, or in the ten minutes after.
/// </param>
/// <param name="AlarmAfterS">The median among those.</param>
/// <param name="Alarm">What was most often raised first.</param>
internal sealed record FaultEffect(
    string Fault,
    int Runs,
    double ExtraOverflowM3,
    double ExtraOverflow,
    double WorstExtraOverflowM3,
    int Noticed,
    double? AlarmAfterS,
    string? Alarm
)
{
    /// <summary>For a frozen, noisy or drifting level, with the sites as they are. Null for the other kinds.</summary>
    public Timeliness? Timeliness { get; init; }

    /// <summary>The same with every flow meter taken away.</summary>
    public Timeliness? TimelinessWithoutMeter { get; init; }
}

/// <summary>
/// Each kind of fault alone, for four hours in the middle of seeded storms. A sensor's fault hits the level.
/// </summary>
internal static class FaultSurvey
{
    private const double StartS = 3.5 * 3600;
    private const double DurationS = 4 * 3600;
    private const double AfterwardS = 600;

    // These tell of the storm, not of a fault.
    private static readonly string[] Weather = [Names.Of(AlarmKind.HighLevel), Names.Of(AlarmKind.Overflow)];

    /// <param name="progress">Told the share that is done, from any thread.</param>
    public static IReadOnlyList<FaultEffect> Run(Scenario scenario, long firstSeed, int runs, Action<double> progress)
    {
        RunSetup[] days = [.. Enumerable.Range(0, runs).Select(number => FaultDraw.Day(scenario, firstSeed + number))];
        double[] soundM3 = [.. days.AsParallel().AsOrdered().Select(day => Play(day, null).OverflowM3)];
        FaultKind[] kinds = [.. FaultDraw.KindsOf(scenario).Where(kind => kind != FaultKind.ManualOpening)];
        return
        [
            .. kinds.Select(
                (kind, index) =>
                {
                    var outcomes = days.AsParallel().AsOrdered().Select(day => Play(day, FaultOf(day, kind))).ToArray();
                    double[] extrasM3 = [.. outcomes.Zip(soundM3, (outcome, sound) => outcome.OverflowM3 - sound)];
                    (double AfterS, string Name)[] alarms =
                    [
                        .. outcomes.Select(outcome => outcome.Alarm).OfType<(double, string)>().Order(),
                    ];
                    progress((index + 1.0) / kinds.Length);
                    return new FaultEffect(
                        Names.Of(kind),
                        runs,
                        extrasM3.Average(),
                        extrasM3.Sum() / Math.Max(soundM3.Sum(), 1),
                        extrasM3.Max(),
                        alarms.Length,
                        alarms.Length == 0 ? null : alarms[alarms.Length / 2].AfterS,
                        alarms.CountBy(alarm => alarm.Name).OrderByDescending(name => name.Value).FirstOrDefault().Key
                    )
                    {
                        Timeliness = LevelFaultTiming.Covers(kind) ? Time(days, kind) : null,
                        TimelinessWithoutMeter = LevelFaultTiming.Covers(kind)
                            ? Time(days.Select(WithoutMeters), kind)
                            : null,
                    };
                }
            ),
        ];
    }

    /// <summary>How soon one kind of fault of the level is alarmed on the given days.</summary>
    public static Timeliness Time(IEnumerable<RunSetup> days, FaultKind kind) =>
        Timeliness.Of([.. days.AsParallel().Select(day => LevelFaultTiming.Measure(day, FaultOf(day, kind)))]);

    public static RunSetup WithoutMeters(RunSetup day)
    {
        static Site Unmetered(Site site)
        {
            SignalSettings[] others = [.. site.Control.Signals.Where(signal => signal.Point.Kind != Input.Outflow)];
            return site with { Control = site.Control with { Signals = others } };
        }

        return day with
        {
            Scenario = day.Scenario with { Sites = [.. day.Scenario.Sites.Select(Unmetered)] },
        };
    }

    public static Fault FaultOf(RunSetup day, FaultKind kind) =>
        FaultDraw.One(day.Scenario, kind, new RandomSource(day.Seed, "survey"), null) with
        {
            StartS = StartS,
            DurationS = DurationS,
            Sensor = Input.Level,
            SensorOwner = null,
        };

    private static (double OverflowM3, (double AfterS, string Name)? Alarm) Play(RunSetup day, Fault? fault)
    {
        using FaultRun run = new(day, fault is null ? [] : [fault]);
        (double, string)? first = null;
        void Raise(string? name) =>
            first ??=
                name is not null && run.NowS is >= StartS and <= StartS + DurationS + AfterwardS
                    ? (run.NowS - StartS, name)
                    : null;
        foreach (FaultyEdge edge in run.Edges)
        {
            edge.Journal.Appended += record =>
                Raise(
                    record.Kind == RecordKind.Alarm
                    && record.State == Names.Of(AlarmState.Unacknowledged)
                    && !Weather.Contains(record.Subject)
                        ? record.Subject
                        : null
                );
        }

        while (!run.World.HasEnded)
        {
            run.Step();
            Raise(run.Coordinator?.Node.Alarms.FirstOrDefault()?.Split(':')[0]);
        }

        return (run.World.Result().OverflowM3, first);
    }
}
