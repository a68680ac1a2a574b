using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// What stored water costs, in m³ of overflow. Rain that nobody foresaw spills a m³ if it brings more than the room
/// that is left above it. With depths that fall off exponentially, room is worth most where the least rain would fill
/// it, and that needs no tuning for a particular network.
/// </summary>
internal sealed class CostModel(Network network, PredictiveSettings settings)
{
    // The further ahead, the less sure a spill is.
    private const double DiscountPerHour = 0.4;

    // Any stored water lengthens the time until the network is ready for the next storm.
    private const double HoldingPerM3Hour = 0.04;

    // For every shower there is a drizzle of a tenth the depth, which stands for the forecast's own errors too.
    private const double DrizzlesPerShower = 1;
    private const double DrizzleShare = 0.1;

    // What comes after the horizon is a whole storm.
    private const double StormsPerRoomValue = 2;
    private const double StormShare = 4;

    // In a full network most of the water that waits will spill. That falls off with the rain that all its room takes.
    private const double FullSpillChance = 0.7;
    private const double SpillChanceFallsInMm = 4.4;

    // The plant's limit is a limit: it gives way only to water that no outlet can hold back, never to spare a tank.
    private const double PlantOverloadCost = 5;

    // The programme may divert from a tank that has room, which no weir does. This keeps it from doing so lightly.
    private const double DiversionCost = 0.05;

    private const double SettlesInS = 5400;

    // Where spills are counted, one that would start a new count weighs this much more than one that adds only volume.
    private const double NewCountFactor = 4;

    // For such a tank, an hour at the crest is as likely as this to end in a spill. It falls off over the freeboard.
    private const double CrestRiskPerHour = 0.3;

    private static readonly double[] Fillings = [0.06, 0.2, 0.35, 0.5, 0.62, 0.74, 0.84, 0.92, 0.97, 1];

    private readonly double[] areasM2 = network.AreasM2Reaching();
    private readonly string[] waters = [.. network.Nodes.Select(node => node.SpillsTo).Distinct()];
    private readonly RunningCounts counts = new(network, settings.Objective);
    private readonly Freeboards freeboards = new(network);

    public WaterWeights Weights { get; } = new(network, settings);

    /// <summary>How far ahead the rain counts as known.</summary>
    public double ForesightS { get; private set; }

    public ProgrammeCosts Shared =>
        new(DiscountPerHour * Doubt, settings.MoveCost * Cheapest * Doubt, PlantOverloadCost * Dearest, ForesightS);

    // The costs that stand for unknown rain shrink with the foresight, and the others with them to keep their rank.
    private double Doubt => 1 / (1 + (ForesightS / 3600));

    private bool CountsSpills => settings.Objective is not (SpillObjective.Volume or SpillObjective.Load);

    // The costs that are the same everywhere go by the cheapest water, so that spilling never beats storing.
    private double Cheapest => waters.Min(Weights.Of) * settings.WeightByOverflow.Values.Append(1).Min();

    private double Dearest =>
        Math.Max(waters.Concat(settings.WeightByWater.Keys).Max(Weights.Of), 1)
        * settings.WeightByOverflow.Values.Append(1).Max()
        * (CountsSpills ? NewCountFactor : 1);

    /// <summary>Call once in each planning step. True if the programme must be built anew.</summary>
    public bool Update(NetworkState state, NetworkObserver observer) =>
        Foresee(observer.ForesightS)
        | Weights.Update(state)
        | counts.Update(state)
        | (CountsSpills && freeboards.Update(state.ElapsedS, observer.VolumeM3Of));

    /// <summary>Keeps a plan, to learn how far such plans miss.</summary>
    public void Note(Outlook solved)
    {
        if (CountsSpills)
            freeboards.Note(solved);
    }

    /// <summary>In a few steps only, since each change of costs slows the next solve.</summary>
    /// <param name="reached">By node, whether a decision can reach it.</param>
    public Risks RisksOf(Outlook outlook, bool[] reached, double sinceRainS)
    {
        double roomM3 = 0;
        double areaM2 = 0;
        for (int node = 0; node < reached.Length; node++)
        {
            if (!reached[node] || network.Nodes[node].Tank is not { } tank)
                continue;
            roomM3 += Math.Max(tank.Storage.CapacityM3 - outlook.StartM3[node], 0);
            areaM2 += areasM2[node];
        }

        double chance = areaM2 > 0 ? FullSpillChance * Math.Exp(-1000 * roomM3 / areaM2 / SpillChanceFallsInMm) : 0;
        return new Risks(
            settings.ShowersPerHour * (1 + (Math.Round(4 * Math.Exp(-sinceRainS / SettlesInS)) / 4)) / 2,
            Math.Round(10 * chance * Doubt * Doubt) / 10,
            Cheapest
        );
    }

    public Reservoir ReservoirOf(int node, NodeModel model)
    {
        bool isGuarded = CountsSpills && model.Node.Tank is not null && !counts.IsRunningAt(node);
        double weight =
            Weights.Of(model.Node.SpillsTo)
            * settings.WeightByOverflow.GetValueOrDefault(model.Node.Id, 1)
            * (isGuarded ? NewCountFactor : 1);
        bool isDiverted = network.DiversionOf(node) is not null;
        double showerM3 = isDiverted ? 0 : settings.ShowerMm / 1000 * areasM2[node];
        double cheapest = Cheapest;
        double capacityM3 = model.Node.Tank?.Storage.CapacityM3 ?? 0;
        double reserveM3 = model.Node.Id == settings.Plant.TankId ? settings.Plant.Reserve * capacityM3 : 0;
        double Loss(double roomM3, double share) => showerM3 > 0 ? weight * Math.Exp(-roomM3 / (share * showerM3)) : 0;
        double Risk(double roomM3) =>
            isGuarded && !isDiverted ? weight * CrestRiskPerHour * Math.Exp(-roomM3 / freeboards.M3At(node)) : 0;
        LayerCost Cost(double roomM3) =>
            new(
                (HoldingPerM3Hour * Doubt * cheapest)
                    + Risk(roomM3)
                    + (roomM3 < reserveM3 ? weight * 3600 / PlantInlet.ReserveS : 0),
                Loss(roomM3, 1) + (DrizzlesPerShower * Loss(roomM3, DrizzleShare)),
                settings.RoomValue * Math.Sqrt(Doubt) * (cheapest + (StormsPerRoomValue * Loss(roomM3, StormShare)))
            );
        return Layering.Slice(model, capacityM3, Fillings, Cost, isDiverted ? DiversionCost * cheapest : weight);
    }

    // The foresight is taken in whole hours, and late, since a change rebuilds the programme.
    private bool Foresee(double foresightS)
    {
        if (foresightS > ForesightS - 1800 && foresightS < ForesightS + 3300)
            return false;
        ForesightS = 3600 * Math.Floor((foresightS + 300) / 3600);
        return true;
    }
}
