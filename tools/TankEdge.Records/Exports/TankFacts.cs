using TankEdge.Coordinator.Networks;
using TankEdge.Core.Tanks;

namespace TankEdge.Records.Exports;

/// <summary>What an export needs to know beyond the records. A column that lacks its fact stays empty.</summary>
public sealed record TankFacts
{
    /// <summary>By id.</summary>
    public IReadOnlyDictionary<string, Tank> Tanks { get; init; } = new Dictionary<string, Tank>();

    /// <summary>By tank id.</summary>
    public IReadOnlyDictionary<string, Outfall> Outfalls { get; init; } = new Dictionary<string, Outfall>();

    /// <summary>The share by which the flow may fall short of the permit's.</summary>
    public double FlowTolerance { get; init; }

    /// <summary>For all tanks, in place of their outfalls' own.</summary>
    public double? FillingLevelM { get; init; }

    public static TankFacts Of(CoordinatorSettings settings)
    {
        Dictionary<string, Tank> tanks = [];
        foreach (var node in settings.Network.Nodes)
        {
            if (node.Tank is { } tank)
                tanks[node.Id] = tank;
        }

        return new TankFacts { Tanks = tanks, Outfalls = settings.Outfalls };
    }
}
