using System.Globalization;
using TankEdge.Analysis.Comparisons;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Commands;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Cli.Printing;

/// <summary>Prints strategies side by side: in total, by location and by storm.</summary>
internal static class ComparisonPrinter
{
    private const int EventsShownMax = 15;
    private const string Bound = "perfect foresight";

    public static object ToJson(RunSetup setup, Comparison comparison) =>
        new
        {
            Scenario = setup.Scenario.Network.Id,
            setup.Seed,
            setup.Weather.From,
            setup.Weather.To,
            comparison.BoundM3,
            comparison.BoundCodKg,
            comparison.Strategies,
            comparison.Events,
            WorseThanStatic = comparison.WorseLocations(),
        };

    public static void Print(Terminal terminal, RunSetup setup, Comparison comparison)
    {
        terminal.Output.WriteLine(
            $"{setup.Scenario.Network.Id}, "
                + $"{setup.Weather.From:yyyy-MM-dd HH:mm} to {setup.Weather.To:yyyy-MM-dd HH:mm} UTC"
        );
        terminal.Print([Totals(comparison, setup), .. Details(comparison)]);
    }

    /// <param name="courses">In the order of the strategies.</param>
    public static void Report(
        PendingReport report,
        RunSetup setup,
        Comparison comparison,
        IEnumerable<RunCourse> courses
    )
    {
        List<(string, double)> bars = [.. comparison.Strategies.Select(run => (run.Key, run.Value.OverflowM3))];
        if (comparison.BoundM3 is { } boundM3)
            bars.Add((Bound, boundM3));
        report.Write(
            $"{setup.Scenario.Network.Id}: strategies compared{(setup.NoLink ? ", without the link" : "")}",
            [
                new ReportParagraph(
                    $"Simulations of {setup.Weather.From:yyyy-MM-dd HH:mm} to {setup.Weather.To:yyyy-MM-dd HH:mm} UTC, "
                        + "all on the same rain."
                ),
                new ReportParagraph(
                    Headline(comparison, setup.Scenario.HasModel ? "the model's own controls" : "static throttles"),
                    IsHeadline: true
                ),
                .. comparison
                    .Strategies.Where(run => run.Value.FallbackSteps > 0)
                    .Select(run => new ReportParagraph($"{run.Key}: {RunPrinter.Fallback(run.Value)}")),
                new BarChart("Overflow", "m³", bars),
                Totals(comparison, setup),
                .. Details(comparison),
                .. comparison.Strategies.SelectMany(run => RunPrinter.Goals(run.Value, $"Goals under {run.Key}")),
                .. CourseCharts.Of([.. comparison.Strategies.Keys.Zip(courses)], comparison.BoundM3),
            ]
        );
    }

    private static string Headline(Comparison comparison, string today)
    {
        double staticM3 = comparison.Strategies.Values.First().OverflowM3;
        (string name, RunResult best) = comparison.Strategies.MinBy(run => run.Value.OverflowM3);
        string bound = comparison.BoundM3 is { } boundM3 ? $" With {Bound}, {boundM3:N0} m³ would spill." : "";
        return staticM3 < 0.5 ? $"Nothing overflows under {today}, so there is nothing to win in this period."
            : staticM3 - best.OverflowM3 < 0.5 ? $"No strategy spills less than {today}, at {staticM3:N0} m³.{bound}"
            : $"The least overflow is under {name}: {best.OverflowM3:N0} m³, which is "
                + $"{1 - (best.OverflowM3 / staticM3):P1} less than the {staticM3:N0} m³ of {today}.{bound}";
    }

