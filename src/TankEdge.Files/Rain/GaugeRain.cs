using System.Runtime.InteropServices;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>One gauge's checked rain: millimetres against the UTC starts of their intervals.</summary>
internal sealed record GaugeRain(GaugeSummary Summary, List<DateTime> Starts, List<double> DepthsMm)
{
    // Above the world's records for a minute (38 mm) and for a day (1,825 mm): Jennings's envelope, with a margin.
    private const double RecordMmInAnHour = 450;

    /// <summary>Settles the times, the interval and the unit, and reports the gaps.</summary>
    /// <exception cref="InputException">With the faults.</exception>
    public static GaugeRain[] From(RawRain raw, RainSource source)
    {
        TimedRows rows = raw.Rows;
        RainLayout layout = raw.Layout;
        ProblemList problems = source.Problems;
        // The same rain twice may be an hour that the clocks repeated, and dropping it would lose water.
        rows.Settle(source.Options.TimeZone, value => value is not > 0, problems);
        RainUnit[] units = [.. raw.Units.Select(unit => FindUnit(unit ?? layout.Unit, raw, source))];
        TimeSpan interval = FindInterval(raw, source);
        problems.ThrowIfErrors();
        if ((layout.Stamp ?? source.Options.Stamp) == RainStamp.End)
        {
            foreach (ref DateTime time in CollectionsMarshal.AsSpan(rows.Times))
                time -= interval;
        }

        bool listsAll =
            layout.AbsentRows == AbsentRows.Missing
            || (layout.AbsentRows == AbsentRows.Either && ListsDryRows(rows, interval));
        var gauges = new GaugeRain[raw.Gauges.Length];
        foreach ((int index, List<double> values) in rows.Columns.Index())
        {
            List<RainGap> gaps = FindGaps(raw, index, interval, listsAll, problems);
            ToMillimetres(rows, values, units[index].MmIn(interval), interval, problems);
            gauges[index] = new GaugeRain(
                new GaugeSummary(
                    raw.Gauges[index],
                    source.File.Name,
                    layout.Format,
                    units[index].Name,
                    interval,
                    rows.Times[0],
                    rows.Times[^1] + interval,
                    gaps
                ),
                rows.Times,
                values
            );
        }

        problems.ThrowIfErrors();
        return gauges;
    }

    public static long CommonStep(long first, long second) => second == 0 ? first : CommonStep(second, first % second);

    private static RainUnit FindUnit(RainUnit? inFile, RawRain raw, RainSource source)
    {
        RainUnit? stated = source.Options.Unit;
        if (inFile is not null && stated is not null && inFile != stated)
        {
            source.Problems.Warn(
                source.PlaceOf(0),
                $"The file says that it is in {inFile.Name}, so --unit does not apply to it.",
                ""
            );
        }

        if ((inFile ?? stated) is null)
        {
            string intervalHint = raw.Layout.Interval is null
                ? ", and --interval MINUTES if dry rows are left out"
                : "";
            source.Problems.Error(
                raw.Rows.PlaceOf(0),
                $"This {raw.Layout.Format} file does not say its unit.",
                $"Add --unit with one of {RainUnit.Examples}{intervalHint}."
            );
        }

        return inFile ?? stated ?? RainUnit.Millimetres;
    }

    private static TimeSpan FindInterval(RawRain raw, RainSource source)
    {
        TimedRows rows = raw.Rows;
        ProblemList problems = source.Problems;
        TimeSpan? stated = raw.Layout.Interval ?? source.Options.Interval;
        if (source.Options.Interval is { } option && option != stated)
        {
            problems.Warn(
                source.PlaceOf(0),
                $"The file's interval is {stated?.TotalMinutes} minutes, so --interval does not apply to it.",
                ""
            );
        }

        long commonTicks = 0;
        long shortestTicks = long.MaxValue;
        for (int row = 1; row < rows.Times.Count && problems.ErrorCount < ProblemList.ListedMax; row++)
        {
            TimeSpan step = rows.Times[row] - rows.Times[row - 1];
            if (step < stated)
            {
                problems.Error(
                    rows.PlaceOf(row),
                    $"This row is less than one interval after line {rows.Lines[row - 1]}.",
                    raw.Layout.Interval is null ? "Correct --interval." : "Correct its time."
                );
            }

            commonTicks = CommonStep(step.Ticks, commonTicks);
            shortestTicks = Math.Min(shortestTicks, step.Ticks);
        }

        TimeSpan common = new(commonTicks);
        if (stated is null && rows.Times.Count == 1)
        {
            problems.Error(
                rows.PlaceOf(0),
                "One row does not show the interval.",
                "Add --interval MINUTES, or a dry row after it."
            );
        }
        else if (stated is null && commonTicks < shortestTicks && commonTicks % TimeSpan.TicksPerMinute != 0)
        {
            problems.Warn(
                rows.PlaceOf(0),
                $"The times are uneven, so each row's rain is taken to fall within {common.TotalSeconds} s.",
                "If that is wrong, add --interval MINUTES."
            );
        }

        return stated ?? common;
    }

