using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// The station files of the Deutscher Wetterdienst's Climate Data Center: millimetres, stamped at the end, in UTC.
/// </summary>
internal static class DwdRain
{
    private const int MinutesInADay = 1440;

    private static readonly (string Column, int Minutes)[] Products =
    [
        ("RS_01", 1),
        ("RS_05", 5),
        ("RWS_10", 10),
        ("R1", 60),
        ("RS", MinutesInADay),
        ("RSK", MinutesInADay),
    ];

    public static bool IsHeader(TableRow row) => Table.IndexOf(row, "MESS_DATUM", "MESS_DATUM_ENDE") >= 0;

    public static RawRain[] Read(Table table, RainSource source)
    {
        if (Array.Find(Products, product => table.IndexOf(product.Column) >= 0) is not ({ } name, int minutes))
        {
            throw new InputException(
                table.PlaceOf(table.Header),
                "This DWD file has no column of rain.",
                $"Use a product with one of {string.Join(", ", Products.Select(product => product.Column))}."
            );
        }

        int station = table.IndexOf("STATIONS_ID");
        int depth = table.IndexOf(name);
        int begin = table.IndexOf("MESS_DATUM_BEGINN");
        TimeColumn ends = new(
            table,
            source.Options.DateOrder,
            source.Problems,
            [table.IndexOf("MESS_DATUM", "MESS_DATUM_ENDE")]
        );
        // The historical 1-minute product has one row for a run of equal minutes.
        TimeColumn? begins =
            minutes == 1 && begin >= 0 ? new(table, source.Options.DateOrder, source.Problems, [begin]) : null;
        foreach (TableRow row in table.SoundRows(source.Problems))
        {
            if (!ends.TryRead(row, source.Problems, out DateTime last))
                continue;
            DateTime first =
                begins is not null && begins.TryRead(row, source.Problems, out DateTime began) ? began : last;
            if ((last - first).TotalDays is < 0 or > 366)
            {
                source.Problems.Error(
                    table.PlaceOf(row),
                    "The row must end after it begins, and within a year.",
                    "Correct its times."
                );
                continue;
            }

            double value = source.Depth(row[depth], row.Line, name);
            for (DateTime stamp = first; stamp <= last; stamp = stamp.AddMinutes(1))
                source.Add(row[station], EndInUtc(stamp, minutes), row.Line, value);
        }

        return source.Stations(
            new RainLayout("DWD", begins is null ? AbsentRows.Missing : AbsentRows.Either)
            {
                Unit = RainUnit.Millimetres,
                Interval = TimeSpan.FromMinutes(minutes),
                Stamp = RainStamp.End,
            }
        );
    }

    // A day's rain is read at 05:50 on the next. Before 2000 the products finer than an hour are in Central European
    // Time.
    private static DateTime EndInUtc(DateTime stamp, int minutes) =>
        DateTime
            .SpecifyKind(stamp, DateTimeKind.Utc)
            .AddMinutes(
                minutes == MinutesInADay ? MinutesInADay + 350
                : minutes < 60 && stamp.Year < 2000 ? -60
                : 0
            );
}
