using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// KNMI's hourly and daily station files: tenths of a millimetre, in UTC, with -1 for less than 0.05 mm.
/// </summary>
internal static class KnmiRain
{
    public static bool IsHeader(TableRow row) =>
        Table.IndexOf(row, "YYYYMMDD") >= 0 && Table.IndexOf(row, "STN", "RH", "RD") >= 0;

    public static RawRain[] Read(Table table, RainSource source)
    {
        int station = table.IndexOf("STN");
        int date = table.IndexOf("YYYYMMDD");
        int hour = table.IndexOf("HH", "H");
        int depth = table.IndexOf("RH", "RD");
        if (depth < 0)
        {
            throw new InputException(
                table.PlaceOf(table.Header),
                "This KNMI file has no column of rain.",
                "Download it with RH or RD."
            );
        }

        TimeColumn times = new(table, source.Options.DateOrder, source.Problems, hour < 0 ? [date] : [date, hour]);
        // Hour 1 ends at 01:00. A weather station's day (RH) ends at midnight, and a rain station's (RD) at 08:00.
        int hoursToEnd =
            hour >= 0 ? 0
            : depth == table.IndexOf("RH") ? 24
            : 8;
        foreach (TableRow row in table.SoundRows(source.Problems))
        {
            if (times.TryRead(row, source.Problems, out DateTime time))
            {
                source.Add(
                    row[station],
                    DateTime.SpecifyKind(time, DateTimeKind.Utc).AddHours(hoursToEnd),
                    row.Line,
                    source.Depth(row[depth], row.Line, table.Header[depth], trace: -1)
                );
            }
        }

        return source.Stations(
            new RainLayout("KNMI", AbsentRows.Missing)
            {
                Unit = RainUnit.TenthsOfMm,
                Interval = TimeSpan.FromHours(hour < 0 ? 24 : 1),
                Stamp = RainStamp.End,
            }
        );
    }
}
