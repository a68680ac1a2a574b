using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Plant;

/// <summary>The controllers' own network as the sewer. Everything starts empty.</summary>
internal sealed class SewerModel : Sewer
{
    private readonly double plantLimitM3s;
    private readonly Surface[] surfaces;
    private readonly (int Index, NodeState Node, NodeState Next, NodeState? Beside)[] upstreamFirst;

    // Gathers what reaches the plant in a step.
    private readonly NodeState inlet;
    private double inflowM3;

    public SewerModel(RunSetup setup, double stepS)
        : base(setup, stepS, NodesOf(setup.Scenario, stepS))
    {
        Network network = setup.Scenario.Network;
        SystemDesign? design = setup.Scenario.System;

        plantLimitM3s = network.PlantLimitM3s;
        inlet = new NodeState(new NetworkNode { Id = Network.Plant, DrainsTo = "" }, stepS);
        NodeState At(int node) => Nodes.ElementAtOrDefault(node) ?? inlet;
        Quality = design is null ? null : new SewerQuality(setup, design, Nodes, inlet, stepS);
        Outfalls = [.. design?.Outfalls.Select(id => (id, 0.0, 0.0)) ?? []];
        upstreamFirst =
        [
            .. network.UpstreamFirst.Select(node =>
                (
                    node,
                    Nodes[node],
                    At(network.DownstreamOf(node)),
                    network.DiversionOf(node) is { } side ? At(side) : null
                )
            ),
        ];
        HashSet<NodeState?> stepped = [];
        foreach ((_, NodeState node, _, NodeState? beside) in upstreamFirst)
            node.DivertsLate = stepped.Add(node) && stepped.Contains(beside);
        List<string> gauges = [.. network.Gauges];
        surfaces =
        [
            .. network.Catchments.Select(catchment => new Surface(
                catchment,
                gauges.IndexOf(catchment.Gauge),
                At(network.IndexOf(catchment.DrainsTo))
            )),
        ];
    }

    public override double InflowM3 => inflowM3 + (Quality?.Entered.VolumeM3 ?? Nodes.Sum(node => node.LeakedM3));

    /// <summary>What reached the plant in the latest step.</summary>
    public double LatestAtPlantM3 { get; private set; }

    public override double HeldM3 =>
        Nodes.Sum(node => node.HeldM3)
        + surfaces.Sum(surface => surface.DepthM * surface.Catchment.Surface.AreaM2)
        + (Quality?.HeldAsideM3 ?? 0);

    protected override void Flow(DateTime start, DateTime end)
    {
        Quality?.StartStep();
        Drain(start);
        foreach ((int index, NodeState node, NodeState next, NodeState? beside) in upstreamFirst)
        {
            double deliveredM3 = node.Step();
            deliveredM3 = Quality?.Follow(index) ?? deliveredM3;
            next.ArrivedM3 += deliveredM3;
            if (Quality is null)
                beside?.ArrivedM3 += node.LatestSpilledM3;
        }

        double atPlantM3 = LatestAtPlantM3 = inlet.ArrivedM3;
        inlet.ArrivedM3 = 0;
        double treatedM3 = Math.Min(atPlantM3, plantLimitM3s * StepS);
        TreatedAtPlantM3 += treatedM3;
        if (atPlantM3 > treatedM3)
        {
            PlantOverflowM3 = PlantOverflowM3 + atPlantM3 - treatedM3;
            PlantOverflowS = PlantOverflowS + StepS;
        }
        if (Quality is null)
            return;
        Admitted = Quality.Admit(atPlantM3 > treatedM3 ? treatedM3 : double.MaxValue);
        ClarifiedM3 += Quality.Clarified.VolumeM3;
        for (int outfall = 0; outfall < Outfalls.Length; outfall++)
        {
            double spilledM3 = Quality.Spilled[Nodes.Length + 1 + outfall].VolumeM3;
            Outfalls[outfall].OverflowM3 += spilledM3;
            Outfalls[outfall].OverflowS += spilledM3 >= DischargeTally.TrickleM3s * StepS ? StepS : 0;
        }
    }

    private static NodeState[] NodesOf(Scenario scenario, double stepS) =>
        [
            .. scenario.Network.Nodes.Select(node => new NodeState(node, stepS, scenario.Dispersion)
            {
                IsDiversion = node.OverflowsTo is not null || node.Id == scenario.System?.Works?.DiversionId,
            }),
        ];

    private void Drain(DateTime start)
    {
        double enteredM3 = 0;
        int hour = start.Hour;
        for (int index = 0; index < surfaces.Length; index++)
        {
            Surface surface = surfaces[index];
            double rainMm = LatestRainMm(surface.Gauge);
            double netRainMm = Quality?.NetRainMm(index, rainMm) ?? rainMm;
            double runoffM3 = surface.Catchment.Surface.Step(ref surface.DepthM, netRainMm, StepS);
            enteredM3 += netRainMm / 1000 * surface.Catchment.Surface.AreaM2;
            if (surface.Catchment.Pervious is { } ground)
            {
                double shedM3 = ground.Step(ref surface.PerviousDepthM, rainMm, StepS);
                runoffM3 += shedM3;
                enteredM3 += shedM3;
            }

            if (Quality is null)
            {
                double sewageM3 = surface.Catchment.DryFlowM3sAt(hour) * StepS;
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
            node.ArrivedM3 = node.ArrivedM3 + (node.PouredM3s * StepS);
            enteredM3 = enteredM3 + (node.PouredM3s * StepS);
        }

        inflowM3 += enteredM3;
    }

    private sealed record Surface(Catchment Catchment, int Gauge, NodeState Outlet)
    {
        public double DepthM;
        public double PerviousDepthM;
    }
}
