using TankEdge.Core.Runoff;
using TankEdge.Process;

namespace TankEdge.Simulation.Rain;

/// <summary>
/// A made-up storm of about nine hours: a band of light rain with a few showers in it, each of which reaches the gauges
/// at different times and with different strength. It is plausible, and fitted to no record.
/// </summary>
internal static class SyntheticStorm
{
    public static readonly TimeSpan Interval = TimeSpan.FromMinutes(5);

    private const int Intervals = 108;
    private const int Showers = 4;

    public static RainSeries Make(IReadOnlyList<string> gauges, DateTime start, double meanMm, long seed)
    {
        RandomSource random = new(seed, "storm");
        double[][] depths = [.. gauges.Select(_ => new double[Intervals])];
        AddCell(depths, random, peakAt: Intervals / 2.0, spread: Intervals / 6.0, weight: 1.5);
        for (int shower = 0; shower < Showers; shower++)
        {
            AddCell(
                depths,
                random,
                random.Between(0.15, 0.8) * Intervals,
                random.Between(2, 6),
                random.Between(0.3, 1)
            );
        }

        double scale = meanMm * gauges.Count / depths.Sum(gauge => gauge.Sum());
        return new RainSeries(
            gauges,
            Interval,
            [.. Enumerable.Range(0, Intervals).Select(index => start + (index * Interval))],
            [.. depths.Select(gauge => gauge.Select(depth => Math.Round(depth * scale, 2)).ToArray())]
        );
    }

    private static void AddCell(double[][] depths, RandomSource random, double peakAt, double spread, double weight)
    {
        foreach (double[] gauge in depths)
        {
            double localPeakAt = peakAt + random.Between(-3, 3);
            double localWeight = weight * random.Between(0.5, 1.5);
            for (int index = 0; index < Intervals; index++)
                gauge[index] += localWeight / spread * Math.Exp(-Math.Pow((index - localPeakAt) / spread, 2) / 2);
        }
    }
}
