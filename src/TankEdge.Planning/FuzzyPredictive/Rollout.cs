using TankEdge.Core.Networks;
using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using TankEdge.Process;

namespace TankEdge.Planning.FuzzyPredictive;

/// <summary>
/// Plays the network forward under wished outflows, with mixed tanks and parcels in the pipes. A search changes one or
/// two wishes at a time, so only the nodes that a change reaches are played again.
/// </summary>
internal sealed class Rollout
{
    public const double StepS = 600;

    /// <summary>A tank has one wish for so many steps, and another for the rest.</summary>
    public const int FirstSteps = 2;

    // The further ahead, the less sure a spill is.
    private const double DiscountPerHour = 0.2;

    // A filling is half the mean over the horizon and half that at its end. The mean alone favours far tanks, which act
    // first.
    private const double EndShare = 0.5;

    private const double ScaleMax = 3;

    // The chance that another storm comes before the tanks are empty.
    private const double StormChance = 0.2;

    private readonly Stage[] stages;
    private readonly Stage[] upstreamFirst;
    private readonly Stage inlet;
    private readonly double[] discounts;
    private readonly double reserve;

    /// <param name="weightOf">What a m³ spilled into a receiving water costs.</param>
    public Rollout(
        Network network,
        NodeModel[] models,
        Prospect prospect,
        PlantInlet plant,
        Func<string, double> weightOf
    )
    {
        Steps = prospect.Inflows[0].Length;
        reserve = plant.Reserve;
        discounts = [.. Enumerable.Range(0, Steps).Select(step => Math.Exp(-DiscountPerHour * step * StepS / 3600))];
        stages =
        [
            .. models
                .Append(NodeModel.OfPlant(network))
                .Select(
                    (model, node) =>
                        new Stage(
                            model,
                            prospect.Held[node],
                            [.. prospect.Inflows[node]],
                            prospect.Storms.ElementAtOrDefault(node)
                        )
                ),
        ];
        upstreamFirst = [.. network.UpstreamFirst.Select(node => stages[node]), stages[^1]];
        inlet = stages[network.IndexOf(plant.TankId ?? "") is >= 0 and var tank ? tank : ^1];
        CapacityM3s = Math.Min(inlet.Model.FlowM3sAt(inlet.CapacityM3), network.PlantLimitM3s);
        Stage[] spilling = [.. stages[..^1].Where(stage => stage != inlet)];
        double[] waysS = network.TravelsToPlantS();
        double dearest = spilling.Select(stage => weightOf(stage.Model.Node.SpillsTo)).DefaultIfEmpty(1).Max();
        foreach (Stage stage in spilling)
            stage.Weight = weightOf(stage.Model.Node.SpillsTo) / dearest;
        for (int node = 0; node < models.Length; node++)
        {
            stages[node].Next = stages[network.DownstreamOf(node) is >= 0 and var next ? next : ^1];
            stages[node].DecidedSteps = models[node].IsSteerable
                ? Math.Max(Steps - (int)Math.Ceiling(waysS[node] / StepS), FirstSteps + 1)
                : Steps;
        }

        CeilingsM3s = spilling.Where(stage => stage.Model.IsSteerable).Sum(stage => stage.CeilingM3s);
        Supply = Parcel.Sum(spilling.SelectMany(stage => stage.Inflows.Append(stage.Held)));
        Exposed = Supply + (Parcel.Sum(spilling.Select(stage => stage.Storm)) * StormChance);
        if (CapacityM3s is > 0 and < double.PositiveInfinity)
            ShapeLaterWishes(waysS);
    }

    public int Steps { get; }

    /// <summary>The flow that the plant takes; infinite if the network states none.</summary>
    public double CapacityM3s { get; }

    /// <summary>What the tanks that can be steered may send together when each is alone.</summary>
    public double CeilingsM3s { get; }

    /// <summary>All that is in the tanks or will reach them whatever is decided.</summary>
    public Parcel Supply { get; }

