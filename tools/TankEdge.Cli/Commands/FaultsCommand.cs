using System.CommandLine;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Hosting;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class FaultsCommand
{
    private const int RunsByDefault = 20;

    public static Command Build(Terminal terminal)
    {
        Command command = new(
            "faults",
            "Run days of storm under seeded faults, and check every promise at every cycle."
        );
        ScenarioOptions scenarios = new(command);
        Option<long?> seed = Options.Whole(
            "--seed",
            "N",
            "The first run's seed; each later run has the next. By default 1.",
            -(1L << 53),
            1L << 53
        );
        Option<long?> runs = Options.Whole("--runs", "R", $"By default {RunsByDefault}.", 1, 10_000_000);
        Option<bool> survey = new("--survey")
        {
            Description =
                "Instead, try each kind of fault alone in R storms: its extra overflow, and the time until an alarm.",
        };
        Option<bool> json = Options.Json();
        foreach (Option option in (Option[])[seed, runs, survey, json])
            command.Add(option);
        ReportOption reports = new(command);
        command.SetAction(parsed =>
        {
            long first = parsed.GetValue(seed) ?? 1;
            int count = (int)(parsed.GetValue(runs) ?? RunsByDefault);
            Scenario? read = null;
            if (scenarios.NoLink(parsed))
            {
                throw new InputException(
                    new Place("--no-link"),
                    "The faults decide when the link is down.",
                    "Leave the option out."
                );
            }

            ProblemList problems = new();
            (RunSetup day, PendingReport? report) = reports.Read(parsed, () =>
                FaultCampaign.DayOf(read = scenarios.Read(parsed, problems), first)
            );
            Scenario scenario = read ?? day.Scenario;
            terminal.PrintWarnings(problems);
            CampaignResult? result = parsed.GetValue(survey)
                ? null
                : terminal.WithProgress($"{count} days", progress =>
                    FaultCampaign.Run(scenario, first, count, progress)
                );
            IReadOnlyList<FaultEffect> effects = result is null
                ? terminal.WithProgress("Each kind of fault", progress =>
                    FaultSurvey.Run(scenario, first, count, progress)
                )
                : [];
            ReportBlock[] blocks = result is null ? FaultPrinter.Of(effects) : [.. FaultPrinter.Of(result)];
            if (parsed.GetValue(json))
                terminal.PrintJson<object>((object?)result ?? new { Effects = effects });
            else
                terminal.Print(blocks);
            report?.Write(
                $"{scenario.Network.Id} under faults",
                [
                    .. blocks,
                    .. result is null
                        ? []
                        : FaultPrinter.DayOf(scenario, result.Violations is [var broken, ..] ? broken.Seed : first),
                ]
            );
            return result?.Violations.Count > 0 ? ExitStatus.Failed : ExitStatus.Done;
        });
        return command;
    }
}
