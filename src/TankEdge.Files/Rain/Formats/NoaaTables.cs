using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// NOAA's exports with a header, as text or CSV: hourly and 15-minute rain, airport reports and daily summaries.
/// </summary>
internal static partial class NoaaTables
{
    public static bool IsHeader(TableRow row) =>
        Table.IndexOf(row, "DATE", "Year-Month-Day") >= 0
        && (
            Table.IndexOf(row, "HPCP", "QPCP", "HourlyPrecipitation", "HR00Val", "0000Val") >= 0
            || (Table.IndexOf(row, "PRCP") >= 0 && Table.IndexOf(row, "STATION") >= 0)
        );

    public static RawRain[] Read(Table table, RainSource source)
    {
        TimeColumn times = new(
            table,
            source.Options.DateOrder,
            source.Problems,
            [table.IndexOf("DATE", "Year-Month-Day")]
        );
        int station = table.IndexOf("STATION", "StnID");
        IEnumerable<(string Station, DateTime Time, TableRow Row)> Rows()
        {
            foreach (TableRow row in table.SoundRows(source.Problems))
            {
                if (times.TryRead(row, source.Problems, out DateTime time))
                    yield return (row[station].Replace("COOP:", "", StringComparison.Ordinal), time, row);
            }
        }

        return table.IndexOf("HPCP", "QPCP") >= 0 ? ReadListed(table, Rows(), source)
            : table.IndexOf("HourlyPrecipitation") >= 0 ? ReadReports(table, Rows(), source)
            : table.IndexOf("PRCP") >= 0 ? ReadDays(table, Rows(), source)
            : ReadWide(table, Rows(), source);
    }

    [GeneratedRegex("^(?:HR)?([0-9]{2})([0-9]{2})?Val$", RegexOptions.IgnoreCase)]
    private static partial Regex WideColumn();

    private static double Depth(Table table, TableRow row, int column, RainSource source) =>
        row[column] switch
        {
            "T" or "Ts" => 0,
            "M" => double.NaN,
            string cell => source.Depth(cell.TrimEnd('s'), row.Line, table.Header[column]),
        };

    // Climate Data Online: a row for each wet interval.
    private static RawRain[] ReadListed(Table table, IEnumerable<(string, DateTime, TableRow)> rows, RainSource source)
    {
        int depth = table.IndexOf("HPCP", "QPCP");
        int flag =
            Table.IndexOf(new TableRow(0, [table.Header[depth + 1]]), "Measurement Flag") == 0
                ? depth + 1
                : table.IndexOf("Measurement Flag", $"{table.Header[depth]}_ATTRIBUTES");
        NoaaReadings readings = new(source);
        bool hasDecimals = false;
        foreach ((string station, DateTime end, TableRow row) in rows)
        {
            hasDecimals |= row[depth].AsSpan().ContainsAny('.', ',');
            readings.Add(
                station,
                end,
                row.Line,
                Depth(table, row, depth, source),
                row[flag].Length > 1 ? row[flag].Split(',')[0] : row[flag]
            );
        }

        // Decimals are inches or, in a metric export, millimetres. Those are all whole hundredths of an inch.
        double[] wet = [.. readings.Values.Where(value => value > 0)];
        bool mayBeMetric =
            wet.Length > 0
            && Array.TrueForAll(wet, value => value > 0.24 && Math.Abs(Math.IEEERemainder(value, 0.254)) < 0.051);
        RainUnit? unit = hasDecimals
            ? (mayBeMetric ? null : RainUnit.Inches)
            : (
                source.Options.Unit is null || source.Options.Unit == RainUnit.Inches ? RainUnit.HundredthsOfInch : null
            );
        return readings.Finish(TimeSpan.FromMinutes(depth == table.IndexOf("HPCP") ? 60 : 15), unit);
    }

    // Version 2 of the cooperative network's record: a row for each day, with a column for each interval's start.
    private static RawRain[] ReadWide(Table table, IEnumerable<(string, DateTime, TableRow)> rows, RainSource source)
    {
        var interval = TimeSpan.FromMinutes(table.IndexOf("HR00Val") >= 0 ? 60 : 15);
        (int Depth, int Flag, TimeSpan End)[] columns =
        [
            .. table
                .Header.Cells.Select((name, column) => (Match: WideColumn().Match(name), Column: column))
                .Where(found => found.Match.Success)
                .Select(found =>
                    (
                        found.Column,
                        table.IndexOf($"{found.Match.Value[..^3]}MF"),
                        interval
                            + new TimeSpan(
                                int.Parse(found.Match.Groups[1].Value, CultureInfo.InvariantCulture),
                                int.Parse($"0{found.Match.Groups[2]}", CultureInfo.InvariantCulture),
                                0
                            )
                    )
                ),
        ];
        NoaaReadings readings = new(source);
        int element = table.IndexOf("Element");
        foreach ((string station, DateTime day, TableRow row) in rows.Where(day => day.Item3[element] != "QGAG"))
        {
            foreach ((int depth, int flag, TimeSpan end) in columns)
                readings.Add(station, day + end, row.Line, Depth(table, row, depth, source), row[flag]);
        }

        return readings.Finish(interval, RainUnit.HundredthsOfInch, AbsentRows.Missing);
    }

    // Local Climatological Data. The routine report just before each hour has that hour's rain; the others repeat parts
    // of it.
    private static RawRain[] ReadReports(Table table, IEnumerable<(string, DateTime, TableRow)> rows, RainSource source)
    {
        int depth = table.IndexOf("HourlyPrecipitation");
        int kind = table.IndexOf("REPORT_TYPE");
        OrderedDictionary<(string Station, DateTime End), TableRow> hours = [];
        foreach (
            (string station, DateTime time, TableRow row) in rows.Where(report =>
                kind < 0 || report.Item3[kind] == "FM-15"
            )
        )
        {
            hours[(station, time.Date.AddHours(Math.Ceiling(time.TimeOfDay.TotalHours)))] = row;
        }

        NoaaReadings readings = new(source);
        foreach (((string station, DateTime end), TableRow row) in hours)
            readings.Add(station, end, row.Line, Depth(table, row, depth, source), "");
        return readings.Finish(TimeSpan.FromHours(1), null, AbsentRows.Missing);
    }

    // Daily summaries come in inches, millimetres or tenths of them, under the same header.
    private static RawRain[] ReadDays(Table table, IEnumerable<(string, DateTime, TableRow)> rows, RainSource source)
    {
        int depth = table.IndexOf("PRCP");
        foreach ((string station, DateTime day, TableRow row) in rows)
            source.Add(station, NoaaReadings.ToUtc(day, source), row.Line, Depth(table, row, depth, source));
        return source.Stations(new RainLayout("NOAA", AbsentRows.Missing) { Interval = TimeSpan.FromDays(1) });
    }
}
