using System.CommandLine;
using TankEdge.Analysis.Comparisons;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class CompareCommand
{
    private static readonly string[] Baselines = ["static", "constant-flow"];
    private static readonly string[] ByDefault = ["local-predictive", "equal-filling", "predictive"];

    public static Command Build(Terminal terminal)
    {
        Command command = new(
            "compare",
            "Run strategies side by side on the same rain, beside the baselines and the best possible."
        );
        RunOptions run = new(command, takesSwmm: true);
        Option<string> strategies = new("--strategies")
        {
            HelpName = "A,B",
            Description = $"Beside both baselines. By default {string.Join(',', ByDefault)}.",
        };
        command.Add(strategies);
        ReportOption reports = new(command);
        command.SetAction(parsed =>
        {
            string[] chosen =
            [
                .. (
                    parsed
                        .GetValue(strategies)
                        ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ?? []
                ).Concat(run.Scenarios.Chosen(parsed)),
            ];
            ProblemList problems = new();
            (string Name, RunSetup Setup)[] setups = [];
            (RunSetup setup, PendingReport? report) = reports.Read(parsed, () =>
            {
                RunSetup written = run.Read(parsed, problems, run.Scenarios.ReadAsWritten(parsed, problems));
                setups =
                [
                    .. (written.Swmm is null ? Baselines : Baselines.Prepend(Strategy.AsModelled))
                        .Concat(chosen.Length > 0 ? chosen : ByDefault)
                        .Select(name => name.ToLowerInvariant())
                        .Distinct()
                        .Select(name =>
                            (
                                name,
                                written with
                                {
                                    Scenario = run.Scenarios.Under(name, written.Scenario, parsed, problems),
                                }
                            )
                        ),
                ];
                return written;
            });
            RunCourse[]? courses = report is null ? null : [.. setups.Select(each => new RunCourse(each.Setup))];
            terminal.PrintWarnings(problems);
            Comparison comparison = terminal.WithProgress($"{setups.Length} strategies and the bound", progress =>
                Comparison.Run(setups, progress, courses)
            );
            if (run.WantsJson(parsed))
                terminal.PrintJson(ComparisonPrinter.ToJson(setup, comparison));
            else
                ComparisonPrinter.Print(terminal, setup, comparison);
            if (report is not null && courses is not null)
                ComparisonPrinter.Report(report, setup, comparison, courses);
        });
        return command;
    }
}
