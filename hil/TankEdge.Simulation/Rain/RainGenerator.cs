using TankEdge.Core.Runoff;
using TankEdge.Process;

namespace TankEdge.Simulation.Rain;

/// <summary>
/// Saagi's rain: a chain of wet and dry quarter hours, with a gamma-distributed intensity in each wet one. Pauses
/// and persistence, which his has not, gather them into storms.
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

    /// <summary>About 730 mm a year, evenly over the seasons.</summary>
    public static RainGenerator Usual { get; } =
        new([.. Enumerable.Repeat(0.0075, 12)], [.. Enumerable.Repeat(0.1, 12)], 0.6, 2);

    /// <summary>The length of a run that states no end.</summary>
    public double Days { get; init; } = 364;

    /// <summary>
    /// How much gauges differ: the standard deviation of a gauge's factor, over a wet spell and again over an interval.
    /// </summary>
    public double Spread { get; init; }

    /// <summary>The share of the wet spells after which the storm only pauses.</summary>
    public double PauseShare { get; init; }

    /// <summary>The chance that a quarter hour of a pause is followed by a wet one.</summary>
    public double WetAfterPause { get; init; } = 0.2;

    /// <summary>The correlation of a wet quarter hour's intensity with that of the one before in its storm.</summary>
    public double Persistence { get; init; }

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
        RainState state = RainState.Dry;
        double intensity = 0;
        for (DateTime utc = from + Interval; utc < to; utc += Interval)
        {
            bool isInStorm = state != RainState.Dry;
            state = Next(random, state, utc.Month - 1);
            if (state != RainState.Wet)
                continue;
            intensity = isInStorm && Persistence > 0 ? Following(random, intensity) : Gamma(random, Shape);
            starts.Add(utc);
            depthsMm.Add(intensity * ScaleMmPerHour * Interval.TotalHours);
        }

        return (starts, depthsMm);
    }

    // Without pauses no number is drawn for them, so that a seed gives the plain chain's rain.
    private RainState Next(RandomSource random, RainState state, int month) =>
        state switch
        {
            RainState.Dry => random.Happens(WetAfterDry[month]) ? RainState.Wet : state,
            RainState.Pause => random.Happens(WetAfterPause) ? RainState.Wet : state,
            _ when !random.Happens(DryAfterWet[month]) => state,
            _ => PauseShare > 0 && random.Happens(PauseShare) ? RainState.Pause : RainState.Dry,
        };

    // A beta-distributed share of a gamma variate is one of a smaller shape, and a fresh one makes up the rest. So
    // the intensities keep their distribution, whatever the persistence.
    private double Following(RandomSource random, double intensity)
    {
        double kept = Gamma(random, Shape * Persistence);
        double lost = Gamma(random, Shape * (1 - Persistence));
        double share = kept + lost > 0 ? kept / (kept + lost) : Persistence;
        return (share * intensity) + Gamma(random, Shape * (1 - Persistence));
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
