using TankEdge.Core.Networks;
using static System.FormattableString;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// Puts a solved outlook into words: which limit binds at each tank, and what overflow is expected where.
/// </summary>
internal sealed class PlanExplainer(Network network, Outlook outlook, WaterWeights weights)
{
    private const int PlacesMax = 3;
    private const double AtLimit = 0.995;

    private readonly string expectation = Expect(network, outlook);

    // One water's weight moves every tank's plan. A fixed weight is in the file, and needs no telling.
    private readonly string[] unusualWaters =
    [
        .. network
            .Nodes.Select(node => node.SpillsTo)
            .Distinct()
            .Where(water => weights.LacksReading(water) || weights.Of(water) != weights.FixedOf(water)),
    ];

    public string Explain(int node, bool isFullyOpen)
    {
        double flowM3s = outlook.OutflowM3[node][0] / outlook.Horizon.StepsS[0];
        string limit =
            flowM3s >= AtLimit * network.Nodes[node].PipeLimitM3s ? "its pipe carries no more"
            : isFullyOpen ? "the outlet passes no more"
            : LimitBelow(node);
        return Invariant($"Predictive sends {flowM3s * 1000:0} L/s: {limit}. {expectation}{Weighing(node)}");
    }

    private string Weighing(int node) =>
        string.Concat(
            unusualWaters
                .OrderBy(water => water != network.Nodes[node].SpillsTo)
                .Take(PlacesMax)
                .Select(water =>
                    Invariant($" A spill into {water} now weighs {weights.Of(water):0.##}")
                    + (weights.LacksReading(water) ? ", for want of a reading." : ".")
                )
        );

    private static string Expect(Network network, Outlook outlook)
    {
        (string Id, double VolumeM3)[] spills =
        [
            .. outlook
                .OverflowM3.Select(
                    (steps, node) =>
                        (Id: node < network.Nodes.Count ? network.Nodes[node].Id : "the plant", VolumeM3: steps.Sum())
                )
                .Where(spill => spill.VolumeM3 >= 1)
                .OrderByDescending(spill => spill.VolumeM3),
        ];
        IEnumerable<string> places = spills
            .Take(PlacesMax)
            .Select(spill => Invariant($"{spill.VolumeM3:0} m³ at {spill.Id}"));
        string rest =
            spills.Length > PlacesMax
                ? Invariant($", {spills.Skip(PlacesMax).Sum(spill => spill.VolumeM3):0} m³ elsewhere")
                : "";
        return spills.Length == 0
            ? "No overflow is expected."
            : $"Expected overflow: {string.Join(", ", places)}{rest}.";
    }

    private string LimitBelow(int node)
    {
        for (int at = outlook.Below(node); at != outlook.Plant; at = outlook.Below(at))
        {
            NetworkNode below = network.Nodes[at];
            int fullAt = Array.FindIndex(outlook.VolumeM3[at], volumeM3 =>
                volumeM3 >= AtLimit * below.Tank?.Storage.CapacityM3
            );
            if (fullAt >= 0)
            {
                return fullAt == 0
                    ? $"{below.Id} is full"
                    : Invariant($"{below.Id} will be full in {outlook.Horizon.StartS(fullAt + 1) / 60:0} min");
            }

            if (below.PipeLimitM3s > 0 && Binds(at, below.PipeLimitM3s))
                return $"the pipe below {below.Id} carries no more";
        }

        return Binds(outlook.Plant, network.PlantLimitM3s)
            ? "the plant takes no more"
            : "room downstream is worth more than room here";
    }

    private bool Binds(int node, double limitM3s) =>
        outlook.OutflowM3[node].Zip(outlook.Horizon.StepsS).Any(step => step.First >= AtLimit * limitM3s * step.Second);
}
