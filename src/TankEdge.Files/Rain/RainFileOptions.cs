using TankEdge.Files.Tables;
using TankEdge.Files.Yaml;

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
    public const string UnitHelp = $"The rain's unit, if its file does not say: {RainUnit.Examples}.";
    public const string IntervalHelp = "The rain file's interval, if its times do not show it.";
    public const string StampHelp =
        "Which end of its interval a time marks, if the format does not say. By default, the start.";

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

    /// <summary>Adds the optional keys rainUnit, rainIntervalMinutes and rainStamp to the options of a table.</summary>
    public static RainFileOptions Read(YamlMap map, TimeSeriesOptions table) =>
        new(table)
        {
            Unit = Found(map, "rainUnit", UnitHelp, RainUnit.Find),
            Interval = map.OptionalNumber("rainIntervalMinutes", new Limits(0.1, 1440), IntervalHelp) is { } minutes
                ? TimeSpan.FromMinutes(minutes)
                : null,
            Stamp = OptionalChoice<RainStamp>(map, "rainStamp", StampHelp),
        };
}
