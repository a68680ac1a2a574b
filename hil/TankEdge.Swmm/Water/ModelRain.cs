using System.Numerics;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>The rain of several gauges at one interval. Intervals that are not listed are dry.</summary>
/// <param name="Gauges">Their places in <see cref="InpModel.Gauges"/>.</param>
/// <param name="RowsMm">By the interval's start, in order: the rain at each gauge.</param>
internal sealed record RainTable(int[] Gauges, TimeSpan Interval, SortedDictionary<DateTime, double[]> RowsMm);

/// <summary>A model's own rain, before its monthly adjustments.</summary>
internal static class ModelRain
{
    private const long CellsMax = 20_000_000;
    private const double RecordMmInAnHour = 440;

    private static readonly long[] RoundStepsS = [10, 60, 300, 900, 3600];

    /// <summary>By place in <see cref="InpModel.Gauges"/>: a valid and distinct id, the same at every call.</summary>
    public static IReadOnlyList<string> IdsOf(InpModel model)
    {
        string[] names =
        [
            .. model.Gauges.All.Select(gauge =>
                HeadsRain(IdList.Clean(gauge.Name)) ? gauge.Name : $"rain-{gauge.Name}-gauge"
            ),
        ];
        Notes unheeded = new();
        IdList list = new(unheeded, names);
        string[] ids = [.. names.Select(list.Take)];
        lock (model.Notes)
        {
            foreach (
                (InpRow gauge, string id) in model.Gauges.All.Zip(ids).Where(pair => pair.First.Name != pair.Second)
            )
            {
                model.Notes.Add("Names that are not valid or distinct ids were changed", $"{gauge.Name} to {id}");
            }
        }

        return ids;
    }

    /// <summary>
    /// The rain at all gauges that something uses, with <see cref="IdsOf"/> as names; null if there is none.
    /// </summary>
    /// <exception cref="InputException">A series or file is missing or faulty.</exception>
    public static GaugeColumns? Of(InpModel model)
    {
        if (TableOf(model) is not { } table)
            return null;
        IReadOnlyList<string> ids = IdsOf(model);
        return new GaugeColumns(
            new RainSeries(
                [.. table.Gauges.Select(gauge => ids[gauge])],
                table.Interval,
                [.. table.RowsMm.Keys],
                [.. table.Gauges.Select((_, column) => table.RowsMm.Values.Select(row => row[column]).ToArray())]
            ),
            [.. ids.Select((_, gauge) => Array.IndexOf(table.Gauges, gauge))]
        );
    }

    /// <inheritdoc cref="Of"/>
    public static RainTable? TableOf(InpModel model)
    {
        (int Place, InpRow Row)[] used = model.Loads.IgnoresRain ? [] : [.. Used(model)];
        // Gauges that share a series all get the rain of the first, whatever their own intervals.
        Dictionary<string, List<Fall>> bySeries = [];
        List<Fall> Read(InpRow gauge) =>
            !gauge.Says(4, "TIMESERIES")
                ? new GaugeRecord(gauge, model).Read()
                : bySeries.GetValueOrDefault(gauge.Keyword(5))
                    ?? (bySeries[gauge.Keyword(5)] = new GaugeRecord(gauge, model).Read());
        List<Fall>[] falls = [.. used.Select(gauge => Read(gauge.Row))];
        Fall[] all = [.. falls.SelectMany(list => list)];
        if (all.Length == 0)
            return null;
        long firstS = all.Min(fall => fall.StartS);
        long stepS = StepOf(all, firstS, used.Length, model);
        SortedDictionary<DateTime, double[]> rows = [];
        foreach ((int column, Fall fall) in falls.SelectMany((list, column) => list.Select(fall => (column, fall))))
        {
            for (long atS = fall.StartS - ((fall.StartS - firstS) % stepS); atS < fall.EndS; atS += stepS)
            {
                DateTime start = new(atS * TimeSpan.TicksPerSecond, DateTimeKind.Utc);
                long withinS = Math.Min(atS + stepS, fall.EndS) - Math.Max(atS, fall.StartS);
                (rows.TryGetValue(start, out double[]? row) ? row : rows[start] = new double[used.Length])[column] +=
                    fall.Mm * withinS / (fall.EndS - fall.StartS);
            }
        }

        return new RainTable([.. used.Select(gauge => gauge.Place)], TimeSpan.FromSeconds(stepS), rows);
    }

    /// <summary>The gauges that a subcatchment, a unit hydrograph or a rule names.</summary>
    public static IEnumerable<(int Place, InpRow Row)> Used(InpModel model)
    {
        HashSet<InpRow?> used =
        [
            .. model.Loads.Subcatchments.All.Select(area => area.Gauge),
            .. model.Loads.Sewersheds.Select(shed => shed.Hydrographs.Gauge),
            .. model
                .File["CONTROL"]
                .SelectMany(row => row.Words.Where((_, index) => index > 0 && row.Says(index - 1, "GAGE")))
                .Select(model.Gauges.Find),
        ];
        return model.Gauges.All.Index().Where(gauge => used.Contains(gauge.Item));
    }

    // The longest step that all times lie on. Uneven times, or too many values, are spread over a round step instead,
    // which keeps every depth.
    private static long StepOf(Fall[] falls, long firstS, int gauges, InpModel model)
    {
        static long Common(long one, long other) => (long)BigInteger.GreatestCommonDivisor(one, other);
        long commonS = falls.Aggregate(0L, (stepS, fall) =>
            Common(Common(stepS, fall.StartS - firstS), fall.EndS - firstS)
        );
        // A design storm may exceed what a rain file's reader takes as the record for its interval. That record grows
        // with the root of the time, so the same rain passes in shorter intervals.
        double mostMmPerH = falls.Max(fall => fall.Mm * 3600 / (fall.EndS - fall.StartS));
        long longestS = (long)Math.Clamp(3600 * Math.Pow(RecordMmInAnHour / mostMmPerH, 2), 1, 86400);
        while (commonS > longestS && commonS % longestS != 0)
            longestS--;
        commonS = Math.Min(commonS, longestS);
        long wetS = 0;
        long untilS = 0;
        foreach (Fall fall in falls.OrderBy(fall => fall.StartS))
        {
            wetS += Math.Max(fall.EndS - Math.Max(fall.StartS, untilS), 0);
            untilS = Math.Max(untilS, fall.EndS);
        }

        long leastS = Math.Max(wetS * gauges / CellsMax, Math.Min(falls.Max(fall => fall.EndS - fall.StartS) / 5, 10));
        return commonS >= leastS ? commonS
            : Array.Find(RoundStepsS, stepS => stepS >= leastS) is > 0 and var roundS ? roundS
            : throw new InputException(
                model.File.Place,
                $"Its rain has more than {CellsMax} hourly values.",
                "Shorten it."
            );
    }

    // A rain file's reader takes a column such as 'station', 'Flow' or 'Storm_in' for something else than rain in mm.
    private static bool HeadsRain(string id)
    {
        try
        {
            SourceFile trial = SourceFile.FromText(
                "trial",
                $"time,{id}\n2000-01-01T00:00:00,1\n2000-01-01T00:05:00,0\n"
            );
            RainSeries read = RainFile.Read(trial, new RainFileOptions(), new ProblemList());
            return read.Gauges.SequenceEqual([id])
                && read.TotalMm(0) == 1
                && !id.Equals("station", StringComparison.OrdinalIgnoreCase);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
