using TankEdge.Process;

namespace TankEdge.Calibration;

/// <summary>DREAM's proposals: jumps by the differences between points of an archive. All are symmetric.</summary>
internal static class DifferenceJump
{
    private const int PairsMax = 3;
    private const double Jitter = 0.05;
    private const double NoiseOfRange = 1e-6;

    /// <summary>The whole difference of one pair, which crosses between modes.</summary>
    public static double[] Unit(double[] from, Func<double[]> drawPast, RandomSource random) =>
        Jump(from, [.. Enumerable.Range(0, from.Length)], [(drawPast(), drawPast())], () => 1, random);

    /// <param name="share">The chance of each coordinate to change.</param>
    public static double[] Scaled(double[] from, double share, Func<double[]> drawPast, RandomSource random)
    {
        int pairs = 1 + random.Below(PairsMax);
        int[] changed = [.. Enumerable.Range(0, from.Length).Where(_ => random.Happens(share))];
        if (changed.Length == 0)
            changed = [random.Below(from.Length)];
        return Jump(
            from,
            changed,
            [.. Enumerable.Range(0, pairs).Select(_ => (drawPast(), drawPast()))],
            () => (1 + random.Between(-Jitter, Jitter)) * 2.38 / Math.Sqrt(2.0 * pairs * changed.Length),
            random
        );
    }

    private static double[] Jump(
        double[] from,
        int[] changed,
        (double[] First, double[] Second)[] pairs,
        Func<double> drawScale,
        RandomSource random
    )
    {
        double[] to = [.. from];
        foreach (int at in changed)
        {
            double difference = pairs.Sum(pair => pair.First[at] - pair.Second[at]);
            double share = from[at] + (drawScale() * difference) + random.Noise(NoiseOfRange);

            // Wrapping round keeps the jump symmetric, where clipping would pile samples on a bound.
            to[at] = share - Math.Floor(share);
        }

        return to;
    }
}
