namespace TankEdge.Calibration;

/// <summary>Modelled less observed, for observations whose Gaussian errors share one deviation.</summary>
internal sealed class Residuals
{
    // Keeps a perfect fit finite, so that it remains the best.
    private const double SquaresMin = 1e-30;

    private Residuals(double[] values, double logLikelihood, double weight)
    {
        Values = values;
        LogLikelihood = logLikelihood;
        Weight = weight;
    }

    public double[] Values { get; }

    /// <summary>Less its constant terms.</summary>
    public double LogLikelihood { get; }

    /// <summary>By how much the log-likelihood falls for each rise in half the sum of squares.</summary>
    public double Weight { get; }

    /// <summary>Independent residuals of a known deviation.</summary>
    public static Residuals KnownSigma(double[] values, double sigma) =>
        new(values, -SumOfSquares(values) / (2 * sigma * sigma), 1 / (sigma * sigma));

    /// <summary>Residuals whose deviation is integrated out.</summary>
    /// <param name="independentCount">How many independent values they are worth.</param>
    /// <param name="sigmaMin">Is added to their deviation, as the root of the sum of squares.</param>
    public static Residuals UnknownSigma(double[] values, double independentCount, double sigmaMin = 0)
    {
        double squares = Math.Max(SumOfSquares(values) + (values.Length * sigmaMin * sigmaMin), SquaresMin);
        return new Residuals(values, -independentCount / 2 * Math.Log(squares), independentCount / squares);
    }

    private static double SumOfSquares(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value * value;
        return sum;
    }
}