    private static bool ListsDryRows(TimedRows rows, TimeSpan interval)
    {
        int dry = Enumerable
            .Range(0, rows.Times.Count)
            .Count(row => rows.Columns.All(column => column[row] is not > 0));
        return dry >= 10
            && 2 * dry > rows.Times.Count
            && 2 * rows.Times.Count > (rows.Times[^1] - rows.Times[0]) / interval;
    }

    private static List<RainGap> FindGaps(
        RawRain raw,
        int gauge,
        TimeSpan interval,
        bool listsAll,
        ProblemList problems
    )
    {
        List<DateTime> starts = raw.Rows.Times;
        List<double> values = raw.Rows.Columns[gauge];
        List<RainGap> gaps = [];
        int firstRow = 0;
        for (int row = 0; row < starts.Count; row++)
        {
            bool followsHole = listsAll && row > 0 && starts[row] - starts[row - 1] > interval;
            DateTime from = followsHole ? starts[row - 1] + interval : starts[row];
            DateTime to = double.IsNaN(values[row]) ? starts[row] + interval : starts[row];
            if (from == to)
                continue;
            firstRow = gaps.Count == 0 ? row : firstRow;
            if (gaps.Count > 0 && gaps[^1].To == from)
                gaps[^1] = gaps[^1] with { To = to };
            else
                gaps.Add(new RainGap(from, to));
        }

        if (gaps.Count > 0)
        {
            RainGap longest = gaps.MaxBy(gap => gap.To - gap.From);
            problems.Warn(
                raw.Rows.PlaceOf(firstRow),
                $"{Problem.Quote(raw.Gauges[gauge])} is missing for "
                    + $"{gaps.Sum(gap => (gap.To - gap.From).TotalHours):0.##} hours in {gaps.Count} "
                    + $"{(gaps.Count == 1 ? "gap" : "gaps")}, "
                    + $"the first here and the longest from {longest.From:s} to {longest.To:s}. Gaps count as dry.",
                "Fill them in if it rained."
            );
        }

        return gaps;
    }

    private static void ToMillimetres(
        TimedRows rows,
        List<double> values,
        double mmPerUnit,
        TimeSpan interval,
        ProblemList problems
    )
    {
        double limitMm = RecordMmInAnHour * Math.Sqrt(interval.TotalHours);
        int rises = 0;
        int falls = 0;
        for (int row = 0; row < values.Count && problems.ErrorCount < ProblemList.ListedMax; row++)
        {
            values[row] = double.IsNaN(values[row]) ? 0 : values[row] * mmPerUnit;
            rises += row > 0 && values[row] > values[row - 1] ? 1 : 0;
            falls += row > 0 && values[row] < values[row - 1] ? 1 : 0;
            if (values[row] > limitMm)
            {
                problems.Error(
                    rows.PlaceOf(row),
                    $"More than {limitMm:0} mm in {interval.TotalMinutes:0.##} minutes is beyond any rain on record.",
                    "Give the rain of each interval, not a running total; check --unit, --interval and --missing."
                );
            }
        }

        if (rises >= 10 && rises > 10 * falls)
        {
            problems.Warn(
                rows.PlaceOf(0),
                "The values hardly ever fall, as in a running total.",
                "Give the rain of each interval."
            );
        }
    }
}
