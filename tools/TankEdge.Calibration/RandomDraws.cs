using TankEdge.Process;

namespace TankEdge.Calibration;

internal static class RandomDraws
{
    public static int Below(this RandomSource random, int count) => (int)(random.Fraction() * count);

    /// <summary>Points in the unit cube, one in each of as many equal slices of every coordinate.</summary>
    public static double[][] LatinHypercube(this RandomSource random, int count, int dimensions)
    {
        int[][] slices =
        [
            .. Enumerable
                .Range(0, dimensions)
                .Select(_ => Enumerable.Range(0, count).OrderBy(_ => random.Fraction()).ToArray()),
        ];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(point => slices.Select(slice => (slice[point] + random.Fraction()) / count).ToArray()),
        ];
    }
}
