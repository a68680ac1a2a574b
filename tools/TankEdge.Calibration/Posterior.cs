namespace TankEdge.Calibration;

/// <summary>What the samples say about one parameter.</summary>
/// <param name="Low">The lower end of the central 95 % interval.</param>
/// <param name="RHat">Gelman and Rubin's statistic; infinite if no chain moved.</param>
internal sealed record Estimate(double Median, double Low, double High, double RHat)
{
    public const double RHatMax = 1.2;

    public bool IsConverged => RHat < RHatMax;

    /// <param name="chains">Two or more, of one length.</param>
    internal static Estimate Of(IReadOnlyList<double[]> chains)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain).Order()];
        double within = chains.Average(chain => Statistics.Variance(chain));
        double between = Statistics.Variance([.. chains.Select(chain => chain.Average())]);
        double rHat =
            within > 0
                ? Math.Sqrt(1 - (1.0 / chains[0].Length) + ((1 + (1.0 / chains.Count)) * between / within))
                : double.PositiveInfinity;
        return new Estimate(
            Statistics.Quantile(sorted, 0.5),
            Statistics.Quantile(sorted, 0.025),
            Statistics.Quantile(sorted, 0.975),
            rHat
        );
    }
}

/// <summary>The outcome of sampling.</summary>
/// <param name="Best">The point of the highest density among all that were evaluated.</param>
/// <param name="BestLogDensity">Negative infinity if every evaluation failed.</param>
/// <param name="Parameters">In the order of the bounds.</param>
/// <param name="Samples">The later half of every chain.</param>
/// <param name="AcceptanceRate">The share of the proposals that were taken in that half.</param>
internal sealed record Posterior(
    IReadOnlyList<double> Best,
    double BestLogDensity,
    IReadOnlyList<Estimate> Parameters,
    IReadOnlyList<IReadOnlyList<double>> Samples,
    int Chains,
    double AcceptanceRate,
    long Evaluations
)
{
    public bool IsConverged => Parameters.All(parameter => parameter.IsConverged);

    /// <summary>
    /// Undoes a change of scale, such as a logarithm. R-hat stays that of the scale that was sampled.
    /// </summary>
    /// <param name="convert">From a parameter's index and its sampled value; it must rise with the value.</param>
    public Posterior Rescaled(Func<int, double, double> convert)
    {
        double[] Converted(IReadOnlyList<double> point) => [.. point.Select((value, at) => convert(at, value))];
        return this with
        {
            Best = Converted(Best),
            Parameters =
            [
                .. Parameters.Select(
                    (one, at) =>
                        new Estimate(convert(at, one.Median), convert(at, one.Low), convert(at, one.High), one.RHat)
                ),
            ],
            Samples = [.. Samples.Select(Converted)],
        };
    }
}
