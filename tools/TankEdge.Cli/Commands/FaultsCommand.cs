using System.CommandLine;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Hosting;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class FaultsCommand
{
    private const int RunsByDefault = 20;
    private const int ViolationsShown = 10;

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
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            Scenario scenario = scenarios.Read(parsed, problems);
            if (scenarios.NoLink(parsed))
            {
                throw new InputException(
                    new Place("--no-link"),
                    "The faults decide when the link is down.",
                    "Leave the option out."
                );
            }

            terminal.PrintWarnings(problems);
            (long first, int count) = (parsed.GetValue(seed) ?? 1, (int)(parsed.GetValue(runs) ?? RunsByDefault));
            if (parsed.GetValue(survey))
            {
                IReadOnlyList<FaultEffect> effects = terminal.WithProgress("Each kind of fault", progress =>
                    FaultSurvey.Run(scenario, first, count, progress)
                );
                if (parsed.GetValue(json))
                    terminal.PrintJson(new { Effects = effects });
                else
                    Print(terminal, effects);
                return ExitStatus.Done;
            }

            CampaignResult result = terminal.WithProgress($"{count} days", progress =>
                FaultCampaign.Run(scenario, first, count, progress)
            );
            if (parsed.GetValue(json))
                terminal.PrintJson(result);
            else
                Print(terminal, result);
            return result.Violations.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static void Print(Terminal terminal, CampaignResult result)
    {
        foreach (Violation violation in result.Violations.Take(ViolationsShown))
        {
            terminal.Output.WriteLine(
                $"Seed {violation.Seed} breaks promise {(int)violation.Promise} ({Names.Of(violation.Promise)}) {violation.Time} {violation.Tank}: {violation.What}"
            );
            foreach (string line in violation.Timeline)
                terminal.Output.WriteLine($"    {line}");
            terminal.Output.WriteLine($"    To see it again: --seed {violation.Seed} --runs 1");
        }

        AloneResult alone = result.Alone;
        terminal.Output.WriteLine(
            $"Without a link, {alone.Days} days spill {alone.OverflowM3:N0} m³, and under fixed throttles {alone.StaticOverflowM3:N0} m³. Of {alone.StormsCompared} single storms, {alone.StormsWorse} spill more without it."
        );
        terminal.Output.WriteLine(
            $"{result.Runs:N0} runs, {result.FaultsInjected:N0} faults of {result.Faults.Count} kinds, {result.Violations.Count:N0} violations."
        );
    }

    private static void Print(Terminal terminal, IReadOnlyList<FaultEffect> effects)
    {
        Table table = Terminal.NewTable(
            "Fault",
            "Extra overflow m³",
            "Share",
            "Worst m³",
            "Noticed",
            "After min",
            "Alarm"
        );
        foreach (FaultEffect effect in effects)
        {
            table.AddRow(
                Terminal.Cells(
                    effect.Fault,
                    $"{effect.ExtraOverflowM3:N0}",
                    $"{effect.ExtraOverflow:P1}",
                    $"{effect.WorstExtraOverflowM3:N0}",
                    $"{effect.Noticed} of {effect.Runs}",
                    $"{effect.AlarmAfterS / 60:0}",
                    effect.Alarm ?? ""
                )
            );
        }

        terminal.Screen().Write(table);
    }
}
