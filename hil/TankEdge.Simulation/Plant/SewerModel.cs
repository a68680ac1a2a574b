using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Process;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Plant;

/// <summary>The hydraulics from rain to treatment plant. Everything starts empty.</summary>
internal sealed class SewerModel
{
    private readonly Weather weather;
    private readonly double stepS;
    private readonly double plantLimitM3s;
    private readonly Surface[] surfaces;
    private readonly (int Index, NodeState Node, NodeState? Next)[] upstreamFirst;
    private readonly double[] rainTotalsMm;
    private readonly double[] rainBeforeMm;
    private readonly (string Id, double OverflowM3, double OverflowS)[] outfalls;
    private double inflowM3;
    private double extraRainMm;

    public SewerModel(RunSetup setup, double stepS)
    {
        Network network = setup.Scenario.Network;
        SystemDesign? design = setup.Scenario.System;
        weather = setup.Weather;
        this.stepS = stepS;
        plantLimitM3s = network.PlantLimitM3s;
        Nodes =
        [
            .. network.Nodes.Select(node => new NodeState(node, stepS, setup.Scenario.Dispersion)
            {
                IsDiversion = node.Id == design?.Works?.DiversionId,
            }),
        ];
        Quality = design is null ? null : new SewerQuality(setup, design, Nodes, stepS);
        outfalls = [.. design?.Outfalls.Select(id => (id, 0.0, 0.0)) ?? []];
        upstreamFirst =
        [
            .. network.UpstreamFirst.Select(node =>
                (node, Nodes[node], Nodes.ElementAtOrDefault(network.DownstreamOf(node)))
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
        rainTotalsMm = new double[gauges.Count];
        rainBeforeMm = new double[gauges.Count];
        weather.TotalsMmBefore(weather.From, rainTotalsMm);
    }

    /// <summary>By node index.</summary>
    public NodeState[] Nodes { get; }

    /// <summary>Null in a scenario of hydraulics alone.</summary>
    public SewerQuality? Quality { get; }

    /// <summary>What the plant took in the latest step, where there are pollutants.</summary>
    public Parcel Admitted { get; private set; }

    /// <summary>Those of separate sewers.</summary>
    public IReadOnlyList<(string Id, double OverflowM3, double OverflowS)> Outfalls => outfalls;

    /// <summary>Rain on the paved ground less its losses, sewage, and what leaks in.</summary>
    public double InflowM3 => inflowM3 + (Quality?.Entered.VolumeM3 ?? Nodes.Sum(node => node.LeakedM3));

    /// <summary>Falls everywhere, on top of the weather's.</summary>
    public double ExtraRainMmPerS { get; set; }

    public double TreatedAtPlantM3 { get; private set; }

    /// <summary>What the stormwater works have released.</summary>
    public double ClarifiedM3 { get; private set; }

    /// <summary>What the treatment plant could not take.</summary>
    public double PlantOverflowM3 { get; private set; }

    public double PlantOverflowS { get; private set; }

    /// <summary>In tanks, in pipes and on the ground.</summary>
    public double HeldM3 =>
        Nodes.Sum(node => node.HeldM3)
        + surfaces.Sum(surface => surface.DepthM * surface.Catchment.Surface.AreaM2)
        + (Quality?.HeldAsideM3 ?? 0);

    public double RainTotalMm(int gauge) => rainTotalsMm[gauge];

    public void Step(DateTime start, DateTime end)
    {
        rainTotalsMm.CopyTo(rainBeforeMm, 0);
        weather.TotalsMmBefore(end, rainTotalsMm);
        extraRainMm += ExtraRainMmPerS * stepS;
        for (int gauge = 0; extraRainMm > 0 && gauge < rainTotalsMm.Length; gauge++)
            rainTotalsMm[gauge] += extraRainMm;
        Quality?.StartStep();
        Drain(start);
        double atPlantM3 = 0;
        foreach ((int index, NodeState node, NodeState? next) in upstreamFirst)
        {
            double deliveredM3 = node.Step();
            deliveredM3 = Quality?.Follow(index) ?? deliveredM3;
            if (next is null)
                atPlantM3 += deliveredM3;
            else
                next.ArrivedM3 += deliveredM3;
        }

        double treatedM3 = Math.Min(atPlantM3, plantLimitM3s * stepS);
        TreatedAtPlantM3 += treatedM3;
        if (atPlantM3 > treatedM3)
        {
            PlantOverflowM3 = PlantOverflowM3 + atPlantM3 - treatedM3;
            PlantOverflowS = PlantOverflowS + stepS;
        }
        if (Quality is null)
            return;
        Admitted = Quality.Admit(atPlantM3 > treatedM3 ? treatedM3 : double.MaxValue);
        ClarifiedM3 += Quality.Clarified.VolumeM3;
        for (int outfall = 0; outfall < outfalls.Length; outfall++)
        {
            double spilledM3 = Quality.Spilled[Nodes.Length + 1 + outfall].VolumeM3;
            outfalls[outfall].OverflowM3 += spilledM3;
            outfalls[outfall].OverflowS += spilledM3 >= DischargeTally.TrickleM3s * stepS ? stepS : 0;
        }
    }

    private void Drain(DateTime start)
    {
        double enteredM3 = 0;
        int hour = start.Hour;
        for (int index = 0; index < surfaces.Length; index++)
        {
            Surface surface = surfaces[index];
            double rainMm = rainTotalsMm[surface.Gauge] - rainBeforeMm[surface.Gauge];
            double netRainMm = Quality?.NetRainMm(index, rainMm) ?? rainMm;
            double runoffM3 = surface.Catchment.Surface.Step(ref surface.DepthM, netRainMm, stepS);
            enteredM3 += netRainMm / 1000 * surface.Catchment.Surface.AreaM2;
            if (Quality is null)
            {
                double sewageM3 = surface.Catchment.DryFlowM3sAt(hour) * stepS;
                surface.Outlet.ArrivedM3 = surface.Outlet.ArrivedM3 + sewageM3 + runoffM3;
                enteredM3 = enteredM3 + sewageM3;
            }
            else
            {
                // It counts the runoff among what enters the sewers.
                Quality.Collect(index, start, rainMm, runoffM3);
                enteredM3 -= runoffM3;
            }
        }

        foreach (NodeState node in Nodes)
        {
            node.ArrivedM3 = node.ArrivedM3 + (node.PouredM3s * stepS);
            enteredM3 = enteredM3 + (node.PouredM3s * stepS);
        }

        inflowM3 += enteredM3;
    }

    private sealed record Surface(Catchment Catchment, int Gauge, NodeState Outlet)
    {
        public double DepthM;
    }
}
