using TankEdge.Control.Rules;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Rules;

/// <summary>What SWMM's rules read of a link, in the model's units.</summary>
internal static class LinkReadings
{
    // SWMM gives every pipe a fall of a thousandth of a foot, and no velocity up to a depth of a hundredth.
    private const double FallMinM = 0.0003048;
    private const double MovingDepthMinM = 0.003048;

    /// <summary>Null where SWMM has no value, as for the status of an orifice.</summary>
    public static Func<double>? Reader(InpModel model, ModelState state, Passage link, Quantity quantity)
    {
        InpUnits units = model.Units;
        double drawnSign = model.Nodes.Find(link.Row.Words[1]) == link.From ? 1 : -1;
        double slope = link is Conduit sloped ? SlopeOf(model, sloped) : 0;
        return (quantity, link) switch
        {
            (Quantity.Status, Conduit or PumpLink) or (Quantity.Setting, PumpLink or Orifice or WeirLink) => () =>
                state.Settings[link.Index],
            (Quantity.Flow, _) => () => drawnSign * state.FlowsM3s[link.Index] / units.FlowM3s,
            (Quantity.Depth, Conduit pipe) => () => DepthM(state, pipe, slope) / units.LengthM,
            (Quantity.Depth, _) => () => DepthM(state, link) / units.LengthM,
            (Quantity.Velocity, Conduit pipe) => () => VelocityMs(state, pipe, slope) / units.LengthM,
            (Quantity.FullFlow, Conduit pipe) => () =>
                (pipe.Section?.FullFactor ?? 0) * Math.Sqrt(slope) / pipe.Roughness / units.FlowM3s,
            (Quantity.FullDepth, Conduit pipe) => () => (pipe.Section?.HeightM ?? 0) / units.LengthM,
            (Quantity.Length, Conduit pipe) => () => pipe.LengthM / units.LengthM,
            (Quantity.Slope, Conduit) => () => slope,
            _ => null,
        };
    }

    /// <summary>
    /// A function for a node's depth. An outfall has at least that of the flow in the pipe that ends there.
    /// </summary>
    public static Func<double> DepthMAt(InpModel model, ModelState state, Node node)
    {
        if (node is not Outfall { Entries: [Conduit { Section: { } section } pipe] } || pipe.OutletM > node.FloorM)
            return () => state.DepthsM[node.Index];
        double flowPerFactor = Math.Sqrt(SlopeOf(model, pipe)) / pipe.Roughness;
        return () =>
            state.FlowsM3s[pipe.Index] is > 0 and var flowM3s
                ? Math.Max(state.DepthsM[node.Index], section.BrinkM(flowM3s / pipe.Barrels, flowPerFactor))
                : state.DepthsM[node.Index];
    }

    private static double SlopeOf(InpModel model, Conduit pipe)
    {
        double fallM = Math.Max(Math.Abs(pipe.InletM - pipe.OutletM), FallMinM);
        double runM = fallM < pipe.LengthM ? Math.Sqrt((pipe.LengthM * pipe.LengthM) - (fallM * fallM)) : pipe.LengthM;
        return Math.Max(fallM / runM, (model.File.Option("MIN_SLOPE")?.Number(1, "slope", 0) ?? 0) / 100);
    }

    private static double LevelM(ModelState state, Node node) => node.FloorM + state.DepthsM[node.Index];

    // The water in the opening, on the higher side. A gate shuts from above, and a weir from below.
    private static double DepthM(ModelState state, Passage link)
    {
        double overM = Math.Max(Math.Max(LevelM(state, link.From), LevelM(state, link.To)) - link.InletM, 0);
        double heightM = link.Section?.HeightM ?? 0;
        double openM = heightM * state.Settings[link.Index];
        return link switch
        {
            Orifice => Math.Min(overM, openM),
            WeirLink => Math.Clamp(overM - (heightM - openM), 0, heightM),
            RatedLink => overM,
            _ => 0,
        };
    }

    // The mean of the two ends. Where the water falls freely from one, that end has the depth of the flow itself.
    private static double DepthM(ModelState state, Conduit pipe, double slope)
    {
        if (pipe.Section is not { } section)
            return 0;
        double flowM3s = state.FlowsM3s[pipe.Index] / pipe.Barrels;
        double inletM = Math.Clamp(LevelM(state, pipe.From) - pipe.InletM, 0, section.HeightM);
        double outletM = Math.Clamp(LevelM(state, pipe.To) - pipe.OutletM, 0, section.HeightM);
        if (flowM3s > 0 && (pipe.OutletM > pipe.To.FloorM || pipe.To is Outfall))
            outletM = Math.Max(outletM, section.BrinkM(flowM3s, Math.Sqrt(slope) / pipe.Roughness));
        else if (flowM3s < 0 && (pipe.InletM > pipe.From.FloorM || pipe.From is Outfall))
            inletM = Math.Max(inletM, section.BrinkM(-flowM3s, Math.Sqrt(slope) / pipe.Roughness));
        return (inletM + outletM) / 2;
    }

    // SWMM turns a pipe that rises, so a velocity is positive downhill.
    private static double VelocityMs(ModelState state, Conduit pipe, double slope) =>
        DepthM(state, pipe, slope) is > MovingDepthMinM and var depthM && pipe.Section is { } section
            ? (pipe.InletM < pipe.OutletM ? -1 : 1)
                * state.FlowsM3s[pipe.Index]
                / pipe.Barrels
                / section.AreaM2At(depthM)
            : 0;
}
