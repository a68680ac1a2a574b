using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Simulation.Faults.Parts;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>What is on an edge's wires.</summary>
internal static class Wires
{
    // What a faulty sensor has taught the flow loop takes some of its time constants to fade.
    private const double UnlearnS = 3600;

    /// <summary>From 0 to 1; null if this output was not written in this cycle.</summary>
    public static double? CommandOf(this FaultyEdge edge, SiteOutlet outlet, Output kind, int pump = 0)
    {
        OutputPoint point = new(kind, pump) { Owner = outlet.Owner };
        return edge.Written?[point] is { } raw
            ? edge.Site.Site.Control.Outputs.First(output => output.Point == point).ToFraction(raw)
            : null;
    }

    public static bool Has(this FaultyEdge edge, Input sensor, PointOwner? owner = null) =>
        edge.Site.Site.Control.Signals.Any(signal => signal.Point.Kind == sensor && signal.Point.Owner == owner);

    /// <summary>Null for a contact that is not wired.</summary>
    public static bool? IsOn(this FaultyEdge edge, Input contact) =>
        edge.Site.Site.Control.Signals.FirstOrDefault(signal => signal.Point.Kind == contact) is { } wired
            ? edge.Inputs[wired.Point].Reading.IsOn != wired.Inverted
            : null;

    /// <summary>True if a sensor has told the truth for so long.</summary>
    public static bool IsSound(
        this FaultyEdge edge,
        FaultRun run,
        Input sensor,
        double forS,
        PointOwner? owner = null
    ) => run.NowS - edge.Site.Faults.LastFaultyS(new InputPoint(sensor) { Owner = owner }) > forS;

    /// <summary>True if a sensor has lately given wrong values that look like right ones.</summary>
    public static bool MayBeMisled(this FaultyEdge edge, FaultRun run, Input sensor, PointOwner? owner = null) =>
        run.NowS - edge.Site.Faults.LastMisleadingS(new InputPoint(sensor) { Owner = owner }) <= UnlearnS;

    public static bool HasSoundMeter(this FaultyEdge edge, FaultRun run, SiteOutlet outlet) =>
        edge.Has(Input.Outflow, outlet.Owner) && edge.IsSound(run, Input.Outflow, UnlearnS, outlet.Owner);

    /// <summary>
    /// True if the edge can tell what an outlet passes: its model is right, and its sensors have long been sound.
    /// </summary>
    public static bool KnowsFlow(this FaultyEdge edge, FaultRun run, SiteOutlet outlet) =>
        run.Setup.Scenario.Imperfections.ModelError == 0
        && edge.IsSound(run, Input.Level, UnlearnS)
        && run.NowS - edge.LastBlockedS > UnlearnS
        && edge.IsSound(run, Input.Outflow, UnlearnS, outlet.Owner)
        && edge.IsSound(run, Input.ValvePosition, UnlearnS, outlet.Owner);
}