    private static IEnumerable<ReportBlock> Details(Comparison comparison)
    {
        string[] names = [.. comparison.Strategies.Keys];
        foreach (ReportBlock block in ByLocation(comparison))
            yield return block;
        if (comparison.Events.Count > 1)
        {
            yield return new ReportTable(
                "Overflow by storm, in m³",
                ["Storm from", "Rain mm", .. names],
                [
                    .. comparison
                        .Events.OrderByDescending(storm => storm.OverflowM3.Values.Max())
                        .Take(EventsShownMax)
                        .OrderBy(storm => storm.From)
                        .Select(storm =>
                            (string[])
                                [
                                    $"{storm.From:yyyy-MM-dd HH:mm}",
                                    $"{storm.RainMm:0.0}",
                                    .. names.Select(name => $"{storm.OverflowM3[name]:N0}"),
                                ]
                        ),
                ]
            )
            {
                Note = "A storm is rain that follows two dry days.",
            };
        }

        if (comparison.Events.Count > EventsShownMax)
        {
            yield return new ReportParagraph(
                $"These are the {EventsShownMax} largest of {comparison.Events.Count} storms that spill; "
                    + "--json lists all."
            );
        }

        List<(string, QualityResult)> qualities = [];
        foreach ((string name, RunResult run) in comparison.Strategies)
            qualities.AddRange(run.Quality is { } quality ? [(name, quality)] : []);
        if (qualities.Count > 0)
            yield return QualityPrinter.SideBySide(qualities);
        if (comparison.BoundCodKg is { } codKg)
            yield return new ReportParagraph($"With {Bound}, at least {codKg:N0} kg of COD would spill.");
    }

    private static IEnumerable<ReportBlock> ByLocation(Comparison comparison)
    {
        IReadOnlyDictionary<string, LocationResult> today = comparison.Strategies[comparison.Baseline].Locations;
        string Cell(LocationMeasure measure, string id, LocationResult at) =>
            (measure.IsWorse(at, today[id]) ? "* " : "")
            + measure.Of(at)?.ToString($"N{measure.Decimals}", CultureInfo.CurrentCulture);

        foreach (LocationMeasure measure in LocationMeasure.All)
        {
            string[][] rows =
            [
                .. today
                    .Keys.Where(id => measure.Of(today[id]) is not null)
                    .Select(id =>
                        (string[])
                            [id, .. comparison.Strategies.Values.Select(run => Cell(measure, id, run.Locations[id]))]
                    ),
            ];
            if (rows.Length > 0)
                yield return new ReportTable(measure.Title, [measure.Heading, .. comparison.Strategies.Keys], rows);
        }

        string[] worse =
        [
            .. comparison
                .WorseLocations()
                .Where(run => run.Value.Count > 0)
                .Select(run => $"{run.Key} at {string.Join(", ", run.Value.Keys)}"),
        ];
        yield return new ReportParagraph(
            worse.Length == 0
                ? $"No location does worse than under {comparison.Baseline}."
                : $"* Worse than under {comparison.Baseline}, by more than 1 %: {string.Join("; ", worse)}."
        );
    }

    private static ReportTable Totals(Comparison comparison, RunSetup setup)
    {
        double staticM3 = comparison.Strategies.Values.First().OverflowM3;
        string Change(double overflowM3) =>
            staticM3 >= 1 ? $"{((overflowM3 / staticM3) - 1) * 100:+0.0;-0.0;0.0} %" : "";
        List<string[]> rows = [];
        foreach ((string name, RunResult run) in comparison.Strategies)
        {
            rows.Add([
                name,
                $"{run.OverflowM3:N0}",
                Change(run.OverflowM3),
                $"{run.OverflowM3 - comparison.BoundM3:N0}",
                $"{run.ValveMoves:N0}",
                $"{run.PumpStarts:N0}",
            ]);
        }

        if (comparison.BoundM3 is { } boundM3)
            rows.Add([Bound, $"{boundM3:N0}", Change(boundM3), "", "", ""]);
        return new ReportTable(
            "Strategies",
            ["Strategy", "Overflow m³", "Against static", "Left to win m³", "Valve moves", "Pump starts"],
            rows
        )
        {
            Note =
                comparison.BoundM3 is null ? null
                : setup.Scenario.HasModel
                    ? "Perfect foresight is only an estimate here, from the controllers' network. "
                        + "It can lie far too low."
                : "Perfect foresight is the least overflow that a controller which knew all the rain could reach. "
                    + "The gap to it is left to win.",
        };
    }
}
