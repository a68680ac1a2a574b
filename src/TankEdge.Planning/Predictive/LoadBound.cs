using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>What reached one node under fixed openings, in steps of <see cref="ForesightBound.StepS"/>.</summary>
/// <param name="CapacityM3">The most that it can hold.</param>
/// <param name="Mixes">True if all its inflow mixes with what it holds before any spills.</param>
public sealed record NodeLoads(
    double CapacityM3,
    bool Mixes,
    IReadOnlyList<double> InflowsM3,
    IReadOnlyList<double> CodG
);

/// <summary>
/// The least COD that a controller which knew all the rain could spill. Mixing is not linear, so a spill is priced at
/// the lowest concentration that any control could have left in that tank when full. No control reaches this at all
/// times at once, so the bound errs low. Below another tank, the inflow is taken to be as under fixed openings.
/// </summary>
public static class LoadBound
{
    // Further back than a day, a tank is taken to have been as clean as one of any filling can be.
    private const int StepsBackMax = 288;

    /// <summary>The COD that spills at the nodes which a decision reaches, and at the plant.</summary>
    /// <param name="inflowsM3">As for <see cref="ForesightBound.LeastOverflowM3"/>.</param>
    /// <param name="loads">By node.</param>
    /// <param name="progress">Told what share is done.</param>
    public static double LeastCodKg(
        Network network,
        PredictiveSettings settings,
        IReadOnlyList<double[]> inflowsM3,
        IReadOnlyList<NodeLoads> loads,
        Action<double> progress
    )
    {
        double[][] pricesKgM3 = [.. loads.Select(node => FloorsGM3(node).Select(floor => floor / 1000).ToArray())];

        // The overflow at the plant is for emergencies, so it is never the cheap way out.
        double[] dearest = [.. inflowsM3.Select((_, step) => pricesKgM3.Max(node => node[step]))];
        if (network.IndexOf(settings.Plant.TankId ?? "") is >= 0 and var inlet)
            pricesKgM3[inlet] = dearest;
        return new ForesightBound(network, [.. loads.Select(node => node.CapacityM3)]).Least(
            inflowsM3,
            [.. pricesKgM3, dearest],
            progress
        );
    }

    /// <summary>By step, the lowest concentration at which the node can spill.</summary>
    internal static double[] FloorsGM3(NodeLoads node)
    {
        double[] inflowsM3 = [.. node.InflowsM3];
        double[] inflowsGM3 = [.. node.CodG.Zip(inflowsM3, (codG, m3) => m3 > 0 ? codG / m3 : 0)];

        // A tank is cleanest if it is full whenever the inflow is dirtier than it, and otherwise as empty as can be.
        double Mixed(double heldGM3, int step, double leastM3)
        {
            double heldM3 = inflowsGM3[step] > heldGM3 ? node.CapacityM3 : Math.Max(leastM3, 0);
            return inflowsM3[step] > 0
                ? double.Lerp(heldGM3, inflowsGM3[step], inflowsM3[step] / (heldM3 + inflowsM3[step]))
                : heldGM3;
        }

        double[] anyFillingGM3 = new double[inflowsM3.Length];
        double firstGM3 = inflowsGM3.FirstOrDefault(each => each > 0);
        for (int step = 0; step < inflowsM3.Length; step++)
            anyFillingGM3[step] = Mixed(step > 0 ? anyFillingGM3[step - 1] : firstGM3, step, 0);
        if (!node.Mixes)
            return anyFillingGM3;

        // To be full at a step, it must have kept what came before. That is only worked out where the flow is high.
        double[] floorsGM3 = [.. anyFillingGM3];
        double usualM3 = inflowsM3.DefaultIfEmpty().Average() / 2;
        for (int step = 0; step < floorsGM3.Length; step++)
        {
            if (inflowsM3[step] < usualM3)
                continue;
            int from = step;
            double heldM3 = node.CapacityM3 - inflowsM3[step];
            while (heldM3 > 0 && from > Math.Max(step - StepsBackMax, 0))
                heldM3 -= inflowsM3[--from];
            floorsGM3[step] = from > 0 ? anyFillingGM3[from - 1] : firstGM3;
            for (; from <= step; heldM3 += inflowsM3[from++])
                floorsGM3[step] = Mixed(floorsGM3[step], from, heldM3);
        }

        return floorsGM3;
    }
}
