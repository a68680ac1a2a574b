namespace TankEdge.Analysis.Calibration;

/// <summary>Logarithms of the likelihood of Gaussian residuals, less their constant terms.</summary>
public static class Likelihood
{
    /// <summary>Independent residuals of a known deviation.</summary>
    public static double KnownSigma(ReadOnlySpan<double> residuals, double sigma) =>
        -SumOfSquares(residuals) / (2 * sigma * sigma);

    /// <summary>Independent residuals, with their deviation integrated out.</summary>
    public static double UnknownSigma(ReadOnlySpan<double> residuals) =>
        Integrated(SumOfSquares(residuals), residuals.Length);

    /// <summary>Residuals of a stationary AR(1) process, with its deviation integrated out.</summary>
    /// <param name="steps">The number of each residual's time step, rising. Across a gap the correlation fades.</param>
    /// <param name="correlation">Between neighbouring steps; above −1 and below 1.</param>
    public static double Autocorrelated(ReadOnlySpan<double> residuals, ReadOnlySpan<int> steps, double correlation)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(steps.Length, residuals.Length);
        (double squares, double logVariances) = (residuals.IsEmpty ? 0 : residuals[0] * residuals[0], 0);
        (int lag, double carried, double variance, double logVariance) = (0, 1, 0, double.NegativeInfinity);
        for (int at = 1; at < residuals.Length; at++)
        {
            if (steps[at] - steps[at - 1] != lag)
            {
                lag = steps[at] - steps[at - 1];
                carried = Math.Pow(correlation, lag);
                variance = 1 - (carried * carried);
                logVariance = Math.Log(variance);
            }

            double news = residuals[at] - (carried * residuals[at - 1]);
            squares += news * news / variance;
            logVariances += logVariance;
        }

        return Integrated(squares, residuals.Length) - (logVariances / 2);
    }

    // A perfect fit stays finite, and so remains the best.
    private static double Integrated(double squares, int count) =>
        -count / 2.0 * Math.Log(Math.Max(squares, double.Epsilon));

    private static double SumOfSquares(ReadOnlySpan<double> residuals)
    {
        double sum = 0;
        foreach (double residual in residuals)
            sum += residual * residual;
        return sum;
    }
}
