using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Simulation.Acceptance;

namespace TankEdge.Cli.Commands;

internal static class AcceptCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string[]> paths = new("SCRIPT")
        {
            Description = $"A script, or a folder with scripts ({AcceptanceScript.Extension}).",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string?> junit = new("--junit") { Description = "Write the results as JUnit XML.", HelpName = "FILE" };
        Option<bool> json = Options.Json();
        Command command = new(
            "accept",
            "Run acceptance scripts: timelines of faults and expectations, on virtual time."
        )
        {
            paths,
            junit,
            json,
        };
        command.SetAction(parsed =>
        {
            List<AcceptanceScript> scripts = ReadAll(parsed.GetRequiredValue(paths), terminal);
            string? report = parsed.GetValue(junit);
            if (report is not null)
            {
                if (
                    report.EndsWith(AcceptanceScript.Extension, StringComparison.OrdinalIgnoreCase)
                    || scripts.Exists(script => script.Name == report)
                )
                {
                    throw new InputException(
                        new Place(report),
                        "The results would replace a script.",
                        "Name another file, such as results.xml."
                    );
                }

                OutputFile.Check(report);
            }

            List<ScriptResult> results = [];
            foreach (AcceptanceScript script in scripts)
            {
                results.Add(script.Run());
                if (!parsed.GetValue(json))
                    AcceptancePrinter.Print(terminal.Output, results[^1]);
            }

            if (report is not null)
                OutputFile.Write(report, output => AcceptancePrinter.WriteJUnit(output, results));
            int passed = results.Count(result => result.Passed);
            if (parsed.GetValue(json))
                terminal.PrintJson(new { Passed = passed == results.Count, Scripts = results });
            else
                terminal.Output.WriteLine($"Scripts passed: {passed} of {results.Count}.");
            return passed == results.Count ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    /// <summary>Reads every script before any runs, so that all their errors show at once.</summary>
    private static List<AcceptanceScript> ReadAll(string[] paths, Terminal terminal)
    {
        List<AcceptanceScript> scripts = [];
        List<Problem> errors = [];
        foreach (string path in paths.SelectMany(ScriptsAt).Distinct())
        {
            try
            {
                ProblemList problems = new();
                scripts.Add(AcceptanceScript.Read(SourceFile.Read(path), problems));
                terminal.PrintWarnings(problems);
            }
            catch (InputException refused)
            {
                errors.AddRange(refused.Problems);
            }
        }

        return errors.Count == 0 ? scripts : throw new InputException([.. errors.Distinct()]);
    }

    private static string[] ScriptsAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        EnumerationOptions search = new()
        {
            MatchCasing = MatchCasing.CaseInsensitive,
            RecurseSubdirectories = true,
            MaxRecursionDepth = 8,
        };
        string[] found =
        [
            .. Directory.EnumerateFiles(path, $"*{AcceptanceScript.Extension}", search).Order(StringComparer.Ordinal),
        ];
        return found.Length > 0
            ? found
            : throw new InputException(
                new Place(path),
                "The folder holds no script.",
                $"A script's name ends in {AcceptanceScript.Extension}."
            );
    }
}
