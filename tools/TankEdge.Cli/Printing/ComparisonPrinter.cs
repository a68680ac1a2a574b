using Spectre.Console;
using TankEdge.Analysis.Comparisons;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Cli.Printing;

/// <summary>Prints strategies side by side: in total, by location and by storm.</summary>
internal static class ComparisonPrinter
{
    private const int EventsShownMax = 15;

    public static object ToJson(RunSetup setup, Comparison comparison) =>
        new
        {
            Scenario = setup.Scenario.Network.Id,
            setup.Seed,
            setup.Weather.From,
            setup.Weather.To,
            comparison.BoundM3,
            comparison.Strategies,
            comparison.Events,
        };

    public static void Print(Terminal terminal, RunSetup setup, Comparison comparison)
    {
        terminal.Output.WriteLine(
            $"{setup.Scenario.Network.Id}, {setup.Weather.From:yyyy-MM-dd HH:mm} to {setup.Weather.To:yyyy-MM-dd HH:mm} UTC"
        );
        string[] names = [.. comparison.Strategies.Keys];
        Table places = Terminal.NewTable(["Overflow m³ at", .. names]);
        foreach (string id in comparison.Strategies[names[0]].Locations.Keys)
        {
            places.AddRow(
                Terminal.Cells([
                    id,
                    .. comparison.Strategies.Values.Select(run => $"{run.Locations[id].OverflowM3:N0}"),
                ])
            );
        }

        Table storms = Terminal.NewTable(["Storm from", "Rain mm", .. names]);
        foreach (
            EventResult storm in comparison
                .Events.OrderByDescending(storm => storm.OverflowM3.Values.Max())
                .Take(EventsShownMax)
                .OrderBy(storm => storm.From)
        )
        {
            storms.AddRow(
                Terminal.Cells([
                    $"{storm.From:yyyy-MM-dd HH:mm}",
                    $"{storm.RainMm:0.0}",
                    .. names.Select(name => $"{storm.OverflowM3[name]:N0}"),
                ])
            );
        }

        terminal
            .Screen()
            .Write(
                new Rows(
                    comparison.Events.Count > 1 ? [Totals(comparison), places, storms] : [Totals(comparison), places]
                )
            );
        List<(string, QualityResult)> qualities = [];
        foreach ((string name, RunResult run) in comparison.Strategies)
            qualities.AddRange(run.Quality is { } quality ? [(name, quality)] : []);
        if (qualities.Count > 0)
            terminal.Screen().Write(QualityPrinter.SideBySide(qualities));
        if (comparison.Events.Count > EventsShownMax)
        {
            terminal.Output.WriteLine(
                $"These are the {EventsShownMax} largest of {comparison.Events.Count} storms that spill; --json lists all."
            );
        }
    }

    private static Table Totals(Comparison comparison)
    {
        double staticM3 = comparison.Strategies.Values.First().OverflowM3;
        string Change(double overflowM3) =>
            staticM3 >= 1 ? $"{((overflowM3 / staticM3) - 1) * 100:+0.0;-0.0;0.0} %" : "";
        Table table = Terminal.NewTable(
            "Strategy",
            "Overflow m³",
            "Against static",
            "Left to win m³",
            "Valve moves",
            "Pump starts"
        );
        foreach ((string name, RunResult run) in comparison.Strategies)
        {
            table.AddRow(
                Terminal.Cells(
                    name,
                    $"{run.OverflowM3:N0}",
                    Change(run.OverflowM3),
                    $"{run.OverflowM3 - comparison.BoundM3:N0}",
                    $"{run.ValveMoves:N0}",
                    $"{run.PumpStarts:N0}"
                )
            );
        }

        if (comparison.BoundM3 is { } boundM3)
            table.AddRow(Terminal.Cells("perfect foresight", $"{boundM3:N0}", Change(boundM3), "", "", ""));
        return table;
    }
}
