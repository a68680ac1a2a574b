using TankEdge.Calibration.Peaks;

namespace TankEdge.Calibration;

/// <summary>What the samples say about one parameter.</summary>
/// <param name="Low">The lower end of the central 95 % interval.</param>
/// <param name="RHat">Gelman and Rubin's statistic; infinite if no chain moved.</param>
internal sealed record Estimate(
    string Key,
    double Median,
    double Low,
    double High,
    double RHat,
    double IndependentSamples
)
{
    public const double RHatMax = 1.2;

    public bool IsConverged => RHat < RHatMax;

    /// <param name="chains">Two or more, of one length.</param>
    internal static Estimate Of(string key, IReadOnlyList<double[]> chains)
    {
        double[] sorted = [.. chains.SelectMany(chain => chain).Order()];
        return new Estimate(
            key,
            Statistics.Quantile(sorted, 0.5),
            Statistics.Quantile(sorted, 0.025),
            Statistics.Quantile(sorted, 0.975),
            Convergence.RHat(chains),
            Convergence.IndependentSamples(chains)
        );
    }
}

/// <summary>The outcome of sampling.</summary>
internal sealed record Posterior
{
    /// <summary>The point of the highest density among all that were evaluated.</summary>
    public required IReadOnlyList<double> Best { get; init; }

    /// <summary>Negative infinity if every evaluation failed.</summary>
    public required double BestLogDensity { get; init; }

    /// <summary>In the order in which they were given.</summary>
    public required IReadOnlyList<Estimate> Parameters { get; init; }

    /// <summary>The later half of every chain.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Samples { get; init; }

    /// <summary>The keys to drop. The data can tell those that remain apart.</summary>
    public required IReadOnlyList<UndeterminedKey> Undetermined { get; init; }

    /// <summary>The other keys whose best value is an end of their range.</summary>
    public required IReadOnlyList<string> AtLimit { get; init; }

    public required DreamSettings Settings { get; init; }

    /// <summary>Those that were run.</summary>
    public required int Generations { get; init; }

    /// <summary>The share of the proposals that were taken in the later half.</summary>
    public required double AcceptanceRate { get; init; }

    /// <summary>Every run of the model, with those of the search for the peak.</summary>
    public required long Evaluations { get; init; }

    public bool IsConverged => Parameters.All(parameter => parameter.IsConverged);

    /// <summary>
    /// Undoes a change of scale, such as a logarithm. R-hat stays that of the scale that was sampled.
    /// </summary>
    /// <param name="convert">From a parameter's index and its sampled value; it must rise with the value.</param>
    public Posterior Rescaled(Func<int, double, double> convert)
    {
        double[] Converted(IReadOnlyList<double> point) => [.. point.Select((value, at) => convert(at, value))];
        Estimate Rescale(Estimate one, int at) =>
            one with
            {
                Median = convert(at, one.Median),
                Low = convert(at, one.Low),
                High = convert(at, one.High),
            };
        return this with
        {
            Best = Converted(Best),
            Parameters = [.. Parameters.Select(Rescale)],
            Samples = [.. Samples.Select(Converted)],
        };
    }
}