    /// <summary>The supply, and what another storm is expected to add.</summary>
    public Parcel Exposed { get; }

    /// <summary>By step, what reaches the plant's inlet.</summary>
    public ReadOnlySpan<Parcel> AtPlant => inlet.Inflows;

    public Parcel Treated { get; private set; }

    public bool InletSpills => inlet.SpilledM3 >= 1;

    public double InletExcessM3 { get; private set; }

    /// <summary>Enough steps to see the farthest tank's water arrive for an hour.</summary>
    public static Horizon HorizonFor(Network network, double leastS) =>
        new(
            Enumerable.Repeat(
                StepS,
                (int)Math.Ceiling(Math.Min(Math.Max(leastS, network.TravelsToPlantS().Max() + 3600), 86400) / StepS)
            )
        );

    /// <summary>What a tank that can be steered is to send through its outlet.</summary>
    public void Wish(int node, double firstM3s, double laterM3s)
    {
        Stage stage = stages[node];
        stage.IsStale |= stage.FirstM3s != firstM3s || stage.LaterM3s != laterM3s;
        stage.FirstM3s = firstM3s;
        stage.LaterM3s = laterM3s;
    }

    /// <summary>The most that a tank really sends in a first step, and what it sends in the step after those.</summary>
    public (double FirstM3s, double NextM3s) SentBy(int node) =>
        (stages[node].OutletM3.Take(FirstSteps).Max() / StepS, stages[node].OutletM3[FirstSteps] / StepS);

    /// <summary>The least wishes with which a tank sends what it does.</summary>
    public (double FirstM3s, double LaterM3s) WishesOf(int node)
    {
        Stage stage = stages[node];
        double neededM3s = Enumerable
            .Range(FirstSteps, stage.DecidedSteps - FirstSteps)
            .Max(step => stage.Scales[step] > 0 ? stage.OutletM3[step] / StepS / stage.Scales[step] : 0);
        return (SentBy(node).FirstM3s, neededM3s);
    }

    public double SpilledM3At(int node) => stages[node].SpilledM3;

    public void Play()
    {
        foreach (Stage stage in upstreamFirst)
        {
            if (stage.IsStale)
                Play(stage);
        }
    }

    /// <summary>
    /// Over all nodes but the plant's inlet. Fillings are of the tanks that can be steered, each by its volume.
    /// </summary>
    public Totals Sum()
    {
        Parcel spilled = default;
        Parcel atRisk = default;
        double storageM3 = 0;
        double filled = 0;
        double squares = 0;
        foreach (Stage stage in stages)
        {
            spilled += stage.Spilled * stage.Weight;
            atRisk += stage.AtRisk * stage.Weight;
            double weightM3 = stage.Model.IsSteerable ? stage.CapacityM3 : 0;
            storageM3 = storageM3 + weightM3;
            filled = filled + (weightM3 * stage.Filling);
            squares = squares + (weightM3 * stage.Filling * stage.Filling);
        }

        double mean = storageM3 > 0 ? filled / storageM3 : 0;
        return new Totals(
            spilled,
            spilled + (atRisk * StormChance),
            mean,
            storageM3 > 0 ? Math.Sqrt(Math.Max((squares / storageM3) - (mean * mean), 0)) : 0
        );
    }

    /// <summary>
    /// What a storm is expected to spill from a mixed tank, if its volume falls off exponentially from the given mean.
    /// It fills the room with the chance exp(−room / mean), and then spills mean / (mean + capacity) of the load.
    /// </summary>
    internal static Parcel SpilledBy(Parcel storm, Parcel held, double capacityM3) =>
        storm.VolumeM3 > 0
            ? (held + storm)
                * (
                    Math.Exp(Math.Min(held.VolumeM3 - capacityM3, 0) / storm.VolumeM3)
                    * storm.VolumeM3
                    / (storm.VolumeM3 + capacityM3)
                )
            : default;

