using System.Globalization;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>Steady rain. Times are in seconds since the year 1.</summary>
internal readonly record struct Fall(long StartS, long EndS, double Mm);

/// <summary>Reads the rain of one gauge from its time series or its file.</summary>
internal sealed class GaugeRecord(InpRow gauge, InpModel model)
{
    private const int Intensity = 0;
    private const int Cumulative = 2;

    private readonly int format = gauge.Choice(1, "rain format", "INTENSITY", "VOLUME", "CUMULATIVE");

    private readonly long intervalS = gauge.Seconds(2, "interval") is >= 1 and var seconds
        ? (long)seconds
        : throw gauge.Refuse("Its interval is under a second.", "Correct it.");

    /// <summary>The wet intervals, in order and without overlap.</summary>
    public List<Fall> Read() => gauge.Choice(4, "source of rain", "TIMESERIES", "FILE") == 0 ? InSeries() : InFile();

    private static long SecondsOf(DateTime time) => time.Ticks / TimeSpan.TicksPerSecond;

    // Station, year, month, day, hour, minute and value.
    private static (DateTime Day, long AtS, double Value)? ReadingOf(string[] words)
    {
        Span<int> parts = stackalloc int[5];
        for (int part = 0; part < parts.Length; part++)
        {
            if (
                words.Length < 7
                || !int.TryParse(words[part + 1], NumberStyles.None, CultureInfo.InvariantCulture, out parts[part])
            )
            {
                return null;
            }
        }

        if (
            parts is not [>= 1 and < 9000, >= 1 and <= 12, >= 1, < 10_000, < 10_000]
            || parts[2] > DateTime.DaysInMonth(parts[0], parts[1])
        )
        {
            return null;
        }
        DateTime day = new(parts[0], parts[1], parts[2], 0, 0, 0, DateTimeKind.Utc);
        return InpRow.ToNumber(words[6]) is { } value
            ? (day, SecondsOf(day) + (3600 * parts[3]) + (60 * parts[4]), value)
            : null;
    }

    private List<Fall> InSeries()
    {
        TimeSeries series = model.SeriesNamedBy(gauge, 5);
        long zeroS = SecondsOf(series.ZeroFor(model.Start));
        return Falls(
            series.TimesS.Select(timeS => zeroS + (long)Math.Round(timeS)).Zip(series.Values),
            model.Units.RainMm
        );
    }

    private List<Fall> InFile()
    {
        SourceFile file = SourceFile.Read(model.File.PathOf(gauge.Word(5, "file")), InpFile.BytesMax);
        DateTime first = gauge.Keyword(8) is "" or "*" ? DateTime.MinValue : gauge.Date(8);
        List<(long AtS, double Value)> readings = [];
        bool hasStations = false;
        bool hasOwn = false;
        int number = 0;
        foreach (Range line in file.Text.AsSpan().Split('\n'))
        {
            InpRow row = InpRow.Split(file.Text.AsSpan(line), new Place(file.Name, ++number));
            if (ReadingOf(row.Words) is not { } reading)
                continue;
            hasStations = true;
            if (row.Keyword(0) != gauge.Keyword(6))
                continue;
            hasOwn = true;
            if (readings.Count > 0 && reading.AtS <= readings[^1].AtS)
                throw row.Refuse("This time is not after the one before it.", "Put the station's rain in order.");
            if (reading.Day >= first)
                readings.Add((reading.AtS, reading.Value));
        }

        double unitMm =
            gauge.Keyword(7) == "" ? model.Units.RainMm
            : gauge.Says(7, "IN") ? 25.4
            : 1;
        return hasOwn ? Falls(readings, unitMm)
            : hasStations ? throw LacksStation()
            : InOtherFormat(file, unitMm, first);
    }

    private InputException LacksStation() =>
        gauge.Refuse($"Its file has no station {Problem.Quote(gauge.Word(6, "station"))}.", "Name one that it has.");

    // A reading that comes before the last one's interval is over counts only from then on.
    private List<Fall> Falls(IEnumerable<(long AtS, double Value)> readings, double unitMm)
    {
        List<Fall> falls = [];
        double before = 0;
        foreach ((long atS, double value) in readings)
        {
            double depth = format switch
            {
                Intensity => value * intervalS / 3600,
                Cumulative when value >= before => value - before,
                _ => value,
            };
            before = value;
            long startS = Math.Max(atS, falls.Count > 0 ? falls[^1].EndS : 0);
            long endS = atS + intervalS;
            if (depth > 0 && endS > startS)
                falls.Add(new Fall(startS, endS, depth * unitMm * (endS - startS) / intervalS));
        }

        return falls;
    }

    // A weather service's file, which says its own unit and interval.
    private List<Fall> InOtherFormat(SourceFile file, double unitMm, DateTime first)
    {
        RainFileOptions options = new()
        {
            Interval = TimeSpan.FromSeconds(intervalS),
            Unit = RainUnit.Find((unitMm == 1 ? "mm" : "in") + (format == Intensity ? "/h" : "")),
        };
        RainSeries rain = RainFile.Read(file, options, new ProblemList());
        int station =
            rain.Gauges.Count == 1
                ? 0
                : rain
                    .Gauges.ToList()
                    .FindIndex(name => name.Equals(gauge.Keyword(6), StringComparison.OrdinalIgnoreCase));
        if (station < 0)
            throw LacksStation();
        List<Fall> falls = [];
        double[] totalsMm = new double[rain.Gauges.Count];
        DateTime last = rain.LastStart + rain.Interval;
        for (DateTime start = rain.FirstStart, end; start < last; start = end)
        {
            double beforeMm = totalsMm[station];
            end = rain.SteadyUntil(start, last);
            rain.TotalsMmBefore(end, totalsMm);
            if (totalsMm[station] > beforeMm && start >= first && SecondsOf(end) > SecondsOf(start))
                falls.Add(new Fall(SecondsOf(start), SecondsOf(end), totalsMm[station] - beforeMm));
        }

        return falls;
    }
}
