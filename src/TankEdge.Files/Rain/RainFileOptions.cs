using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>Which end of its interval a row's time marks.</summary>
public enum RainStamp
{
    Start,
    End,
}

/// <summary>What a rain file cannot always say about itself. What a file does say prevails.</summary>
public sealed record RainFileOptions : TimeSeriesOptions
{
    public RainFileOptions() { }

    public RainFileOptions(TimeSeriesOptions table)
        : base(table) { }

    /// <summary>By default, the greatest common step of the times.</summary>
    public TimeSpan? Interval { get; init; }

    /// <summary>A plain file is in mm by default. SWMM's files have no default.</summary>
    public RainUnit? Unit { get; init; }

    /// <summary>By default, the start.</summary>
    public RainStamp? Stamp { get; init; }

    /// <summary>The columns or stations to read. By default, all that hold rain.</summary>
    public IReadOnlyList<string> Gauges { get; init; } = [];
}
