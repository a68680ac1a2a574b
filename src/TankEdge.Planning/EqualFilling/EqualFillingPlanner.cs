using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using static System.FormattableString;

namespace TankEdge.Planning.EqualFilling;

public sealed record EqualFillingSettings
{
    /// <summary>The extra outflow, in autonomous ceilings, for each unit of filling above the group's mean.</summary>
    public double BalanceGain { get; init; } = 6;

    /// <summary>The extra outflow, in autonomous ceilings, for each unit of room in the tank downstream.</summary>
    public double DownstreamGain { get; init; } = 5;

    /// <summary>
    /// The filling at which the tank downstream has no room to offer. An orifice drains fastest near full.
    /// </summary>
    public double DownstreamFilling { get; init; } = 0.9;
}

/// <summary>
/// Evens out filling degrees. Tanks form a group when they share a bottleneck: the first tank downstream that cannot
/// be steered, or else the plant. Each sends its autonomous ceiling, more if it is fuller than its group, and more
/// while the bottleneck has room.
/// </summary>
public sealed class EqualFillingPlanner(Network network, EqualFillingSettings settings) : INetworkPlanner
{
    private const int Plant = -1;

    public IReadOnlyList<Trajectory?> Plan(NetworkState state)
    {
        var trajectories = new Trajectory?[network.Nodes.Count];
        List<Member> members = [];
        foreach (int node in network.UpstreamFirst)
        {
            if (network.Nodes[node].Tank is { } tank && TankStatus.IsSteerable(tank, state.Reports[node]))
                members.Add(new Member(node, tank, TankStatus.Filling(tank, state.Reports[node]) ?? 0));
        }

        foreach (IGrouping<int, Member> group in members.GroupBy(member => BottleneckOf(member.Node, state)))
            PlanGroup(group.Key, [.. group], state, trajectories);
        foreach (Member member in members)
        {
            if (FullFeederBelow(member.Node, state) is { } feeder)
            {
                trajectories[member.Node] = new(
                    SetPointKind.Outflow,
                    [Feasible(member, 0)],
                    $"Equal filling waits: {feeder} would overflow back."
                );
            }
        }

        return trajectories;
    }

    private string? FullFeederBelow(int basin, NetworkState state) =>
        network.NextTankBelow(basin) is >= 0 and var below
        && network.DiversionOf(below) == basin
        && TankStatus.Filling(network.Nodes[below].Tank!, state.Reports[below]) >= settings.DownstreamFilling
            ? network.Nodes[below].Id
            : null;

    private int BottleneckOf(int node, NetworkState state)
    {
        int at = network.DownstreamOf(node);
        while (
            at != Plant && (network.Nodes[at].Tank is not { } tank || TankStatus.IsSteerable(tank, state.Reports[at]))
        )
        {
            at = network.DownstreamOf(at);
        }

        return at;
    }

    private void PlanGroup(int bottleneck, Member[] group, NetworkState state, Trajectory?[] trajectories)
    {
        double mean = group.Average(member => member.Filling);
        double? below =
            bottleneck != Plant
            && network.Nodes[bottleneck].Tank is { } tank
            && OnTheWayM3(group, bottleneck) < tank.Storage.CapacityM3
                ? TankStatus.Filling(tank, state.Reports[bottleneck])
                : null;
        double bonus = settings.DownstreamGain * (settings.DownstreamFilling - below) ?? 0;
        double[] flowsM3s =
        [
            .. group.Select(member =>
                Feasible(
                    member,
                    member.Tank.AutonomousCeilingM3s * (1 + (settings.BalanceGain * (member.Filling - mean)) + bonus)
                )
            ),
        ];
        if (below is null)
            ShareFixedCapacity(bottleneck, group, flowsM3s, state);

        string downstream = below is null ? "" : Invariant($", {network.Nodes[bottleneck].Id} {below * 100:0} %");
        foreach ((Member member, double flowM3s) in group.Zip(flowsM3s))
        {
            trajectories[member.Node] = new Trajectory(
                SetPointKind.Outflow,
                [flowM3s],
                Invariant($"Equal filling sends {flowM3s * 1000:0} L/s: {member.Filling * 100:0} % full, ")
                    + Invariant($"group {mean * 100:0} %{downstream}.")
            );
        }
    }

    // A tank that holds less than is on its way to it would show its lack of room too late.
    private double OnTheWayM3(Member[] group, int bottleneck)
    {
        double volumeM3 = 0;
        foreach (Member member in group)
        {
            for (int at = member.Node; at != bottleneck; at = network.DownstreamOf(at))
                volumeM3 += member.Tank.AutonomousCeilingM3s * network.Nodes[at].TravelS;
        }

        return volumeM3;
    }

    // With no level to show the room downstream, the last tanks before the bottleneck share a fixed flow: what the
    // plant has left, or else the sum of their ceilings.
    private void ShareFixedCapacity(int bottleneck, Member[] group, double[] flowsM3s, NetworkState state)
    {
        int[] last =
        [
            .. Enumerable.Range(0, group.Length).Where(index => network.NextTankBelow(group[index].Node) == bottleneck),
        ];
        bool toPlant = bottleneck == Plant && double.IsFinite(network.PlantLimitM3s);
        double freeM3s = toPlant
            ? Math.Max(
                (network.PlantLimitM3s / (1 + group.Max(member => network.Nodes[member.Node].Infiltration)))
                    - UnsteeredFlowToPlantM3s(state)
                    - network.Catchments.Where(area => area.DrainsTo == Network.Plant).Sum(area => area.DryFlowM3s),
                0
            )
            : last.Sum(index => group[index].Tank.AutonomousCeilingM3s);
        double[] wantedM3s = [.. flowsM3s];

        // What the tanks can really send rises with a common shift of their set points, so bisection finds the shift.
        double low = -settings.BalanceGain - 2;
        double high = settings.BalanceGain + 20;
        for (int iteration = 0; iteration < 40; iteration++)
        {
            double shift = (low + high) / 2;
            double sentM3s = 0;
            foreach (int index in last)
            {
                Tank tank = group[index].Tank;
                flowsM3s[index] = Feasible(group[index], wantedM3s[index] + (shift * tank.AutonomousCeilingM3s));
                double levelM = tank.Storage.LevelMAt(Math.Max(group[index].Filling, 0.05) * tank.Storage.CapacityM3);
                sentM3s += Math.Min(flowsM3s[index], tank.Outlet.CapacityM3sAt(levelM));
            }

            (low, high) = sentM3s > freeM3s ? (low, shift) : (shift, high);
        }
    }

    private double UnsteeredFlowToPlantM3s(NetworkState state) =>
        Enumerable
            .Range(0, network.Nodes.Count)
            .Sum(node =>
                network.Nodes[node].Tank is { } tank
                && network.NextTankBelow(node) == Plant
                && !TankStatus.IsSteerable(tank, state.Reports[node])
                    ? TankStatus.UnsteeredOutflowM3s(tank, state.Reports[node])
                    : 0
            );

    private double Feasible(Member member, double flowM3s) =>
        Math.Min(
            Math.Max(flowM3s, TankStatus.PermittedLeastM3s(member.Tank, member.Filling)),
            Math.Min(member.Tank.Outlet.RatedFlowM3s, network.Nodes[member.Node].PipeLimitM3s)
        );

    private sealed record Member(int Node, Tank Tank, double Filling);
}
