using TankEdge.Core.Networks;
using TankEdge.Process;
using TankEdge.Process.Sewer;
using TankEdge.Process.Stormwater;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Pollution;

/// <summary>
/// The catchments' sources, and the pollutants that follow the hydraulics from node to node. It tells the hydraulics
/// how much water reaches each node, and collects what leaves the sewer in a step.
/// </summary>
internal sealed class SewerQuality
{
    private readonly Network network;
    private readonly NodeState[] nodes;
    private readonly double stepS;
    private readonly (SubCatchment Model, int Node, int Outfall)[] catchments;
    private readonly (TankMixer Mixer, DelayLine<Parcel> Pipe)[] passages;
    private readonly NodeState inlet;
    private readonly Parcel[] arrived;
    private readonly int diversion;
    private readonly int intake;
    private readonly Parcel startHeld;

    public SewerQuality(RunSetup setup, SystemDesign design, NodeState[] nodes, NodeState inlet, double stepS)
    {
        network = setup.Scenario.Network;
        this.nodes = nodes;
        this.inlet = inlet;
        this.stepS = stepS;
        List<string> ids = [.. network.Nodes.Select(node => node.Id), Network.Plant, .. design.Outfalls];
        catchments =
        [
            .. network.Catchments.Select(catchment =>
            {
                SubCatchmentDesign its = design.Catchments.GetValueOrDefault(catchment.Id) ?? new SubCatchmentDesign();
                SubCatchment model = new(catchment, its, setup.Weather.From, stepS, setup.Seed);
                return (model, network.IndexOf(catchment.DrainsTo), ids.IndexOf(its.StormOutfall ?? ""));
            }),
        ];
        passages =
        [
            .. network.Nodes.Select(node =>
                (
                    new TankMixer(design.Weirs.GetValueOrDefault(node.Id)),
                    new DelayLine<Parcel>(node.TravelS, stepS, setup.Scenario.Dispersion)
                )
            ),
        ];
        LocationIds = ids;
        arrived = new Parcel[nodes.Length + 1];
        Inflows = new Parcel[nodes.Length];
        Spilled = new Parcel[ids.Count];
        diversion = ids.IndexOf(design.Works?.DiversionId ?? "");
        intake = ids.IndexOf(design.Works?.IntakeId ?? "");
        Works = design.Works is null ? null : new StormwaterWorks(design.Works.Design);
        startHeld = Held;
    }

    /// <summary>The nodes, the plant's bypass, and the outfalls of separate sewers.</summary>
    public IReadOnlyList<string> LocationIds { get; }

    /// <summary>By location, in the present step.</summary>
    public Parcel[] Spilled { get; }

    /// <summary>By node, in the present step.</summary>
    public Parcel[] Inflows { get; }

    public StormwaterWorks? Works { get; }

    /// <summary>What the stormwater works released in the present step.</summary>
    public Parcel Clarified { get; private set; }

    public Parcel DryDay => Parcel.Sum(catchments.Select(catchment => catchment.Model.DryDay));

    public Parcel Entered =>
        Parcel.Sum(catchments.Select(catchment => catchment.Model.Entered))
        + Parcel.Of(nodes.Sum(node => node.LeakedM3));

    public Content Gained => Held.Content - startHeld.Content;

    /// <summary>The water that the hydraulics do not see: in the catchments' sewers, and gained by the works.</summary>
    public double HeldAsideM3 =>
        catchments.Sum(catchment => catchment.Model.Held.VolumeM3) + (Works?.Held.VolumeM3 ?? 0) - startHeld.VolumeM3;

    private Parcel Held =>
        Parcel.Sum([
            .. catchments.Select(catchment => catchment.Model.Held),
            .. passages.Select(passage => passage.Mixer.Held + passage.Pipe.InTransit),
            .. arrived,
            Works?.Held ?? default,
        ]);

    public Parcel SampleAt(int node) => passages[node].Mixer.Sample;

    public void StartStep() => Array.Clear(Spilled);

    /// <summary>What is left of a step's rain on a catchment's paved ground after its losses.</summary>
    public double NetRainMm(int index, double rainMm) =>
        catchments[index].Model.Losses?.NetRainMm(rainMm, stepS) ?? rainMm;

    /// <summary>Lets one catchment's step pass, and hands its water to its node.</summary>
    public void Collect(int index, DateTime utc, double rainMm, double runoffM3)
    {
        (SubCatchment model, int node, int outfall) = catchments[index];
        (Parcel toNode, Parcel toOutfall) = model.Step(utc, rainMm, runoffM3);
        Arrive(node, toNode);
        if (outfall >= 0)
            Spilled[outfall] += toOutfall;
    }

    /// <summary>
    /// Follows the step that a node's hydraulics have just made. Returns the water that reaches the next node.
    /// </summary>
    public double Follow(int index)
    {
        NodeState node = nodes[index];
        (TankMixer mixer, DelayLine<Parcel> pipe) = passages[index];
        double pastM3 = node.BypassedM3s * stepS;
        (Parcel sent, Parcel spilled) = mixer.Pass(
            arrived[index],
            pastM3,
            node.LatestSentM3 - pastM3,
            node.LatestSpilledM3
        );
        Inflows[index] = arrived[index];
        arrived[index] = default;
        if (network.DiversionOf(index) is { } side)
            Arrive(side, spilled);
        else if (index == diversion)
            Arrive(intake, spilled);
        else
            Spilled[index] = spilled;
        Parcel delivered = pipe.Pass(sent.Scaled(water: 1 + node.Node.Infiltration, 1, 1));
        if (index == intake && Works is not null)
            (Clarified, delivered) = Works.Pass(delivered, stepS);
        arrived[network.DownstreamOf(index) is >= 0 and var next ? next : ^1] += delivered;
        return node.LatestDeliveredM3 - (index == intake ? Clarified.VolumeM3 : 0);
    }

    /// <summary>What the plant takes of all that has reached it. The rest spills at its bypass.</summary>
    public Parcel Admit(double treatedM3)
    {
        Parcel admitted = arrived[^1].Part(treatedM3);
        Spilled[nodes.Length] = arrived[^1] - admitted;
        arrived[^1] = default;
        return admitted;
    }

    private void Arrive(int node, Parcel parcel)
    {
        arrived[node >= 0 ? node : ^1] += parcel;
        (node >= 0 ? nodes[node] : inlet).ArrivedM3 += parcel.VolumeM3;
    }
}
