using TankEdge.Process;

namespace TankEdge.Calibration;

/// <summary>
/// Chooses the share of the coordinates that a jump changes, and learns which share travels furthest.
/// </summary>
internal sealed class Crossover
{
    private const int Kinds = 3;
    private const double WeightMin = 0.02;

    private readonly double[] weights = [.. Enumerable.Repeat(1.0 / Kinds, Kinds)];
    private readonly double[] travelled = new double[Kinds];
    private readonly long[] tries = new long[Kinds];

    public static double Share(int kind) => (kind + 1.0) / Kinds;

    public int Draw(RandomSource random)
    {
        double left = random.Fraction() * weights.Sum();
        int kind = 0;
        while (kind < Kinds - 1 && left >= weights[kind])
            left -= weights[kind++];
        return kind;
    }

    /// <param name="distanceSquared">In deviations across the chains; zero for a rejection.</param>
    public void Record(int kind, double distanceSquared)
    {
        tries[kind]++;
        travelled[kind] += distanceSquared;
    }

    public void Adapt()
    {
        // A kind that has had no luck yet would otherwise be starved.
        if (!travelled.All(distance => distance > 0 && double.IsFinite(distance)))
            return;
        double total = travelled.Zip(tries, (distance, count) => distance / count).Sum();
        for (int kind = 0; kind < Kinds; kind++)
            weights[kind] = Math.Max(travelled[kind] / tries[kind] / total, WeightMin);
    }
}
