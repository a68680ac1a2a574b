namespace TankEdge.Analysis.Reports;

/// <summary>
/// Charts of rain, overflow and levels for runs on the same rain, with a close-up of a long run's worst storm.
/// </summary>
public static class CourseCharts
{
    private const int TanksShownMax = 48;
    private const double DayS = 86_400;
    private const double CloseUpAfterS = 7 * DayS;

    /// <param name="runs">
    /// Of several, the first is the baseline. Levels are drawn for it and for the other that spills least.
    /// </param>
    /// <param name="boundM3">The least possible overflow in the whole period.</param>
    public static IReadOnlyList<ReportBlock> Of(
        IReadOnlyList<(string Name, RunCourse Course)> runs,
        double? boundM3 = null
    )
    {
        RunCourse first = runs[0].Course;
        int steps = first.OverflowM3.Count;
        if (steps == 0)
            return [];
        int best = Enumerable
            .Range(1, runs.Count - 1)
            .DefaultIfEmpty(0)
            .MinBy(index => runs[index].Course.OverflowM3[^1]);
        // The best run gets the solid line.
        Run[] styled =
        [
            .. runs.Select(
                (run, index) =>
                    new Run(
                        run.Name,
                        run.Course,
                        index == best ? 1
                            : index > 0 && index < best ? index + 1
                            : index
                    )
            ),
        ];
        double[] rainMm = first.RainMm();
        List<ReportBlock> blocks =
        [
            new ReportHeading("The whole period", StartsPage: true),
            .. Charts(styled, rainMm, 0, steps, boundM3),
        ];
        bool spills = first.OverflowM3[^1] >= 1;
        if (steps * first.StepS <= CloseUpAfterS || !(spills || rainMm.Sum() > 0))
            return blocks;
        int day = (int)Math.Ceiling(DayS / first.StepS);
        double totalMm = 0;
        int worst = EndOfSteepest(spills ? first.OverflowM3 : [.. rainMm.Select(mm => totalMm += mm)], day);
        return
        [
            .. blocks,
            new ReportHeading("The worst storm", StartsPage: true),
            new ReportParagraph(
                $"The days around the 24 hours with the most {(spills ? $"overflow under {runs[0].Name}" : "rain")}."
            ),
            .. Charts(styled, rainMm, Math.Max(worst - (3 * day / 2), 0), Math.Min(worst + (3 * day / 2), steps), null),
        ];
    }

    private static int EndOfSteepest(List<double> totals, int steps) =>
        Enumerable.Range(0, totals.Count).MaxBy(end => totals[end] - (end >= steps ? totals[end - steps] : 0));

    private static IEnumerable<ReportBlock> Charts(Run[] runs, double[] rainMm, int start, int end, double? boundM3)
    {
        RunCourse first = runs[0].Course;
        DateTime from = first.StartOf(start);
        DateTime to = first.StartOf(end);
        yield return new ReportParagraph(
            $"{from:yyyy-MM-dd HH:mm} to {to:yyyy-MM-dd HH:mm} UTC. Each point is the peak of the time that it covers."
        );
        double fallenMm = rainMm[start..end].Sum();
        yield return fallenMm <= 0
            ? new ReportParagraph("No rain fell.")
            : new TimeChart(
                $"Rain, as the mean of the gauges: {fallenMm:N1} mm",
                "mm/h",
                from,
                to,
                [new Curve("rain", [.. rainMm[start..end].Select(mm => mm * 3600 / first.StepS)], 1)]
            )
            {
                IsFilled = true,
            };
        Curve Spilled(Run run)
        {
            double beforeM3 = start > 0 ? run.Course.OverflowM3[start - 1] : 0;
            double[] totalsM3 = [.. run.Course.OverflowM3[start..end].Select(totalM3 => totalM3 - beforeM3)];
            return new Curve($"{run.Name}: {totalsM3[^1]:N0} m³", totalsM3, run.Style);
        }

        Curve[] spilled = [.. runs.Select(Spilled)];
        yield return spilled.All(curve => curve.Values[^1] < 0.5)
            ? new ReportParagraph("Nothing overflowed.")
            : new TimeChart("Cumulative overflow", "m³", from, to, spilled)
            {
                Mark = boundM3 is { } leastM3 ? ($"perfect foresight, in all: {leastM3:N0} m³", leastM3) : null,
            };
        if (first.Tanks.Count > 0)
            yield return Levels([.. runs.Where(run => run.Style <= 1)], start, end);
    }

    private static ChartGrid Levels(Run[] runs, int start, int end)
    {
        RunCourse first = runs[0].Course;
        return new ChartGrid(
            first.Tanks.Count > TanksShownMax
                ? $"Levels of the {TanksShownMax} largest of {first.Tanks.Count} tanks"
                : "Levels",
            [
                .. first
                    .Tanks.Index()
                    .OrderByDescending(tank => tank.Item.Tank?.Storage.CapacityM3)
                    .Take(TanksShownMax)
                    .OrderBy(tank => tank.Index)
                    .Select(tank => new TimeChart(
                        $"{tank.Item.Id} ({tank.Item.Tank?.Storage.CapacityM3:N0} m³)",
                        "m",
                        first.StartOf(start),
                        first.StartOf(end),
                        [
                            .. runs.Select(run => new Curve(
                                run.Name,
                                [.. run.Course.PeakLevelsM[tank.Index][start..end]],
                                run.Style
                            )),
                        ]
                    )
                    {
                        Mark = ("full", tank.Item.Tank?.Storage.DepthM ?? 0),
                    }),
            ]
        );
    }

    private sealed record Run(string Name, RunCourse Course, int Style);
}
