namespace TankEdge.Core.Runoff;

/// <summary>
/// Rain that has not fallen yet. It says nothing about the time before its first interval, after its last, or in a gap.
/// </summary>
public sealed record RainForecast(DateTime IssuedUtc, RainSeries Rain)
{
    private const double ClockAheadMaxS = 600;

    /// <summary>Where it comes from. Each source earns its own weight.</summary>
    public string Source { get; init; } = "file";

    /// <summary>Where <see cref="Rain"/> reads as dry only because nothing is known.</summary>
    public IReadOnlyList<ForecastGap> Gaps { get; init; } = [];

    /// <summary>False if it is too old, or issued further in the future than a wrong clock explains.</summary>
    public bool IsFreshAt(DateTime utc, double staleAfterS) =>
        (utc - IssuedUtc).TotalSeconds is >= -ClockAheadMaxS and var ageS && ageS <= staleAfterS;
}
