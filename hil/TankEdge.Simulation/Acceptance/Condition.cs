using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Acceptance;

/// <summary>Something that can be true of a run now, and what is there to see, in words.</summary>
internal sealed record Condition(Func<FaultRun, bool> Holds, Func<FaultRun, string> Found)
{
    // "About" allows this share either way.
    private const double Tolerance = 0.05;

    private static readonly string[] Comparisons = ["above|below|about LOW", "between LOW and HIGH"];

    /// <summary>Each pattern, and how to make its condition for a tank. Water, valves and pumps are the true ones.</summary>
    public static IReadOnlyList<(string Pattern, Func<Slots, string, Condition> Make)> Forms { get; } =
    [
        ("mode? MODE", (said, id) => OfMode(id, said.Choice<Mode>("MODE"))),
        ("edge? down", (_, id) => OfMode(id, null)),
        .. ((string[])["alarm ALARM", "ALARM alarm"]).Select(name =>
            Form($"{name} not? raised|acknowledged|unacknowledged?", OfAlarm)
        ),
        ("alarm|alarms", OfAlarm),
        .. Measured("level", "m", (run, id) => NodeOf(run, id).LevelM),
        .. Measured("opening", "%|percent", (run, id) => NodeOf(run, id).Opening * 100),
        .. Measured("outflow", "L/s", (run, id) => NodeOf(run, id).OutflowM3s * 1000),
        .. Measured("oxygen set? point?", "mg/L", (run, id) => OxygenMgL(run.EdgeOf(id))),
        .. Measured("overflow", "m³|m3", (run, id) => NodeOf(run, id).OverflowM3),
        ("overflow", (_, id) =>
            new(
                run => NodeOf(run, id).LatestSpilledM3 > 0,
                run =>
                    FormattableString.Invariant(
                        $"{(NodeOf(run, id).LatestSpilledM3 > 0 ? "an" : "no")} overflow, at a level of {NodeOf(run, id).LevelM:0.###} m"
                    )
            )
        ),
        ("COUNT? pump|pumps running", (said, id) =>
            OfPumps(id, running => said.Number("COUNT") is { } count ? running.Length == count : running.Length > 0)
        ),
        ("pump PUMP running", (said, id) => OfPumps(id, running => running.Contains((int)said["PUMP"]))),
    ];

    /// <summary>The patterns of <see cref="OfCoordinator"/>.</summary>
    public static IReadOnlyList<string> CoordinatorPatterns { get; } =
    ["coordinator alarm TROUBLE not? raised?", "coordinator alarm|alarms"];

    public static Condition OfCoordinator(Slots said)
    {
        static string[] Raised(FaultRun run) =>
            [.. run.Coordinator?.Node.Alarms.Select(alarm => alarm.Split(':')[0]) ?? []];
        return new(
            run => Array.Exists(Raised(run), name => name == (said.Text("TROUBLE") ?? name)),
            run => run.Coordinator is null ? "the coordinator down" : Listed("alarm", Raised(run))
        );
    }

    public Condition Negated() => this with { Holds = run => !Holds(run) };

    private static (string, Func<Slots, string, Condition>) Form(string pattern, Func<Slots, string, Condition> make) =>
        (pattern, make);

    private static Condition OfMode(string id, Mode? mode) =>
        new(
            run => run.EdgeOf(id).Node?.Decision.Mode == mode,
            run => run.EdgeOf(id).Node is { } node ? $"mode {Names.Of(node.Decision.Mode)}" : "the edge down"
        );

    private static Condition OfAlarm(Slots said, string id)
    {
        IReadOnlyList<AlarmStatus> Standing(FaultRun run) => run.EdgeOf(id).Node?.Report().Alarms ?? [];
        AlarmKind? kind = said.Has("ALARM") ? said.Choice<AlarmKind>("ALARM") : null;
        AlarmState[] states = said.Text("raised") switch
        {
            "acknowledged" => [AlarmState.Acknowledged],
            "unacknowledged" => [AlarmState.Unacknowledged, AlarmState.ReturnedUnacknowledged],
            _ => [AlarmState.Unacknowledged, AlarmState.Acknowledged],
        };
        return new(
            run => Standing(run).Any(alarm => alarm.Kind == (kind ?? alarm.Kind) && states.Contains(alarm.State)),
            run =>
                run.EdgeOf(id).Node is null
                    ? "the edge down"
                    : Listed(
                        "alarm",
                        [.. Standing(run).Select(alarm => $"{Names.Of(alarm.Kind)} ({Names.Of(alarm.State)})")]
                    )
        );
    }

    private static Condition OfPumps(string id, Func<int[], bool> holds)
    {
        int[] Running(FaultRun run) =>
            [
                .. Enumerable
                    .Range(1, run.EdgeOf(id).Settings.Control.Pumps?.Count ?? 0)
                    .Where(pump => run.EdgeOf(id).Site.IsPumpRunning(pump - 1)),
            ];
        return new(run => holds(Running(run)), run => $"{Listed("pump", Running(run))} running");
    }

    private static IEnumerable<(string, Func<Slots, string, Condition>)> Measured(
        string name,
        string unit,
        Func<FaultRun, string, double> measure
    ) =>
        Comparisons.Select(comparison =>
            Form($"{name} {comparison} {unit}", (said, id) =>
                new(
                    run => Compare(said, measure(run, id)),
                    run =>
                        double.IsNaN(measure(run, id))
                            ? "the edge down"
                            : FormattableString.Invariant(
                                $"{name.Split(' ')[0]} {measure(run, id):0.###} {unit.Split('|')[0]}"
                            )
                )
            )
        );

    // A value that only rounding keeps from a limit counts as on it.
    private static bool Compare(Slots said, double value) =>
        said.Text("above") switch
        {
            "above" => Math.Round(value, 9) > said["LOW"],
            "below" => Math.Round(value, 9) < said["LOW"],
            "about" => Math.Round(Math.Abs(value - said["LOW"]), 9) <= Tolerance * said["LOW"],
            _ => Math.Round(value, 9) >= said["LOW"] && Math.Round(value, 9) <= said["HIGH"],
        };

    private static double OxygenMgL(FaultyEdge edge) =>
        edge.Settings.Control.Outputs.FirstOrDefault(output => output.Point.Kind == Output.OxygenSetPoint) is { } wired
        && edge.Node?.Outputs[wired.Point] is { } raw
            ? wired.ToFraction(raw) * wired.FullMgL
            : double.NaN;

    private static NodeState NodeOf(FaultRun run, string id) =>
        run.World.Sewer.Nodes[run.Setup.Scenario.Network.IndexOf(id)];

    private static string Listed<T>(string noun, T[] items) =>
        items.Length == 0 ? $"no {noun}" : $"{noun}{(items.Length > 1 ? "s" : "")} {string.Join(", ", items)}";
}
