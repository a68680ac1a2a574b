using TankEdge.Core.Runoff;

namespace TankEdge.Files.Rain;

/// <summary>A time for which a gauge has no value, and which counts as dry.</summary>
public readonly record struct RainGap(DateTime From, DateTime To);

/// <summary>
/// What was understood of one gauge. Its period runs from the start of its first interval to the end of its last.
/// </summary>
public sealed record GaugeSummary(
    string Name,
    string File,
    string Format,
    string Unit,
    TimeSpan Interval,
    DateTime From,
    DateTime To,
    IReadOnlyList<RainGap> Gaps
);

/// <summary>The rain of one or more files, with a summary for each gauge of the series.</summary>
public sealed record RainRecord(RainSeries Series, IReadOnlyList<GaugeSummary> Gauges);
