using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Scenarios;
using TankEdge.Swmm;

namespace TankEdge.Simulation.Plant;

/// <summary>
/// A whole SWMM model as the sewer. The edges steer the outlets of their tanks, and all else follows the model's own
/// rules.
/// </summary>
internal sealed class ModelledSewer : Sewer
{
    private readonly ModelRun run;

    // By node index; null where an edge steers.
    private readonly OutletWear?[] ownWear;
    private readonly double[] sentM3;

    public ModelledSewer(RunSetup setup, SewerDesign design, double stepS)
        : base(setup, stepS, [.. setup.Scenario.Network.Nodes.Select(node => new NodeState(node, stepS))])
    {
        HashSet<string> steered = [.. setup.SteeredTanks];
        ModelPlace[] places = [.. design.Places.Select(place => place with { IsSteered = steered.Contains(place.Id) })];
        run = new ModelRun(
            design.Model,
            new ModelRunOptions(setup.Weather.From, setup.Weather.To, design.Plants, places)
            {
                Rain = setup.Weather.ForModel(design.Model.Gauges),
                Fit = design.Fit,
                Library = setup.Swmm,
            }
        );
        ownWear = [.. places.Select(place => place.IsSteered ? null : new OutletWear())];
        sentM3 = new double[Nodes.Length];
        Outfalls = [.. run.OverflowIds.Skip(Nodes.Length).Select(id => (id, 0.0, 0.0))];
        ReadNodes();
    }

    public override double InflowM3 => run.InflowM3;

    public override double HeldM3 => run.GainedM3;

    public override double? VanishedM3 => run.VanishedM3;

    public override OutletWear? OwnWearAt(int node) => ownWear[node];

    public override void Dispose()
    {
        run.Dispose();
        base.Dispose();
    }

    protected override void Flow(DateTime start, DateTime end)
    {
        for (int node = 0; node < Nodes.Length; node++)
        {
            if (ownWear[node] is null)
                run.Places[node].Steer(Nodes[node].Opening);
        }

        run.RunUntil(end, ExtraRainMmPerS);
        ReadNodes();
        TreatedAtPlantM3 = run.TreatedM3;
        for (int outfall = 0; outfall < Outfalls.Length; outfall++)
        {
            double totalM3 = run.OverflowsM3[Nodes.Length + outfall];
            bool flows = totalM3 - Outfalls[outfall].OverflowM3 >= DischargeTally.TrickleM3s * StepS;
            Outfalls[outfall].OverflowS += flows ? StepS : 0;
            Outfalls[outfall].OverflowM3 = totalM3;
        }
    }

    private void ReadNodes()
    {
        for (int node = 0; node < Nodes.Length; node++)
        {
            PlaceInRun place = run.Places[node];
            Nodes[node].Take(place.DepthM, place.OutflowM3s, place.SentM3 - sentM3[node], run.OverflowsM3[node]);
            sentM3[node] = place.SentM3;
            if (ownWear[node] is { } wear)
            {
                wear.Note(place.GateSetting, place.RunningPumps);
                Array.Fill(Nodes[node].Openings, Math.Min(place.Opening, 1));
            }
        }
    }
}
