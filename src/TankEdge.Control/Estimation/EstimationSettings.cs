using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Estimation;

/// <summary>What a tank knows of its surroundings, and how far it looks ahead.</summary>
public sealed record EstimationSettings
{
    /// <summary>The standard deviation of the level sensor's noise.</summary>
    public double LevelNoiseM { get; init; } = 0.01;

    public double HorizonS { get; init; } = 7200;

    public double PredictEveryS { get; init; } = 300;

    /// <summary>
    /// The areas that reach this tank without passing another. With a rain gauge they make a runoff model.
    /// </summary>
    public IReadOnlyList<DrainedArea> Areas { get; init; } = [];

    public DownstreamSettings? Downstream { get; init; }

    /// <summary>These settings, with the surroundings that the network shows for one of its tanks.</summary>
    public EstimationSettings Within(Network network, int node)
    {
        int below = network.NextTankBelow(node);
        if (below < 0 || network.Nodes[below].Tank is not { } tank)
            return this with { Areas = network.AreasReaching(node) };
        double othersM3s = Enumerable
            .Range(0, network.Nodes.Count)
            .Where(other => other != node && network.NextTankBelow(other) == below)
            .Sum(other => network.Nodes[other].Tank?.AutonomousCeilingM3s ?? 0);
        return this with
        {
            Areas = network.AreasReaching(node),
            Downstream = new DownstreamSettings(network.Nodes[below].Id, tank, network.AreasReaching(below), othersM3s),
        };
    }
}

/// <summary>The next tank downstream, as drawings tell it: nothing here needs a link.</summary>
/// <param name="OtherFeedM3s">The sum of the autonomous ceilings of the other tanks that drain into it.</param>
public sealed record DownstreamSettings(string Id, Tank Tank, IReadOnlyList<DrainedArea> Areas, double OtherFeedM3s);
