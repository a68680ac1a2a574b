namespace TankEdge.Calibration;

internal sealed record DreamSettings
{
    public const int ChainsMin = 7;
    public const int GenerationsMin = 4;

    /// <summary>By default twice the number of parameters, and at least eight.</summary>
    public int? Chains { get; init; }

    /// <summary>Each costs one evaluation a chain. The first fifth is burn-in, and the later half is kept.</summary>
    public int Generations { get; init; } = 1000;

    public long Seed { get; init; } = 1;

    /// <summary>
    /// Where one chain starts, so that the best point is never worse than this one. It is moved into the bounds.
    /// </summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>
    /// Below 1, the other chains start only this share of their way from <see cref="Start"/>, to refine a rough fit.
    /// </summary>
    public double StartSpread { get; init; } = 1;

    /// <summary>The most evaluations at a time. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public int ChainsFor(int parameters) => Chains ?? Math.Max(2 * parameters, ChainsMin + 1);
}
