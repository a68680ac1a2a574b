using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Edge.Node;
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

    /// <summary>
    /// Each pattern, and how to make its condition for a tank. Water, valves and pumps are the true ones.
    /// </summary>
    public static IReadOnlyList<(string Pattern, Func<Slots, Target, Condition> Make)> Forms { get; } =
    [
        ("mode? MODE", (said, target) => OfMode(target, said.Choice<Mode>("MODE"))),
        ("edge? down", (_, target) => OfMode(target, null)),
        .. ((string[])["alarm ALARM", "ALARM alarm"]).Select(name =>
            Form($"{name} not? raised|acknowledged|unacknowledged?", OfAlarm)
        ),
        ("alarm|alarms", OfAlarm),
        .. Measured("level", "m", (run, target) => NodeOf(run, target).LevelM),
        .. Measured("opening", "%|percent", (run, target) =>
            (OutletOf(run, target)?.Opening ?? NodeOf(run, target).Opening) * 100
        ),
        .. Measured("outflow", "L/s", (run, target) =>
            (OutletOf(run, target)?.OutflowM3s ?? NodeOf(run, target).OutflowM3s) * 1000
        ),
        .. Measured("oxygen set? point?", "mg/L", (run, target) => OxygenMgL(run.EdgeOf(target.TankId))),
        .. Measured("overflow", "m³|m3", (run, target) => NodeOf(run, target).OverflowM3),
        ("overflow", (_, target) =>
            new(run => NodeOf(run, target).LatestSpilledM3 > 0, run => DescribeOverflow(NodeOf(run, target)))
        ),
        ("COUNT? OUTLET? pump|pumps running", (said, target) =>
            OfPumps(target, running => said.Number("COUNT") is { } count ? running.Length == count : running.Length > 0)
        ),
        ("mixer running", (_, target) => OfSwitch("mixer", run => run.EdgeOf(target.TankId).Site.IsMixing)),
        ("flushing gate open", (_, target) =>
            OfSwitch("flushing gate", run => run.EdgeOf(target.TankId).Site.IsFlushing)
        ),
        ("pump PUMP running", (said, target) => OfPumps(target, running => running.Contains((int)said["PUMP"]))),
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

    private static (string, Func<Slots, Target, Condition>) Form(string pattern, Func<Slots, Target, Condition> make) =>
        (pattern, make);

    private static Condition OfMode(Target target, Mode? mode) =>
        new(
            run => DecisionOf(run, target)?.Mode == mode,
            run => DecisionOf(run, target) is { } decision ? $"mode {Names.Of(decision.Mode)}" : "the edge down"
        );

    private static Decision? DecisionOf(FaultRun run, Target target)
    {
        EdgeNode? node = run.EdgeOf(target.TankId).Node;
        return target.Outlet?.Owner is { } outlet ? node?.DecisionOf(outlet.Index) : node?.Decision;
    }

    private static Condition OfAlarm(Slots said, Target target)
    {
        IReadOnlyList<AlarmStatus> Standing(FaultRun run) => run.EdgeOf(target.TankId).Node?.Report().Alarms ?? [];
        bool IsMeant(AlarmStatus alarm) =>
            said.Has("ALARM")
                ? target.Alarms.Contains((alarm.Kind, alarm.Subject))
                : target.Outlet?.Owner is not { } outlet
                    || (alarm.Subject == outlet.Name && alarm.Kind != AlarmKind.OwnPoint);
        AlarmState[] states = said.Text("raised") switch
        {
            "acknowledged" => [AlarmState.Acknowledged],
            "unacknowledged" => [AlarmState.Unacknowledged, AlarmState.ReturnedUnacknowledged],
            _ => [AlarmState.Unacknowledged, AlarmState.Acknowledged],
        };
        return new(
            run => Standing(run).Any(alarm => IsMeant(alarm) && states.Contains(alarm.State)),
            run =>
                run.EdgeOf(target.TankId).Node is null
                    ? "the edge down"
                    : Listed("alarm", [.. Standing(run).Select(alarm => $"{alarm.Name} ({Names.Of(alarm.State)})")])
        );
    }

    private static Condition OfSwitch(string name, Func<FaultRun, bool> isOn) =>
        new(isOn, run => $"the {name} {(isOn(run) ? "on" : "off")}");

    private static Condition OfPumps(Target target, Func<int[], bool> holds)
    {
        int[] Running(FaultRun run) => [.. OutletOf(run, target)?.RunningPumps ?? []];
        return new(run => holds(Running(run)), run => $"{Listed("pump", Running(run))} running");
    }

    private static IEnumerable<(string, Func<Slots, Target, Condition>)> Measured(
        string name,
        string unit,
        Func<FaultRun, Target, double> measure
    ) =>
        Comparisons.Select(comparison =>
            Form($"{name} {comparison} {unit}", (said, target) =>
                new(
                    run => Compare(said, measure(run, target)),
                    run =>
                        double.IsNaN(measure(run, target))
                            ? "the edge down"
                            : FormattableString.Invariant(
                                $"{name.Split(' ')[0]} {measure(run, target):0.###} {unit.Split('|')[0]}"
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

    private static string DescribeOverflow(NodeState tank) =>
        FormattableString.Invariant(
            $"{(tank.LatestSpilledM3 > 0 ? "an" : "no")} overflow, at a level of {tank.LevelM:0.###} m"
        );

    private static SimulatedOutlet? OutletOf(FaultRun run, Target target) =>
        target.Outlet is { } outlet ? run.EdgeOf(target.TankId).Site.OutletOf(outlet.Owner) : null;

    private static NodeState NodeOf(FaultRun run, Target target) =>
        run.World.Sewer.Nodes[run.Setup.Scenario.Network.IndexOf(target.TankId)];

    private static string Listed<T>(string noun, T[] items) =>
        items.Length == 0 ? $"no {noun}" : $"{noun}{(items.Length > 1 ? "s" : "")} {string.Join(", ", items)}";
}
