namespace TankEdge.Calibration;

internal static class Statistics
{
    /// <summary>With the divisor count − 1.</summary>
    public static double Variance(IReadOnlyList<double> values)
    {
        // Measured from the first value, equal values give exactly zero.
        double first = values[0];
        double mean = values.Average(value => value - first);
        return values.Sum(value => (value - first - mean) * (value - first - mean)) / (values.Count - 1);
    }

    /// <summary>Interpolates between the two nearest values.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        double rank = share * (sorted.Length - 1);
        double below = sorted[(int)rank];
        double above = sorted[(int)Math.Ceiling(rank)];
        return double.IsInfinity(below) ? below : below + ((above - below) * (rank - (int)rank));
    }

    /// <param name="values">At least one.</param>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return Quantile(sorted, 0.5);
    }
}
