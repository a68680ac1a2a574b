using System.CommandLine;
using System.Globalization;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Control.Fuzzy;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Cli.Commands;

internal static class FuzzyCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE") { Description = "An IEC 61131-7 (FCL) file." };
        Option<string[]> inputs = new("--input")
        {
            HelpName = "NAME=VALUE",
            Description = "One for each input.",
            AllowMultipleArgumentsPerToken = true,
        };
        Option<bool> json = Options.Json();
        Command command = new("fuzzy", "Evaluate a fuzzy controller, and show which rules fired and how strongly.")
        {
            file,
            inputs,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            var source = SourceFile.Read(parsed.GetRequiredValue(file));
            FuzzySystem system = FuzzySystem.Parse(source.Text, new Place(source.Name, 1, 1), problems)
                ?? throw new InputException(problems.All);
            FuzzyEvaluator evaluator = new(system);
            evaluator.Evaluate(ReadInputs(system, parsed.GetValue(inputs) ?? [], problems));
            terminal.PrintWarnings(problems);
            Print(terminal, system, evaluator, parsed.GetValue(json));
        });
        return command;
    }

    private static double[] ReadInputs(FuzzySystem system, string[] assignments, ProblemList problems)
    {
        Place option = new("--input");
        Dictionary<string, double> given = new(StringComparer.OrdinalIgnoreCase);
        foreach (string assignment in assignments)
        {
            (string name, string text) = assignment.Split('=', 2, StringSplitOptions.TrimEntries)
                is [var left, var right]
                ? (left, right)
                : (assignment, "");
            if (
                !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                || !double.IsFinite(value)
            )
            {
                problems.Error(option, $"{Problem.Quote(assignment)} gives no finite number.", "Write NAME=0.5.");
            }

            if (!system.Inputs.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                problems.Error(
                    option,
                    $"The controller has no input {Problem.Quote(name)}.",
                    Spelling.Suggest(name, system.Inputs)
                );
            }
            else if (!given.TryAdd(name, value))
            {
                problems.Error(option, $"{Problem.Quote(name)} is given twice.", "Keep one.");
            }
        }

        foreach (string name in system.Inputs.Where(name => !given.ContainsKey(name)))
            problems.Error(option, $"The input '{name}' has no value.", $"Add --input {name}=VALUE.");
        problems.ThrowIfErrors();
        return [.. system.Inputs.Select(name => given[name])];
    }

    private static void Print(Terminal terminal, FuzzySystem system, FuzzyEvaluator evaluator, bool wantsJson)
    {
        var outputs = system
            .Outputs.Index()
            .ToDictionary(output => output.Item, output => evaluator.Output(output.Index).OrNull());
        var rules = system
            .RuleTexts.Zip(evaluator.Strengths.ToArray(), (rule, strength) => new
                {
                    rule.Name,
                    rule.Text,
                    Strength = strength,
                })
            .ToArray();
        if (wantsJson)
        {
            terminal.PrintJson(new { Outputs = outputs, Rules = rules });
            return;
        }

        Table table = Terminal.NewTable("Rule", "Strength").AddColumn("Text");
        foreach (var rule in rules)
            table.AddRow(Terminal.Cells(rule.Name, rule.Strength > 0 ? $"{rule.Strength:0.000}" : "-", rule.Text));
        terminal.Screen().Write(table);
        foreach ((string name, double? value) in outputs)
        {
            terminal.Output.WriteLine(
                $"{name} = {(value is null ? "unknown: no rule fired, and there is no DEFAULT" : $"{value:0.######}")}"
            );
        }
    }
}
