using TankEdge.Core.Networks;
using TankEdge.Simulation.Loop;

namespace TankEdge.Simulation.Plant;

/// <summary>What regulators would count at each place where the sewer can spill.</summary>
internal sealed class LocationTallies(Sewer sewer, RunSetup setup, double stepS)
{
    private readonly SpillTally[] nodes = [.. sewer.Nodes.Select(_ => new SpillTally())];
    private readonly SpillTally[] outfalls = [.. sewer.Outfalls.Select(_ => new SpillTally())];
    private readonly SpillTally plant = new();

    /// <summary>By node index; null where there is no tank.</summary>
    public PermitTally?[] Permits { get; } =
    [
        .. sewer.Nodes.Select(node =>
            node.Node.Tank is { } tank
                ? new PermitTally(
                    node,
                    tank,
                    setup.Scenario.Sites.FirstOrDefault(site => site.Id == node.Node.Id)?.Control.AllOutlets() ?? [],
                    stepS
                )
                : null
        ),
    ];

    /// <summary>Takes the sewer's latest step.</summary>
    public void Note(DateTime start, DateTime end)
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node].Note(sewer.Nodes[node].OverflowS, start, end);
            Permits[node]?.Note();
        }

        for (int outfall = 0; outfall < outfalls.Length; outfall++)
            outfalls[outfall].Note(sewer.Outfalls[outfall].OverflowS, start, end);
        plant.Note(sewer.PlantOverflowS, start, end);
    }

    public OrderedDictionary<string, LocationResult> Results()
    {
        OrderedDictionary<string, LocationResult> locations = [];
        foreach ((int index, NodeState node) in sewer.Nodes.Index())
        {
            locations[node.Node.Id] = ResultOf(node.OverflowM3, node.OverflowS, node.Node.SpillsTo, nodes[index]) with
            {
                ShutHours = Permits[index]?.ShutS / 3600,
                PermitBrokenHours = node.Node.Tank?.Permit is null ? null : Permits[index]?.BrokenS / 3600,
            };
        }

        if (double.IsFinite(setup.Scenario.Network.PlantLimitM3s))
        {
            locations[Network.Plant] = ResultOf(
                sewer.PlantOverflowM3,
                sewer.PlantOverflowS,
                Network.PlantSpillsTo,
                plant
            );
        }
        foreach ((int index, (string id, double overflowM3, double overflowS)) in sewer.Outfalls.Index())
            locations[id] = ResultOf(overflowM3, overflowS, Network.PlantSpillsTo, outfalls[index]);
        return locations;
    }

    private static LocationResult ResultOf(double overflowM3, double overflowS, string spillsTo, SpillTally tally) =>
        new(overflowM3, overflowS / 3600, spillsTo) { Spills = tally.Spills, SpillDays = tally.Days };
}
