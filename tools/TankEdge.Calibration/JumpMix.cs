using TankEdge.Process;

namespace TankEdge.Calibration;

internal enum JumpKind
{
    /// <summary>By differences between past points, in about a third of the coordinates.</summary>
    ThirdCrossover,
    TwoThirdsCrossover,
    WholeCrossover,

    /// <summary>A short walk on the peak's shape, which serves where that is only roughly right.</summary>
    ShortWalk,

    /// <summary>A walk that is long enough to forget where it began.</summary>
    LongWalk,

    /// <summary>A long walk on the shape of the chains' past, which covers the tails that the peak's misses.</summary>
    LearntWalk,
}

/// <summary>
/// Chooses the kind of each jump, and learns which travels furthest. It learns from all jumps so far, so the weights
/// settle and the chains keep their target.
/// </summary>
internal sealed class JumpMix(bool knowsPeak)
{
    // A kind that travels little on average may be the only way out of a tail.
    private const double CrossoverWeightMin = 0.05;
    private const double WalkWeightMin = 0.2;
    private const int TriesMin = 10;

    private static readonly int AllKinds = Enum.GetValues<JumpKind>().Length;

    private readonly double[] weights = [.. Enumerable.Repeat(1.0, knowsPeak ? AllKinds : (int)JumpKind.ShortWalk)];
    private readonly double[] travelled = new double[AllKinds];
    private readonly long[] tries = new long[AllKinds];

    public JumpKind Draw(RandomSource random)
    {
        double left = random.Fraction() * weights.Sum();
        int kind = 0;
        while (kind < weights.Length - 1 && left >= weights[kind])
            left -= weights[kind++];
        return (JumpKind)kind;
    }

    /// <param name="distanceSquared">In deviations across the chains; zero for a rejection.</param>
    public void Record(JumpKind kind, double distanceSquared)
    {
        tries[(int)kind]++;
        travelled[(int)kind] += distanceSquared;
    }

    public void Adapt()
    {
        // A kind that has had no luck yet would otherwise be starved.
        if (tries.Take(weights.Length).Any(count => count < TriesMin))
            return;
        double[] means = [.. weights.Select((_, kind) => travelled[kind] / tries[kind])];
        double total = means.Sum();
        for (int kind = 0; total > 0 && kind < weights.Length; kind++)
        {
            double least = kind < (int)JumpKind.ShortWalk ? CrossoverWeightMin : WalkWeightMin;
            weights[kind] = Math.Max(means[kind] / total, least);
        }
    }
}
