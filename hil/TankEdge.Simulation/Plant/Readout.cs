using TankEdge.Core.Tanks;
using TankEdge.Process.Plant;
using TankEdge.Process.River;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>The true state of a simulated system as named figures, for a time series.</summary>
internal static class Readout
{
    public static IEnumerable<(string Name, double Value)> Of(
        Sewer sewer,
        Downstream? downstream,
        IReadOnlyList<string> reachIds
    )
    {
        foreach (NodeState node in sewer.Nodes)
        {
            if (node.Node.Tank is not null)
            {
                yield return ($"{node.Node.Id}.levelM", node.LevelM);
                yield return ($"{node.Node.Id}.opening", node.Opening);
                yield return ($"{node.Node.Id}.outflowLps", node.OutflowM3s * 1000);
            }

            yield return ($"{node.Node.Id}.overflowTotalM3", node.OverflowM3);
        }

        foreach ((string id, double overflowM3, _) in sewer.Outfalls)
            yield return ($"{id}.overflowTotalM3", overflowM3);
        yield return ("plant.overflowTotalM3", sewer.PlantOverflowM3);
        yield return ("plant.treatedTotalM3", sewer.TreatedAtPlantM3);
        if (sewer.Quality?.Works is not null)
            yield return ("works.treatedTotalM3", sewer.ClarifiedM3);
        if (downstream?.Plant is { } plant)
        {
            yield return ("effluent.ammoniumMgL", plant.Effluent[Asm1.Ammonium]);
            yield return ("effluent.nitrateMgL", plant.Effluent[Asm1.Nitrate]);
            yield return ("effluent.codMgL", Asm1.Cod(plant.Effluent));
            yield return ("effluent.tssMgL", Asm1.Solids(plant.Effluent));
        }

        foreach ((RiverTank[] tanks, string id) in (downstream?.River?.Reaches ?? []).Zip(reachIds))
        {
            yield return ($"river.{id}.flowLps", tanks[^1].FlowM3s * 1000);
            yield return ($"river.{id}.oxygenMgL", tanks[^1].GramsPerM3[Rwqm1.Oxygen]);
            yield return ($"river.{id}.ammoniumMgL", tanks[^1].GramsPerM3[Rwqm1.Ammonium]);
        }

        foreach (NodeState node in sewer.Nodes)
            yield return ($"{node.Node.Id}.inflowLps", node.LatestInflowM3s * 1000);
        foreach (NodeState node in sewer.Nodes)
        {
            foreach ((int index, TankOutlet outlet) in (node.Node.Tank?.Outlet.Parts ?? []).Index())
            {
                yield return ($"{node.Node.Id}.{outlet.Id}.opening", node.Openings[index]);
                yield return ($"{node.Node.Id}.{outlet.Id}.outflowLps", node.OutflowM3sOf(index) * 1000);
            }
        }
    }
}
