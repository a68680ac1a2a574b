using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>What evaporates from tanks and open channels, and what seeps out of tanks and pipes.</summary>
internal sealed class Leaks(InpModel model)
{
    private readonly StorageUnit[] tanks =
    [
        .. model.Nodes.All.OfType<StorageUnit>().Where(unit => unit.EvaporationShare + unit.SeepageMs > 0),
    ];

    private readonly Conduit[] pipes =
    [
        .. model.Links.All.OfType<Conduit>().Where(pipe => pipe.SeepageMs > 0 || pipe.Section?.IsClosed == false),
    ];

    /// <summary>Takes one step's losses from the nodes' volumes, and returns their sum.</summary>
    public double Take(double[] volumesM3, double[] levelsM, double evaporationMs, double stepS)
    {
        double sumM3 = 0;
        void Drain(Node node, double flowM3s)
        {
            double lostM3 = Math.Max(Math.Min(flowM3s * stepS, volumesM3[node.Index]), 0);
            volumesM3[node.Index] -= lostM3;
            sumM3 += lostM3;
        }

        foreach (StorageUnit unit in tanks)
        {
            double areaM2 = unit.AreaM2At(levelsM[unit.Index] - unit.FloorM);
            Drain(unit, areaM2 * ((evaporationMs * unit.EvaporationShare) + unit.SeepageMs));
        }

        foreach (Conduit pipe in pipes)
        {
            double sinkMs = pipe.SeepageMs + (pipe.Section?.IsClosed == false ? evaporationMs : 0);
            if (pipe.Section is not { } section || sinkMs == 0)
                continue;

            // A closed pipe leaks over its greatest wetted width. A free outlet is about as deep as the inlet.
            double inletM = levelsM[pipe.From.Index] - pipe.InletM;
            double depthM = Math.Max(inletM, (inletM + levelsM[pipe.To.Index] - pipe.OutletM) / 2);
            double widthM = section.WidthMAt(section.IsClosed ? Math.Min(depthM, section.HeightM / 2) : depthM);
            Drain(inletM > 0 ? pipe.From : pipe.To, sinkMs * widthM * pipe.LengthM * pipe.Barrels);
        }

        return sumM3;
    }
}
