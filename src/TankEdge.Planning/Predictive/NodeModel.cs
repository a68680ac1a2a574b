using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;

namespace TankEdge.Planning.Predictive;

/// <summary>How one node is expected to pass water on: at most, if it can be steered, and otherwise exactly.</summary>
/// <param name="Opening">The share of the outlet's rated capacity.</param>
/// <param name="FlowMaxM3s">The pipe's limit, or the ceiling of a tank that runs alone.</param>
internal sealed record NodeModel(NetworkNode Node, bool IsSteerable, double Opening, double FlowMaxM3s)
{
    // A smaller drift of a learnt figure is not worth building the programme anew for.
    private const double DriftMax = 0.05;

    public static NodeModel AsBuilt(NetworkNode node) =>
        new(
            node,
            node.Tank?.Controlled == true,
            node.Tank is { Controlled: false } tank ? tank.StaticOpening : 1,
            node.PipeLimitM3s
        );

    /// <summary>The treatment plant as one more node, which spills what exceeds its limit.</summary>
    public static NodeModel OfPlant(Network network) =>
        AsBuilt(
            new NetworkNode
            {
                Id = Network.Plant,
                DrainsTo = "",
                PipeLimitM3s = network.PlantLimitM3s,
            }
        );

    public static NodeModel[] AllOf(Network network, NetworkState state) => [.. network.Nodes.Zip(state.Reports, Of)];

    /// <param name="report">Null for a silent tank, which is taken to hold its autonomous ceiling.</param>
    public static NodeModel Of(NetworkNode node, TankReport? report)
    {
        NodeModel built = AsBuilt(node);
        if (node.Tank is not { } tank)
            return built;
        if (report is null)
        {
            return built with
            {
                IsSteerable = false,
                FlowMaxM3s = Math.Min(node.PipeLimitM3s, tank.AutonomousCeilingM3s),
            };
        }

        if (!tank.Controlled || TankStatus.IsSteerable(tank, report))
            return built with { Opening = built.Opening * report.OutletFactor };

        // A stuck valve or a hand on the panel makes the command meaningless, so the flow tells the opening if it can.
        double capacityM3s = tank.Outlet.CapacityM3sAt(report.LevelM.OrNull() ?? 0);
        double? byFlow = capacityM3s > tank.Outlet.RatedFlowM3s / 5 ? report.OutflowM3s.OrNull() / capacityM3s : null;
        double byCommand = report.IsShadow ? tank.StaticOpening : report.Opening.OrNull() ?? tank.StaticOpening;
        return built with { IsSteerable = false, Opening = Math.Clamp(byFlow ?? byCommand, 0, 2) };
    }

    public bool IsCloseTo(NodeModel other) =>
        IsSteerable == other.IsSteerable
        && FlowMaxM3s == other.FlowMaxM3s
        && Math.Abs(Opening - other.Opening) <= DriftMax * Math.Max(Opening, 0.4);

    /// <summary>The flow from a volume: concave, as a linear programme needs it.</summary>
    public double FlowM3sAt(double volumeM3) =>
        Node.Tank switch
        {
            null => FlowMaxM3s,
            { BypassM3s: { } bypassM3s } => Math.Min(bypassM3s, Node.PipeLimitM3s),
            { Outlet.Kind: OutletKind.Orifice } tank => Math.Min(
                Opening * tank.Outlet.CapacityM3sAt(tank.Storage.LevelMAt(volumeM3)),
                FlowMaxM3s
            ),
            var tank => Math.Min(Opening * tank.Outlet.RatedFlowM3s, FlowMaxM3s),
        };

    /// <summary>The least that its permit lets go on from a volume and an inflow, with what passes it by.</summary>
    public double PermittedM3s(double volumeM3, double inflowM3s)
    {
        if (Node.Tank is not { Permit: { } permit } tank)
            return 0;
        double leastM3s = permit.FlowMinM3s ?? 0;
        if (volumeM3 >= TankStatus.BrimFilling * tank.Storage.CapacityM3 && permit.PassForwardM3s is { } forwardM3s)
            leastM3s = Math.Max(leastM3s, Math.Min(forwardM3s, inflowM3s));

        // The edge knows when the time to empty began, and opens further if it must.
        return Math.Max(leastM3s, (volumeM3 / permit.EmptyWithinS) ?? 0);
    }

    /// <summary>Lets the node run as it does unsteered, or fully open if it can be steered.</summary>
    public TankStep Step(double volumeM3, double inflowM3, double stepS)
    {
        if (Node.Tank is not { } tank)
        {
            double excessM3 = Math.Max(inflowM3 - (FlowMaxM3s * stepS), 0);
            double sharedM3 = Node.PassOnShare * excessM3;
            return new TankStep(0, Math.Min(inflowM3, FlowMaxM3s * stepS) + sharedM3, excessM3 - sharedM3);
        }

        double bypassedM3 = Math.Min(inflowM3, (tank.BypassM3s ?? 0) * stepS);
        double limitM3s = Math.Min(FlowMaxM3s, (tank.BypassM3s - (bypassedM3 / stepS)) ?? double.PositiveInfinity);
        double opening = Math.Min(
            Opening,
            double.IsFinite(limitM3s)
            && tank.Outlet.OpeningFor(limitM3s, tank.Storage.LevelMAt(volumeM3)) is < 1 and var cut
                ? cut
                : Opening
        );
        TankStep step = tank.Step(volumeM3, (inflowM3 - bypassedM3) / stepS, opening, stepS);
        return step with { OutflowM3 = step.OutflowM3 + bypassedM3 };
    }
}
