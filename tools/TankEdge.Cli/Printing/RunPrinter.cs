using System.Text.Json;
using System.Text.Json.Nodes;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Commands;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Printing;

/// <summary>Prints the outcome of a run, to the terminal or as a report.</summary>
internal static class RunPrinter
{
    public static JsonObject ToJson(RunSetup setup, RunResult result)
    {
        JsonObject json = JsonSerializer.SerializeToNode(result, Terminal.Json)?.AsObject() ?? [];
        json.Insert(0, "scenario", setup.Scenario.Network.Id);
        json.Insert(1, "strategy", Strategy.NameOf(setup.Scenario));
        json.Insert(2, "seed", setup.Seed);
        return json;
    }

    public static void Print(Terminal terminal, RunSetup setup, RunResult result)
    {
        terminal.Output.WriteLine(
            $"{TitleOf(setup)}, {result.From:yyyy-MM-dd HH:mm} to {result.To:yyyy-MM-dd HH:mm} UTC"
        );
        terminal.Print([Locations(result), .. Details(result)]);
        if (result.FallbackSteps > 0)
            terminal.Errors.WriteLine($"warning: {Fallback(result)}");
    }

    /// <param name="caveats">What the reader must know about this run, in sentences.</param>
    public static void Report(
        PendingReport report,
        RunSetup setup,
        RunResult result,
        RunCourse course,
        params string[] caveats
    )
    {
        (string worstId, LocationResult worst) = result.Locations.MaxBy(location => location.Value.OverflowM3);
        string headline =
            result.OverflowM3 < 0.5
                ? $"Nothing overflowed, of {result.InflowM3:N0} m³ of inflow."
                : $"{result.OverflowM3:N0} m³ overflowed, {result.OverflowM3 / result.InflowM3:P1} of the inflow. "
                    + $"The most was at {worstId}: {worst.OverflowM3:N0} m³.";
        report.Write(
            TitleOf(setup),
            [
                new ReportParagraph(
                    $"A simulation of {result.From:yyyy-MM-dd HH:mm} to {result.To:yyyy-MM-dd HH:mm} UTC."
                ),
                new ReportParagraph(headline, IsHeadline: true),
                .. caveats
                    .Concat(result.FallbackSteps > 0 ? [Fallback(result)] : [])
                    .Select(caveat => new ReportParagraph(caveat)),
                Locations(result),
                .. Details(result),
                .. CourseCharts.Of([(Strategy.NameOf(setup.Scenario), course)]),
            ]
        );
    }

    public static string Fallback(RunResult result) =>
        $"The planner failed at {result.FallbackSteps} steps, and equal-filling stood in.";

    public static IEnumerable<ReportTable> Goals(RunResult result, string title) =>
        result.Decisions?.Select(subject => new ReportTable(
            $"{title}: the {subject.Key}",
            [$"Goal of the {subject.Key}", $"Mean satisfaction in {subject.Value.Decisions:N0} decisions"],
            [
                .. subject
                    .Value.Goals.Append(new("all that are pursued", subject.Value.Satisfaction))
                    .Select(goal => (string[])[goal.Key, $"{goal.Value:0.00}"]),
            ]
        )
        {
            Note = "Satisfaction runs from 0, not met, to 1, fully met.",
        })
        ?? [];

    private static string TitleOf(RunSetup setup) =>
        $"{setup.Scenario.Network.Id} under "
        + $"{Strategy.NameOf(setup.Scenario)}{(setup.NoLink ? ", without its link" : "")}";

    private static ReportTable Locations(RunResult result) =>
        new(
            "Overflow by location",
            [
                "Location",
                "Spills to",
                "Overflow m³",
                "Hours",
                "Spills",
                "Days",
                "Valve moves",
                "Pump starts",
                "Shut h",
                "Permit broken h",
            ],
            [
                .. result.Locations.Select(at =>
                    (string[])
                        [
                            at.Key,
                            at.Value.SpillsTo,
                            $"{at.Value.OverflowM3:N0}",
                            $"{at.Value.OverflowHours:N1}",
                            $"{at.Value.Spills:N0}",
                            $"{at.Value.SpillDays:N0}",
                            $"{at.Value.ValveMoves:N0}",
                            $"{at.Value.PumpStarts:N0}",
                            $"{at.Value.ShutHours:N1}",
                            $"{at.Value.PermitBrokenHours:N1}",
                        ]
                ),
            ]
        )
        {
            Note =
                "Spills are counted by the 12/24 method, and days are calendar days with overflow. "
                + "Shut is the time with the outlet under 1 % open on water.",
        };

    private static IEnumerable<ReportBlock> Details(RunResult result) =>
        [
            new ReportParagraph(
                $"Overflow {result.OverflowM3:N0} m³ of {result.InflowM3:N0} m³ inflow. "
                    + $"Water balance error {result.WaterBalanceError:0.0e0}."
            ),
            .. result.Quality is { } quality ? QualityPrinter.Blocks(quality) : [],
            .. Goals(result, "Goals"),
        ];
}
