using TankEdge.Core.Runoff;
using TankEdge.Process;

namespace TankEdge.Simulation.Rain;

/// <summary>
/// Saagi's rain: a chain of wet and dry quarter hours, with a gamma-distributed intensity in each wet one.
/// </summary>
/// <param name="WetAfterDry">
/// By month from January, the chance that a dry quarter hour is followed by a wet one.
/// </param>
/// <param name="DryAfterWet">The same for the other way.</param>
internal sealed record RainGenerator(
    IReadOnlyList<double> WetAfterDry,
    IReadOnlyList<double> DryAfterWet,
    double Shape,
    double ScaleMmPerHour
)
{
    public static readonly TimeSpan Interval = TimeSpan.FromMinutes(15);

    private const int WetIntervalsMin = 20;

    /// <summary>About 730 mm a year, evenly over the seasons.</summary>
    public static RainGenerator Usual { get; } =
        new([.. Enumerable.Repeat(0.0075, 12)], [.. Enumerable.Repeat(0.1, 12)], 0.6, 2);

    /// <summary>The length of a run that states no end.</summary>
    public double Days { get; init; } = 364;

    /// <summary>
    /// How much gauges differ: the standard deviation of a gauge's factor, over a wet spell and again over an interval.
    /// </summary>
    public double Spread { get; init; }

    /// <summary>
    /// Counts transitions, and matches mean and variance, at the first gauge. Null if there is too little rain.
    /// </summary>
    public static RainGenerator? Fit(RainSeries record)
    {
        // By month, with the whole record last; then dry or wet before; then dry or wet after.
        double[,,] counts = new double[13, 2, 2];
        List<double> wetMmPerHour = [];
        double[] totalsMm = new double[record.Gauges.Count];
        double beforeMm = 0;
        int wasWet = 0;
        for (DateTime utc = record.FirstStart.Date; utc <= record.LastStart + record.Interval; utc += Interval)
        {
            record.TotalsMmBefore(utc + Interval, totalsMm);
            int isWet = totalsMm[0] > beforeMm + 1e-9 ? 1 : 0;
            if (isWet == 1)
                wetMmPerHour.Add((totalsMm[0] - beforeMm) / Interval.TotalHours);
            counts[utc.Month - 1, wasWet, isWet]++;
            counts[12, wasWet, isWet]++;
            beforeMm = totalsMm[0];
            wasWet = isWet;
        }

        double mean = wetMmPerHour.DefaultIfEmpty().Average();
        double variance = wetMmPerHour.DefaultIfEmpty().Average(rate => Math.Pow(rate - mean, 2));
        if (wetMmPerHour.Count < WetIntervalsMin || variance < 1e-9 || counts[12, 1, 0] == 0)
            return null;

        // A month in which the record never turns from wet to dry takes the whole record's chances.
        double[] Leaving(int state) =>
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(month => counts[month, 1, 0] > 0 && counts[month, 0, 1] > 0 ? month : 12)
                    .Select(month =>
                        counts[month, state, 1 - state] / Math.Max(counts[month, state, 0] + counts[month, state, 1], 1)
                    ),
            ];
        return new RainGenerator(Leaving(0), Leaving(1), mean * mean / variance, variance / mean);
    }

    /// <summary>The same rain at several gauges, each with random factors of its own whose mean is 1.</summary>
    public RainSeries Make(IReadOnlyList<string> gauges, DateTime from, DateTime to, long seed)
    {
        (List<DateTime> starts, List<double> depthsMm) = Draw(from, to, seed);
        double sigma = Math.Sqrt(Math.Log(1 + (Spread * Spread)));
        List<double> At(string gauge)
        {
            RandomSource random = new(seed, $"rain at {gauge}");
            double spell = 1;
            double Factor() => Math.Exp(random.Noise(sigma) - (sigma * sigma / 2));
            List<double> itsMm = [0];
            for (int row = 1; row < starts.Count; row++)
            {
                spell = starts[row] - starts[row - 1] > Interval ? Factor() : spell;
                itsMm.Add(depthsMm[row] * spell * Factor());
            }

            return itsMm;
        }

        return new RainSeries(gauges, Interval, starts, [.. gauges.Select(At)]);
    }

    // The first interval is listed even if it is dry.
    private (List<DateTime> Starts, List<double> DepthsMm) Draw(DateTime from, DateTime to, long seed)
    {
        RandomSource random = new(seed, "rain");
        List<DateTime> starts = [from];
        List<double> depthsMm = [0];
        bool isWet = false;
        for (DateTime utc = from + Interval; utc < to; utc += Interval)
        {
            isWet ^= random.Happens((isWet ? DryAfterWet : WetAfterDry)[utc.Month - 1]);
            if (!isWet)
                continue;
            starts.Add(utc);
            depthsMm.Add(Gamma(random, Shape) * ScaleMmPerHour * Interval.TotalHours);
        }

        return (starts, depthsMm);
    }

    // Marsaglia and Tsang's method.
    private static double Gamma(RandomSource random, double shape)
    {
        if (shape < 1)
            return Gamma(random, shape + 1) * Math.Pow(1 - random.Fraction(), 1 / shape);
        double mode = shape - (1.0 / 3);
        while (true)
        {
            double normal = random.Noise(1);
            double cube = Math.Pow(1 + (normal / Math.Sqrt(9 * mode)), 3);
            if (
                cube > 0
                && Math.Log(1 - random.Fraction()) < (normal * normal / 2) + (mode * (1 - cube + Math.Log(cube)))
            )
            {
                return mode * cube;
            }
        }
    }
}
