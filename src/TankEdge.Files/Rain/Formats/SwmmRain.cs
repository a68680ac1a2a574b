using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// SWMM's rain file and its time series file. Neither says its unit or interval, and both may leave out dry rows.
/// </summary>
internal static partial class SwmmRain
{
    private const int TitleLinesMax = 5;

    /// <summary>Null for a file of another format.</summary>
    public static RawRain[]? Read(RainSource source)
    {
        (int Number, string Text)[] head = [.. source.Lines.Take(TitleLinesMax)];
        if (Array.FindIndex(head, line => StationLine().IsMatch(line.Text)) is >= 0 and int first)
        {
            // A title has no row of figures; a faulty first row has.
            ReadStations(
                source,
                source.Lines.Where(line => line.Number >= head[first].Number || Figures().IsMatch(line.Text))
            );
            return source.Stations(new RainLayout("SWMM rain", AbsentRows.Dry));
        }

        if (head.Length == 0 || !TimeCell.HasShapeOfDate(SeriesLine().Match(head[0].Text).Groups["date"].Value))
            return null;
        ReadSeries(source);
        return source.Stations(new RainLayout("SWMM time series", AbsentRows.Dry));
    }

    [GeneratedRegex(
        @"^\s*(\S+)\s+([0-9]{4})\s+([0-9]{1,2})\s+([0-9]{1,2})\s+([0-9]{1,2})\s+([0-9]{1,2})\s+([^\s;]+)\s*(?:;.*)?$"
    )]
    private static partial Regex StationLine();

    [GeneratedRegex(@"\s[0-9]+\s+[0-9]+\s+[0-9]+\s")]
    private static partial Regex Figures();

    [GeneratedRegex(
        @"^\s*(?:(?:(?<name>[^\s,;]+)\s+)?(?<date>\w+[-/.]\w+[-/.][0-9]+)\s+)?"
            + @"(?<hours>[0-9]{1,5}(?:\.[0-9]+)?)(?::(?<minutes>[0-5]?[0-9])(?::(?<seconds>[0-5]?[0-9]))?)?"
            + @"\s+(?<value>[^\s;]+)\s*(?:;.*)?$"
    )]
    private static partial Regex SeriesLine();

    private static void ReadStations(RainSource source, IEnumerable<(int Number, string Text)> lines)
    {
        foreach ((int line, string text) in lines)
        {
            GroupCollection parts = StationLine().Match(text).Groups;
            if (
                parts[0].Success
                && TimeCell.TryParse($"{parts[2]}-{parts[3]}-{parts[4]}", null, out DateTime day)
                && Figure(parts[5]) <= 24
                && Figure(parts[6]) <= 60
            )
            {
                source.Add(
                    parts[1].Value,
                    day.AddMinutes((60 * Figure(parts[5])) + Figure(parts[6])),
                    line,
                    source.Depth(parts[7].Value, line, parts[1].Value)
                );
            }
            else
            {
                source.Problems.Error(
                    source.PlaceOf(line),
                    $"{Problem.Quote(text.Trim())} is not a row of a SWMM rain file.",
                    "Write the station, year, month, day, hour, minute and value."
                );
            }
        }
    }

    // A row without a date counts its hours from the last date above it.
    private static void ReadSeries(RainSource source)
    {
        DateOrder? order = source.Options.DateOrder
            ?? DateOrders.Settle(
                source.Lines.Select(line =>
                    (source.PlaceOf(line.Number), SeriesLine().Match(line.Text).Groups["date"].Value)
                ),
                source.Problems,
                DateOrder.MonthFirst
            );
        string name = "";
        DateTime day = default;
        foreach ((int line, string text) in source.Lines)
        {
            GroupCollection parts = SeriesLine().Match(text).Groups;
            if (!parts[0].Success || (parts["date"].Success && !TimeCell.TryParse(parts["date"].Value, order, out day)))
            {
                source.Problems.Error(
                    source.PlaceOf(line),
                    $"{Problem.Quote(text.Trim())} is not a row of a SWMM time series.",
                    "Write the date, time and value, as in '06/30/2024 14:05 0.3', or check --date-order."
                );
                continue;
            }

            name = parts["name"].Success ? parts["name"].Value : name;
            double seconds = Math.Round(
                (3600 * Figure(parts["hours"])) + (60 * Figure(parts["minutes"])) + Figure(parts["seconds"])
            );
            source.Add(name, day.AddSeconds(seconds), line, source.Depth(parts["value"].Value, line, "value"));
        }
    }

    private static double Figure(Group part) =>
        part.Success ? double.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
}
