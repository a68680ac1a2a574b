namespace TankEdge.Calibration;

internal sealed record DreamSettings
{
    public const int ChainsMin = 7;
    public const int ChainsByDefault = 8;
    public const int GenerationsMin = 4;
    public const int GenerationsByDefault = 1000;

    public int Chains { get; init; } = ChainsByDefault;

    /// <summary>The budget. Each costs one run a chain, and the search for the peak may cost as much again.</summary>
    public int GenerationsMax { get; init; } = GenerationsByDefault;

    /// <summary>
    /// Converged chains go on until they are worth this many independent samples of each parameter. R-hat alone is
    /// content with about twenty, which leave the ends of an interval to chance.
    /// </summary>
    public double IndependentSamplesMin { get; init; } = 100;

    public long Seed { get; init; } = 1;

    /// <summary>The most runs at a time. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
