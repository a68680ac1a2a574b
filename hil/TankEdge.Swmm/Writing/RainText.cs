using System.Globalization;
using System.Numerics;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Writing;

/// <summary>The model's time series and files of rain as one plain rain file.</summary>
internal sealed class RainText(InpModel model)
{
    private const long CellsMax = 20_000_000;
    private const int GaugesMax = 64;

    private readonly NameTable<List<InpRow>> series = model.File.Grouped("TIMESERIES", "time series");

    /// <summary>Null, with a note, if the rain of some gauge cannot be had. The network is of use without it.</summary>
    public List<string>? Of(Dictionary<InpRow, string> gauges)
    {
        if (gauges.Count == 0)
            return null;
        try
        {
            if (gauges.Count > GaugesMax)
                throw new InputException(model.File.Place, $"There are more than {GaugesMax} gauges.", "");
            var ordered = gauges.OrderBy(gauge => gauge.Value, StringComparer.Ordinal).ToArray();
            return Lines([.. ordered.Select(gauge => gauge.Value)], [.. ordered.Select(gauge => Falls(gauge.Key))]);
        }
        catch (InputException refused)
        {
            model.Notes.Add(
                "The model's rain is left out; give a file to --rain. "
                    + $"{refused.Problems[0].Place}: {refused.Problems[0].Cause.TrimEnd('.')}"
            );
            return null;
        }
    }

    private List<string> Lines(string[] ids, List<Fall>[] falls)
    {
        Fall[] all = [.. falls.SelectMany(gauge => gauge)];
        if (all.Length == 0)
            throw new InputException(model.File.Place, "Its gauges have no rain.", "");
        long firstS = all.Min(fall => fall.StartS);
        long stepS = all.Aggregate(0L, (step, fall) =>
            (long)
                BigInteger.GreatestCommonDivisor(
                    BigInteger.GreatestCommonDivisor(step, fall.LengthS),
                    fall.StartS - firstS
                )
        );
        if (all.Sum(fall => fall.LengthS / stepS) * ids.Length > CellsMax)
            throw new InputException(model.File.Place, $"At a common step, it has more than {CellsMax} values.", "");

        // Dry rows are left out, so the first two show the interval.
        SortedDictionary<long, double[]> rows = new() { [firstS + stepS] = new double[ids.Length] };
        foreach ((int gauge, Fall fall) in falls.SelectMany((list, gauge) => list.Select(fall => (gauge, fall))))
        {
            for (long atS = fall.StartS; atS < fall.StartS + fall.LengthS; atS += stepS)
            {
                (rows.TryGetValue(atS, out double[]? row) ? row : rows[atS] = new double[ids.Length])[gauge] +=
                    fall.Mm * stepS / fall.LengthS;
            }
        }

        static string Stamp(long seconds) =>
            new DateTime(seconds * TimeSpan.TicksPerSecond, DateTimeKind.Utc).ToString(
                "s",
                CultureInfo.InvariantCulture
            );
        return
        [
            $"time,{string.Join(',', ids)}",
            .. rows.Select(row => $"{Stamp(row.Key)},{string.Join(',', row.Value.Select(Yaml.Number))}"),
        ];
    }

    private List<Fall> Falls(InpRow gauge)
    {
        long intervalS = gauge.Seconds(2, "interval") is >= 1 and <= 86400 and var seconds
            ? (long)seconds
            : throw gauge.Refuse("Its interval is not from a second to a day.", "");
        string format = gauge.Keyword(1) is "INTENSITY" or "VOLUME" or "CUMULATIVE"
            ? gauge.Keyword(1)
            : throw gauge.Unknown(1, "rain format", "INTENSITY, VOLUME or CUMULATIVE");
        if (gauge.Keyword(4) == "FILE")
            return FallsInFile(gauge, format, intervalS);
        List<Fall> falls = [];
        double before = 0;
        long beforeS = long.MinValue;
        foreach ((InpRow row, long atS, double value) in Values(series.NamedBy(gauge, 5)))
        {
            if (atS <= beforeS)
                throw row.Refuse("This time is not after the one before it.", "");
            double depth = format switch
            {
                "INTENSITY" => value * intervalS / 3600,
                "CUMULATIVE" when value >= before => value - before,
                _ => value,
            };
            if (depth > 0)
                falls.Add(new Fall(atS, intervalS, depth * model.Units.RainMm));
            before = value;
            beforeS = atS;
        }

        return falls;
    }

