using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>
/// Puts gauges with their own times and intervals into one series. No rain is lost or moved out of its interval.
/// </summary>
internal static class GaugeMerger
{
    /// <exception cref="InputException">The series would be too large.</exception>
    public static RainRecord Merge(IReadOnlyList<GaugeRain> read, ProblemList problems)
    {
        List<List<GaugeRain>> gauges = JoinPeriods(read, problems);
        GaugeSummary[] summaries = NameApart([.. gauges.Select(Summarise)]);
        string[] names = [.. summaries.Select(gauge => gauge.Name)];
        if (read.All(gauge => gauge.Starts == read[0].Starts) && gauges.Count == read.Count)
        {
            return new RainRecord(
                new RainSeries(
                    names,
                    read[0].Summary.Interval,
                    read[0].Starts,
                    [.. read.Select(gauge => gauge.DepthsMm)]
                ),
                summaries
            );
        }

        DateTime from = summaries.Min(gauge => gauge.From);
        DateTime to = summaries.Max(gauge => gauge.To);
        foreach (GaugeSummary gauge in summaries.Where(gauge => gauge.From > from || gauge.To < to))
        {
            problems.Warn(
                new Place(gauge.File),
                $"{Problem.Quote(gauge.Name)} has rows only from {gauge.From:s} to {gauge.To:s}. "
                    + "Outside them it counts as dry.",
                ""
            );
        }

        long step = 0;
        foreach (GaugeRain gauge in read)
        {
            step = gauge.Starts.Aggregate(GaugeRain.CommonStep(gauge.Summary.Interval.Ticks, step), (common, start) =>
                GaugeRain.CommonStep((start - from).Ticks, common)
            );
        }

        if (
            read.Sum(gauge => (double)gauge.DepthsMm.Count(mm => mm > 0) * gauge.Summary.Interval.Ticks / step)
            > TimedRows.ValuesMax / 4
        )
        {
            throw TimedRows.TooMany(new Place(summaries[0].File));
        }

        long[] starts =
        [
            .. read.SelectMany(gauge => WetSteps(gauge, step))
                .Select(wet => wet.Ticks)
                .Append(from.Ticks)
                .Append(to.Ticks - step)
                .Distinct()
                .Order(),
        ];
        if ((long)starts.Length * gauges.Count > TimedRows.ValuesMax)
            throw TimedRows.TooMany(new Place(summaries[0].File));
        double[][] depthsMm = [.. gauges.Select(_ => new double[starts.Length])];
        foreach ((int index, List<GaugeRain> periods) in gauges.Index())
        {
            foreach ((long ticks, double mm) in periods.SelectMany(period => WetSteps(period, step)))
                depthsMm[index][Array.BinarySearch(starts, ticks)] = mm;
        }

        return new RainRecord(
            new RainSeries(
                names,
                new TimeSpan(step),
                [.. starts.Select(ticks => new DateTime(ticks, DateTimeKind.Utc))],
                depthsMm
            ),
            summaries
        );
    }

    private static IEnumerable<(long Ticks, double Mm)> WetSteps(GaugeRain gauge, long step)
    {
        long parts = gauge.Summary.Interval.Ticks / step;
        for (int row = 0; row < gauge.Starts.Count; row++)
        {
            for (long part = 0; part < parts && gauge.DepthsMm[row] > 0; part++)
                yield return (gauge.Starts[row].Ticks + (part * step), gauge.DepthsMm[row] / parts);
        }
    }

    // Weather services hand out one station's record by the month or the decade.
    private static List<List<GaugeRain>> JoinPeriods(IReadOnlyList<GaugeRain> read, ProblemList problems)
    {
        List<List<GaugeRain>> gauges = [];
        foreach (
            IGrouping<string, GaugeRain> named in read.GroupBy(
                gauge => gauge.Summary.Name,
                StringComparer.OrdinalIgnoreCase
            )
        )
        {
            List<GaugeRain> periods = [.. named.OrderBy(gauge => gauge.Summary.From)];
            bool overlap = periods.Zip(periods.Skip(1)).Any(pair => pair.Second.Summary.From < pair.First.Summary.To);
            gauges.AddRange(overlap ? named.Select(gauge => new List<GaugeRain> { gauge }) : [periods]);
            if (periods.Count > 1)
            {
                problems.Warn(
                    new Place(periods[1].Summary.File),
                    $"{Problem.Quote(named.Key)} is also in {periods[0].Summary.File}. "
                        + (
                            overlap
                                ? "The periods overlap, so each is a gauge, named after its file."
                                : "The periods are joined into one gauge."
                        ),
                    ""
                );
            }
        }

        return gauges;
    }

    private static GaugeSummary Summarise(List<GaugeRain> periods) =>
        periods
            .Select(period => period.Summary)
            .Aggregate(
                (earlier, later) =>
                    earlier with
                    {
                        To = later.To,
                        Interval = earlier.Interval > later.Interval ? earlier.Interval : later.Interval,
                        Gaps =
                        [
                            .. earlier.Gaps,
                            .. earlier.To < later.From ? [new RainGap(earlier.To, later.From)] : Array.Empty<RainGap>(),
                            .. later.Gaps,
                        ],
                    }
            );

    private static GaugeSummary[] NameApart(GaugeSummary[] gauges)
    {
        ILookup<string, GaugeSummary> byName = gauges.ToLookup(gauge => gauge.Name, StringComparer.OrdinalIgnoreCase);
        HashSet<string> taken = new(
            byName.Where(name => name.Count() == 1).Select(name => name.Key),
            StringComparer.OrdinalIgnoreCase
        );
        foreach (ref GaugeSummary gauge in gauges.AsSpan())
        {
            if (byName[gauge.Name].Count() == 1)
                continue;
            string stem = Path.GetFileNameWithoutExtension(gauge.File);
            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
                name = $"{stem}-{copy}";
            gauge = gauge with { Name = name };
        }

        return gauges;
    }
}
