namespace TankEdge.Calibration;

/// <summary>Measures of how well two or more chains of one length have mixed.</summary>
internal static class Convergence
{
    // Longer chains are thinned. That bounds the work, and can only lower the count.
    private const int LagsMax = 200;

    /// <summary>Gelman and Rubin's statistic; infinite if no chain moved.</summary>
    public static double RHat(IReadOnlyList<double[]> chains)
    {
        (double within, double between) = Variances(chains);
        return within > 0
            ? Math.Sqrt(1 - (1.0 / chains[0].Length) + ((1 + (1.0 / chains.Count)) * between / within))
            : double.PositiveInfinity;
    }

    /// <summary>The effective sample size, from the autocorrelations up to the first that is not positive.</summary>
    public static double IndependentSamples(IReadOnlyList<double[]> chains)
    {
        int stride = ((chains[0].Length - 1) / LagsMax) + 1;
        double[][] thinned = [.. chains.Select(chain => chain.Where((_, at) => at % stride == 0).ToArray())];
        int length = thinned[0].Length;
        (double within, double between) = Variances(thinned);
        double variance = ((1 - (1.0 / length)) * within) + between;
        double correlations = 0;
        for (int lag = 1; lag < length; lag++)
        {
            double correlation = 1 - (thinned.Average(chain => MeanSquaredChange(chain, lag)) / (2 * variance));
            if (correlation is not > 0)
                break;
            correlations += correlation;
        }

        return variance > 0 ? thinned.Length * length / (1 + (2 * correlations)) : 0;
    }

    private static (double Within, double Between) Variances(IReadOnlyList<double[]> chains) =>
        (
            chains.Average(chain => Statistics.Variance(chain)),
            Statistics.Variance([.. chains.Select(chain => chain.Average())])
        );

    private static double MeanSquaredChange(double[] chain, int lag)
    {
        double sum = 0;
        for (int at = lag; at < chain.Length; at++)
            sum += (chain[at] - chain[at - lag]) * (chain[at] - chain[at - lag]);
        return sum / (chain.Length - lag);
    }
}
