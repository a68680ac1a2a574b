using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// Water over a horizon, by node and step. It starts with the volumes and the inflows that are known, and the rest is
/// filled in by <see cref="RunAll"/> or by the programme. The plant is the node after the last.
/// </summary>
internal sealed class Outlook(Network network, Horizon horizon)
{
    public Horizon Horizon => horizon;

    public int Plant => network.Nodes.Count;

    public double[] StartM3 { get; } = new double[network.Nodes.Count + 1];

    public double[][] InflowM3 { get; } = Table(network, horizon);

    public double[][] OutflowM3 { get; } = Table(network, horizon);

    /// <summary>What leaves the network.</summary>
    public double[][] OverflowM3 { get; } = Table(network, horizon);

    /// <summary>At the end of each step.</summary>
    public double[][] VolumeM3 { get; } = Table(network, horizon);

    /// <summary>True if no step brings the plant more than its limit.</summary>
    public bool SparesPlant =>
        InflowM3[Plant].Zip(horizon.StepsS).All(step => step.First <= network.PlantLimitM3s * step.Second);

    public int Below(int node) => network.DownstreamOf(node) is >= 0 and var next ? next : Plant;

    /// <summary>The node that gets a node's overflow; null if it spills.</summary>
    public int? Beside(int node) => network.DiversionOf(node) is < 0 ? Plant : network.DiversionOf(node);

    /// <summary>Adds water that leaves a node evenly between two times, which may lie in the past.</summary>
    public void Send(int node, double volumeM3, double fromS, double toS)
    {
        double travelS = network.Nodes[node].TravelS;
        foreach ((int step, double share) in horizon.Spread(fromS + travelS, toS + travelS))
            InflowM3[Below(node)][step] += volumeM3 * share * (1 + network.Nodes[node].Infiltration);
    }

    /// <summary>Runs one node on its model, and adds what it passes on or diverts to the other nodes' inflow.</summary>
    /// <returns>What it diverts.</returns>
    public double Run(int node, NodeModel model)
    {
        double volumeM3 = StartM3[node];
        double divertedM3 = 0;
        int? beside = Beside(node);
        for (int step = 0; step < horizon.Count; step++)
        {
            (volumeM3, OutflowM3[node][step], OverflowM3[node][step]) = model.Step(
                volumeM3,
                InflowM3[node][step],
                horizon.StepsS[step]
            );
            VolumeM3[node][step] = volumeM3;
            Send(node, OutflowM3[node][step], horizon.StartS(step), horizon.StartS(step + 1));
            if (beside is { } side)
            {
                InflowM3[side][step] += OverflowM3[node][step];
                divertedM3 += OverflowM3[node][step];
                OverflowM3[node][step] = 0;
            }
        }

        return divertedM3;
    }

    /// <summary>
    /// Runs nodes from the top down. False if any water was diverted to one that had already run, and so is missing.
    /// </summary>
    /// <param name="models">By node; null for one that is not to run.</param>
    public bool RunAll(IReadOnlyList<NodeModel?> models)
    {
        bool[] hasRun = new bool[Plant + 1];
        bool isWhole = true;
        foreach (int node in network.UpstreamFirst)
        {
            if (models[node] is not { } model)
                continue;
            hasRun[node] = true;
            isWhole &= Run(node, model) == 0 || !hasRun[Beside(node) ?? Plant];
        }

        return isWhole;
    }

    public Outlook CopyOfStart()
    {
        Outlook copy = new(network, horizon);
        StartM3.CopyTo(copy.StartM3, 0);
        for (int node = 0; node <= Plant; node++)
            InflowM3[node].CopyTo(copy.InflowM3[node], 0);
        return copy;
    }

    private static double[][] Table(Network network, Horizon horizon) =>
        [.. Enumerable.Range(0, network.Nodes.Count + 1).Select(_ => new double[horizon.Count])];
}
