using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain.Formats;

/// <summary>
/// NOAA's hourly and 15-minute readings (DSI-3240 and DSI-3260), which are stamped at the end in local standard time.
/// Flags bracket the periods that are missing or deleted, and those of which only the sum is known.
/// </summary>
internal sealed class NoaaReadings(RainSource source)
{
    private readonly List<Reading> readings = [];

    public IEnumerable<double> Values => readings.Select(reading => reading.Value);

    /// <summary>The format's clocks never change, whatever the zone's do.</summary>
    public static DateTime ToUtc(DateTime time, RainSource source) =>
        time.Kind == DateTimeKind.Utc
            ? time
            : DateTime.SpecifyKind(time - (source.Options.TimeZone?.BaseUtcOffset ?? TimeSpan.Zero), DateTimeKind.Utc);

    public void Add(string station, DateTime end, int line, double value, string flag)
    {
        if (readings.Count >= TimedRows.RowsMax)
            throw TimedRows.TooMany(source.PlaceOf(line));
        // Unknown is 99999 hundredths, which the exports also turn into inches and millimetres.
        bool isUnknown = value is >= 9999 or 999.99 or 99.99 || flag is "M" or "[" or "{";
        readings.Add(
            new Reading(station, ToUtc(end, source), line, isUnknown ? double.NaN : value, flag.FirstOrDefault())
        );
    }

    public RawRain[] Finish(TimeSpan interval, RainUnit? unit, AbsentRows absent = AbsentRows.Dry)
    {
        Tally sums = default;
        foreach (IGrouping<string, Reading> station in readings.GroupBy(reading => reading.Station))
        {
            Reading? open = null;
            foreach (Reading reading in station.OrderBy(reading => reading.End))
            {
                bool isSum = open is { Flag: 'a' or ',' } && reading.Flag == 'A' && !double.IsNaN(reading.Value);
                if (
                    open is { } start
                    && !isSum
                    && (double.IsNaN(reading.Value) || reading.Flag == '.')
                    && reading.Flag is not (']' or '}')
                )
                {
                    continue;
                }

                DateTime first = open?.End ?? reading.End;
                sums = isSum ? sums.With(reading.Line, "") : sums;
                if (open is null && reading.Flag is '[' or '{' or 'a' or ',')
                {
                    open = reading;
                    continue;
                }

                double share = isSum
                    ? reading.Value / (Math.Ceiling((reading.End - first) / interval) + 1)
                    : double.NaN;
                Fill(station.Key, first, reading.End, interval, open?.Line ?? reading.Line, share);
                source.Add(station.Key, reading.End, reading.Line, isSum ? share : reading.Value);
                open = null;
            }

            if (open is { } unclosed)
            {
                Fill(
                    station.Key,
                    unclosed.End,
                    station.Max(reading => reading.End) + interval,
                    interval,
                    unclosed.Line,
                    double.NaN
                );
            }
        }

        source.Warn(sums, "values are sums over a longer period, and are spread evenly over it.");
        if (source.Options.TimeZone is null)
        {
            source.Problems.Warn(
                source.PlaceOf(0),
                "NOAA's times are local standard time, and are taken as UTC.",
                "To convert them, add --time-zone."
            );
        }

        return source.Stations(
            new RainLayout("NOAA", absent)
            {
                Unit = unit,
                Interval = interval,
                Stamp = RainStamp.End,
            }
        );
    }

    private void Fill(string station, DateTime first, DateTime before, TimeSpan interval, int line, double value)
    {
        if ((before - first) / interval > TimedRows.RowsMax / 10)
        {
            throw new InputException(
                source.PlaceOf(line),
                $"The period that a flag opens here runs until {before:s}, which is too long.",
                "Correct the dates."
            );
        }

        for (DateTime end = first; end < before; end += interval)
            source.Add(station, end, line, value);
    }

    private readonly record struct Reading(string Station, DateTime End, int Line, double Value, char Flag);
}