    private List<Fall> FallsInFile(InpRow gauge, string format, long intervalS)
    {
        if (format == "CUMULATIVE")
            throw gauge.Refuse("Its file holds running totals.", "");
        string depthUnit = gauge.Keyword(7) is ""
            ? model.Units.IsUs
                ? "in"
                : "mm"
            : gauge.Keyword(7);
        RainFileOptions options = new()
        {
            Interval = TimeSpan.FromSeconds(intervalS),
            Unit = RainUnit.Find(format == "INTENSITY" ? $"{depthUnit}/h" : depthUnit),
        };
        ProblemList warnings = new();
        RainSeries rain = RainFile.Read(PathOf(gauge.Word(5, "file")), options, warnings);
        foreach (Problem warning in warnings.All)
            model.Notes.Add($"{warning.Place}: {warning.Cause.TrimEnd('.')}");
        int station =
            rain.Gauges.Count == 1
                ? 0
                : rain
                    .Gauges.ToList()
                    .FindIndex(name => name.Equals(gauge.Keyword(6), StringComparison.OrdinalIgnoreCase));
        if (station < 0 || (rain.LastStart - rain.FirstStart) / rain.Interval > CellsMax)
            throw gauge.Refuse($"Its file lacks its station, or spans more than {CellsMax} intervals.", "");

        List<Fall> falls = [];
        double[] totalsMm = new double[rain.Gauges.Count];
        for (DateTime start = rain.FirstStart; start <= rain.LastStart; start += rain.Interval)
        {
            double beforeMm = totalsMm[station];
            rain.TotalsMmBefore(start + rain.Interval, totalsMm);
            if (totalsMm[station] > beforeMm)
            {
                falls.Add(
                    new Fall(
                        start.Ticks / TimeSpan.TicksPerSecond,
                        (long)Math.Ceiling(rain.Interval.TotalSeconds),
                        totalsMm[station] - beforeMm
                    )
                );
            }
        }

        return falls;
    }

    // A time counts from the latest date before it, or else from the start of the model's run.
    private IEnumerable<(InpRow Row, long AtS, double Value)> Values(List<InpRow> rows)
    {
        bool isFiled = rows[0].Keyword(1) == "FILE";
        DateTime origin = (
            model.File.Option("START_DATE")?.Date(1) ?? new DateTime(2004, 1, 1, 0, 0, 0, DateTimeKind.Utc)
        ).AddSeconds(model.File.Option("START_TIME")?.Seconds(1, "time") ?? 0);
        foreach (InpRow row in isFiled ? RowsIn(rows[0].Word(2, "file")) : rows)
        {
            for (int word = isFiled ? 0 : 1; word < row.Words.Length; word += 2)
            {
                if (row.Words[word].AsSpan().ContainsAny('/', '-'))
                    origin = row.Date(word++);
                yield return (
                    row,
                    (origin.Ticks / TimeSpan.TicksPerSecond) + (long)row.Seconds(word, "time"),
                    row.NotNegative(word + 1, "rain")
                );
            }
        }
    }

    // A model from another machine often names a folder that is not here, while the file lies beside it.
    private string PathOf(string name)
    {
        string path = Path.Combine(model.File.Folder, name.Replace('\\', '/'));
        return File.Exists(path) ? path : Path.Combine(model.File.Folder, Path.GetFileName(path));
    }

    private IEnumerable<InpRow> RowsIn(string name)
    {
        SourceFile file = SourceFile.Read(PathOf(name), InpFile.BytesMax);
        using StringReader lines = new(file.Text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
            yield return InpFile.RowOf(line, new Place(file.Name, number));
    }

    private readonly record struct Fall(long StartS, long LengthS, double Mm);
}
