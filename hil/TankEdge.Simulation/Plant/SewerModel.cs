using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Simulation.Rain;

namespace TankEdge.Simulation.Plant;

/// <summary>The hydraulics from rain to treatment plant. Everything starts empty.</summary>
internal sealed class SewerModel
{
    private readonly Weather weather;
    private readonly double stepS;
    private readonly double plantLimitM3s;
    private readonly Surface[] surfaces;
    private readonly (NodeState Node, NodeState? Next)[] upstreamFirst;
    private readonly double[] rainTotalsMm;
    private readonly double[] rainBeforeMm;

    public SewerModel(Network network, Weather weather, double stepS)
    {
        (this.weather, this.stepS, plantLimitM3s) = (weather, stepS, network.PlantLimitM3s);
        Nodes = [.. network.Nodes.Select(node => new NodeState(node, stepS))];
        upstreamFirst =
        [
            .. network.UpstreamFirst.Select(node =>
                (Nodes[node], Nodes.ElementAtOrDefault(network.DownstreamOf(node)))
            ),
        ];
        List<string> gauges = [.. network.Gauges];
        surfaces =
        [
            .. network.Catchments.Select(catchment => new Surface(
                catchment,
                gauges.IndexOf(catchment.Gauge),
                Nodes[network.IndexOf(catchment.DrainsTo)]
            )),
        ];
        (rainTotalsMm, rainBeforeMm) = (new double[gauges.Count], new double[gauges.Count]);
        weather.TotalsMmBefore(weather.From, rainTotalsMm);
    }

    /// <summary>By node index.</summary>
    public NodeState[] Nodes { get; }

    /// <summary>Rain on the catchments, and sewage.</summary>
    public double InflowM3 { get; private set; }

    public double TreatedM3 { get; private set; }

    /// <summary>What the treatment plant could not take.</summary>
    public double PlantOverflowM3 { get; private set; }

    public double PlantOverflowS { get; private set; }

    /// <summary>In tanks, in pipes and on the ground.</summary>
    public double HeldM3 =>
        Nodes.Sum(node => node.HeldM3) + surfaces.Sum(surface => surface.DepthM * surface.Catchment.Surface.AreaM2);

    public double RainTotalMm(int gauge) => rainTotalsMm[gauge];

    public void Step(DateTime start, DateTime end)
    {
        rainTotalsMm.CopyTo(rainBeforeMm, 0);
        weather.TotalsMmBefore(end, rainTotalsMm);
        (double inflowM3, int hour) = (0, start.Hour);
        foreach (Surface surface in surfaces)
        {
            double rainMm = rainTotalsMm[surface.Gauge] - rainBeforeMm[surface.Gauge];
            double sewageM3 = surface.Catchment.DryFlowM3sAt(hour) * stepS;
            surface.Outlet.ArrivedM3 += sewageM3 + surface.Catchment.Surface.Step(ref surface.DepthM, rainMm, stepS);
            inflowM3 += sewageM3 + (rainMm / 1000 * surface.Catchment.Surface.AreaM2);
        }

        double atPlantM3 = 0;
        foreach ((NodeState node, NodeState? next) in upstreamFirst)
        {
            if (next is null)
                atPlantM3 += node.Step();
            else
                next.ArrivedM3 += node.Step();
        }

        double treatedM3 = Math.Min(atPlantM3, plantLimitM3s * stepS);
        (InflowM3, TreatedM3) = (InflowM3 + inflowM3, TreatedM3 + treatedM3);
        if (atPlantM3 > treatedM3)
            (PlantOverflowM3, PlantOverflowS) = (PlantOverflowM3 + atPlantM3 - treatedM3, PlantOverflowS + stepS);
    }

    private sealed record Surface(Catchment Catchment, int Gauge, NodeState Outlet)
    {
        public double DepthM;
    }
}
