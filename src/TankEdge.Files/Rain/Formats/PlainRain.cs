using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// The plain rain file: a column of interval starts, and a column for each gauge or one that names the station.
/// </summary>
internal static partial class PlainRain
{
    private static readonly RainLayout Layout = new("plain", AbsentRows.Either);

    public static RawRain[] Read(RainSource source)
    {
        var table = Table.Open(source.File);
        TimeColumn times = new(table, source.Options.DateOrder, source.Problems);
        int[] named =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(column => !times.Covers(column) && table.Header[column].Length > 0),
        ];
        int station = table.IndexOf("station", "station_id", "gauge_id", "site");
        int[] columns = ChooseColumns(table, [.. named.Where(column => column != station)], source);
        source.Problems.ThrowIfErrors();
        RainUnit?[] units = [.. columns.Select(column => UnitOf(table, column, source))];
        bool isByStation = station >= 0 && columns.Length == 1;
        TimedRows rows = new(source.File.Name, [.. columns.Select(_ => new List<double>())]);
        foreach (TableRow row in table.SoundRows(source.Problems))
        {
            if (!times.TryRead(row, source.Problems, out DateTime start))
                continue;
            if (isByStation)
            {
                source.Add(
                    row[station],
                    start,
                    row.Line,
                    source.Depth(row[columns[0]], row.Line, table.Header[columns[0]])
                );
                continue;
            }

            rows.Add(start, row.Line);
            for (int gauge = 0; gauge < columns.Length; gauge++)
                rows.Columns[gauge].Add(source.Depth(row[columns[gauge]], row.Line, table.Header[columns[gauge]]));
        }

        return isByStation
            ? source.Stations(Layout with { Unit = units[0] })
            : [new RawRain(Layout, [.. columns.Select(column => table.Header[column])], rows) { Units = units }];
    }

    [GeneratedRegex(
        @"(?<![a-z])(rain(fall)?|precip[a-z]*|prcp|regen|niederschlag[a-z]*|neerslag|pluie)(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameOfRain();

    [GeneratedRegex(
        @"(?<![a-z])(temp(eratur|erature)?|pressure|hum(idity)?|radiation|wind|(in|out)?flow|discharge|"
            + @"level|volume|batt(ery|v)?|voltage|cond|turb|tss|cod[a-z]*|nh[34]|no3|po4|ammonium)(?![a-z])"
            + @"|m[3³]|mg/l|l/s|°|%|[(\[](m|kw|hz)[)\]]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameOfOtherQuantity();

    [GeneratedRegex(
        @"^(id|index|record|row|no\.?|nr\.?|#|unnamed.*|quality|status|qc|qn|.*flag|"
            + @"lat(itude)?|lon(gitude)?|elevation|year|month|day|hour|minute)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameOfBookkeeping();

    [GeneratedRegex(
        @"[(\[](?<unit>[^()\[\]]*)[)\]]$|(^|[\s_])(?<unit>(mm|cm|in|inch|inches)((/|_per_|_| per )[a-z]+)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitInName();

    private static int[] ChooseColumns(Table table, int[] named, RainSource source)
    {
        Place header = table.PlaceOf(table.Header);
        int[] chosen =
        [
            .. named.Where(column =>
                source.Options.Gauges.Contains(table.Header[column], StringComparer.OrdinalIgnoreCase)
            ),
        ];
        int[] columns = chosen.Length > 0 ? chosen : FindRain(table, WithNumbers(table, named, source), source);
        if (columns.Length == 0)
            source.Problems.Error(header, "There is no column of rain.", "Add one, named after its gauge.");
        foreach (
            string twice in columns
                .CountBy(column => table.Header[column], StringComparer.OrdinalIgnoreCase)
                .Where(name => name.Value > 1)
                .Select(name => name.Key)
        )
        {
            source.Problems.Error(header, $"Two columns are named {Problem.Quote(twice)}.", "Rename one.");
        }

        return columns;
    }

    // A named column without a single number holds remarks or flags.
    private static int[] WithNumbers(Table table, int[] named, RainSource source)
    {
        HashSet<int> wordy = [.. named];
        foreach (TableRow row in table.Rows.TakeWhile(_ => wordy.Count > 0))
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (
                    wordy.Contains(column)
                    && NumberCell.TryParse(row[column], out double? number)
                    && number is not null
                )
                {
                    wordy.Remove(column);
                }
            }
        }

        foreach (int column in wordy)
        {
            source.Problems.Warn(
                table.PlaceOf(table.Header),
                $"The column {Problem.Quote(table.Header[column])} holds no number, and is left out.",
                ""
            );
        }

        return [.. named.Except(wordy)];
    }

    // A weather station's or a plant's table has rain among other things, or none at all.
    private static int[] FindRain(Table table, int[] numeric, RainSource source)
    {
        int[] values = [.. numeric.Where(column => !NameOfBookkeeping().IsMatch(table.Header[column]))];
        int[] rain = [.. values.Where(column => NameOfRain().IsMatch(table.Header[column]))];
        int[] others =
        [
            .. values
                .Except(rain)
                .Where(column => NameOfOtherQuantity().IsMatch($"{table.Header[column]} {table.Units?[column]}")),
        ];
        string List(IEnumerable<int> columns) =>
            string.Join(", ", columns.Take(6).Select(column => Problem.Quote(table.Header[column])))
            + (columns.Count() > 6 ? " and more" : "");
        if (rain.Length == 0 && 2 * others.Length > values.Length)
        {
            throw new InputException(
                table.PlaceOf(table.Header),
                $"This is a table of measurements, not of rain: it has {List(others)}.",
                "'tankedge series FILE' describes it. If a column is rain, name it in --gauge."
            );
        }

        int[] kept = others.Length > 0 && rain.Length > 0 ? rain : [.. values.Except(others)];
        if (kept.Length < numeric.Length)
        {
            source.Problems.Warn(
                table.PlaceOf(table.Header),
                $"Not taken for rain: {List(numeric.Except(kept))}.",
                "--gauge names the columns to read."
            );
        }

        return kept;
    }

    private static RainUnit? UnitOf(Table table, int column, RainSource source)
    {
        string name = table.Header[column];
        string below = table.Units?[column].Trim('[', ']', '(', ')') ?? "";
        string spelled = below is "" or "-" ? UnitInName().Match(name).Groups["unit"].Value : below;
        var unit = RainUnit.Find(spelled);
        // 'Plant_in' may be a gauge at an inlet, and 'l/(s ha)' is no unit of this reader.
        bool isDoubtful = unit is null
            ? spelled.Contains('/', StringComparison.Ordinal)
            : below is "" or "-"
                && spelled.Length == 2
                && unit == RainUnit.Inches
                && name[^1] is not (')' or ']')
                && !NameOfRain().IsMatch(name);
        if (isDoubtful && source.Options.Unit is null)
        {
            source.Problems.Error(
                table.PlaceOf(table.Header),
                $"The unit {Problem.Quote(spelled)} of {Problem.Quote(name)} is not clear.",
                $"Add --unit with one of {RainUnit.Examples}."
            );
        }

        return (isDoubtful ? null : unit) ?? source.Options.Unit ?? RainUnit.Millimetres;
    }
}