    // Water from far tanks has already booked some of the plant's capacity. A steady wish would have to fit the
    // narrowest gap, and near tanks would never get their turn. So a later wish is scaled by the room there is when its
    // water arrives.
    private void ShapeLaterWishes(double[] waysS)
    {
        int[] tanks = [.. Enumerable.Range(0, waysS.Length).Where(node => stages[node].Model.IsSteerable)];
        Array.ForEach(tanks, node => Wish(node, 0, 0));
        Play();
        double[] rooms =
        [
            .. inlet.Inflows.Select(
                (booked, step) =>
                    Math.Max((CapacityM3s * StepS) - booked.VolumeM3, 0)
                    / Math.Max(
                        tanks.Sum(node => stages[node].CeilingM3s * Math.Clamp(step + 1 - (waysS[node] / StepS), 0, 1)),
                        1e-9
                    )
            ),
        ];
        double usual = CapacityM3s * StepS / Math.Max(tanks.Sum(node => stages[node].CeilingM3s), 1e-9);
        foreach (int node in tanks)
        {
            for (int step = FirstSteps; step < Steps; step++)
            {
                stages[node].Scales[step] = Math.Min(
                    rooms[Math.Min(step + (int)Math.Round(waysS[node] / StepS), Steps - 1)] / usual,
                    ScaleMax
                );
            }

            stages[node].IsStale = true;
        }
    }

    private void Play(Stage stage)
    {
        Parcel held = stage.Held;
        Parcel spilled = default;
        Parcel passed = default;
        double spilledM3 = 0;
        Parcel stored = default;
        double inReserveM3 = 0;
        double discounted = 0;
        for (int step = 0; step < Steps; step++)
        {
            Parcel mixed = held + stage.Inflows[step];
            double allM3 = mixed.VolumeM3;
            double pastM3 = Math.Min(stage.Inflows[step].VolumeM3, stage.BypassM3);
            double mostM3 =
                StepS
                * (stage.FixedM3s ?? stage.Model.FlowM3sAt(Math.Min((held.VolumeM3 + allM3) / 2, stage.CapacityM3)));
            double outM3 = Math.Min(Math.Min(pastM3 + (StepS * stage.WishM3sAt(step)), mostM3), allM3);
            double keptM3 = Math.Min(allM3 - outM3, stage.CapacityM3);
            Parcel unit = allM3 > 1e-9 ? mixed * (1 / allM3) : default;
            held = unit * keptM3;
            spilled = spilled + (unit * ((allM3 - outM3 - keptM3) * discounts[step]));
            passed = passed + (unit * outM3);
            stage.OutletM3[step] = outM3 - pastM3;
            spilledM3 = spilledM3 + allM3 - outM3 - keptM3;
            stored = stored + (held * discounts[step]);
            discounted = discounted + discounts[step];
            inReserveM3 += Math.Max(keptM3 - ((1 - reserve) * stage.CapacityM3), 0);
            stage.Send(step, unit * outM3);
        }

        stage.Spilled = spilled;
        stage.SpilledM3 = spilledM3;
        stage.IsStale = false;
        Parcel waiting = (stored * ((1 - EndShare) / discounted)) + (held * EndShare);
        stage.Filling = stage.CapacityM3 > 0 ? waiting.VolumeM3 / stage.CapacityM3 : 0;
        stage.AtRisk = SpilledBy(stage.Storm, waiting, stage.CapacityM3);
        stage.Next?.IsStale = true;
        if (stage == inlet)
        {
            Treated = passed;
            InletExcessM3 = spilledM3 + (inReserveM3 * StepS / PlantInlet.ReserveS);
        }
    }

    /// <param name="Spilled">Weighted by its waters, and discounted.</param>
    /// <param name="Lost">With what another storm is expected to spill.</param>
    /// <param name="Filling">The mean over the tanks and the horizon.</param>
    internal readonly record struct Totals(Parcel Spilled, Parcel Lost, double Filling, double FillingDeviation);
}
