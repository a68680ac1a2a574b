namespace TankEdge.Calibration;

/// <summary>Logarithms of the likelihood of Gaussian residuals, less their constant terms.</summary>
internal static class Likelihood
{
    /// <summary>Independent residuals of a known deviation.</summary>
    public static double KnownSigma(ReadOnlySpan<double> residuals, double sigma) =>
        -SumOfSquares(residuals) / (2 * sigma * sigma);

    /// <summary>
    /// Independent residuals, with their deviation integrated out. A perfect fit stays finite, and so remains the best.
    /// </summary>
    public static double UnknownSigma(ReadOnlySpan<double> residuals) =>
        -residuals.Length / 2.0 * Math.Log(Math.Max(SumOfSquares(residuals), double.Epsilon));

    private static double SumOfSquares(ReadOnlySpan<double> residuals)
    {
        double sum = 0;
        foreach (double residual in residuals)
            sum += residual * residual;
        return sum;
    }
}
