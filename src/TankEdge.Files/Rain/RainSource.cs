using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>What an interval without a row means.</summary>
internal enum AbsentRows
{
    Dry,
    Missing,

    /// <summary>Missing if the file lists most of its dry intervals, and else dry.</summary>
    Either,
}

/// <summary>What a format says about its numbers. Where it says nothing, the options decide.</summary>
internal sealed record RainLayout(string Format, AbsentRows AbsentRows)
{
    public RainUnit? Unit { get; init; }

    public TimeSpan? Interval { get; init; }

    public RainStamp? Stamp { get; init; }
}

/// <summary>Gauges that share their times, with the numbers as the file has them.</summary>
internal sealed record RawRain(RainLayout Layout, string[] Gauges, TimedRows Rows)
{
    /// <summary>Units that single columns name, in the order of the gauges.</summary>
    public RainUnit?[] Units { get; init; } = new RainUnit?[Gauges.Length];
}

/// <summary>A file that is being read, and the stations found in it so far.</summary>
internal sealed class RainSource(SourceFile file, RainFileOptions options, ProblemList problems)
{
    private readonly OrderedDictionary<string, TimedRows> stations = [];
    private readonly NumberColumn scratch = new(options);
    private long readings;

    public SourceFile File => file;

    public RainFileOptions Options => options;

    public ProblemList Problems => problems;

    /// <summary>The name for a gauge that the file does not name.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(file.Name);

    /// <summary>The lines that are neither blank nor comments. Too many errors end the pass.</summary>
    public IEnumerable<(int Number, string Text)> Lines =>
        TableRows
            .Lines(file)
            .Where(line => line.Text.AsSpan().TrimStart()[0] is not (';' or '#' or '`'))
            .TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax);

    public Place PlaceOf(int line) => new(file.Name, line);

    /// <summary>The number in a cell, or NaN if it is missing or refused.</summary>
    /// <param name="trace">The format's code for too little rain to measure.</param>
    public double Depth(string cell, int line, string column, double? trace = null)
    {
        scratch.Values.Clear();
        bool isRead = scratch.Add(cell, line);
        double value = scratch.Values[0];
        if (value == trace)
            return 0;
        if (NumberCell.IsGapCode(value))
            return double.NaN;
        if (isRead && value is not < 0)
            return value;
        problems.Error(
            PlaceOf(line),
            $"{Problem.Quote(cell)} under {Problem.Quote(column)} is not a depth of rain.",
            "Write a number, 0 or more; or if it marks a missing value, name it in --missing."
        );
        return double.NaN;
    }

    /// <exception cref="InputException">There are too many stations or readings.</exception>
    public void Add(string station, DateTime time, int line, double value)
    {
        if (!stations.TryGetValue(station, out TimedRows? rows))
        {
            stations.Add(
                station,
                rows = new TimedRows(
                    file.Name,
                    [
                        [],
                    ]
                )
            );
        }

        if (stations.Count > Table.ColumnsMax)
        {
            throw new InputException(
                PlaceOf(line),
                $"The file has more than {Table.ColumnsMax} stations.",
                "Keep the ones needed."
            );
        }

        if (++readings > TimedRows.RowsMax)
            throw TimedRows.TooMany(PlaceOf(line));
        rows.Add(time, line);
        rows.Columns[0].Add(value);
    }

    /// <summary>What was added, station by station.</summary>
    public RawRain[] Stations(RainLayout layout) =>
        [.. stations.Select(station => new RawRain(layout, [station.Key == "" ? Stem : station.Key], station.Value))];

    public void Warn(Tally tally, string what)
    {
        if (tally.Count > 0)
            problems.Warn(PlaceOf(tally.Line), $"{tally.Count} {what}", "The first is here.");
    }
}
