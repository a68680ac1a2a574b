using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Rules;
using TankEdge.Control.Strategies;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Simulation.Acceptance;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class CheckCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE")
        {
            Description =
                "A site, network, scenario or calibration file; rules (.rules, .inp, .txt); a fuzzy controller (.fcl); "
                + "or an acceptance script (.accept).",
        };
        Option<bool> json = Options.Json();
        Command command = new("check", "Check a settings, rules or script file, and list all its faults.")
        {
            file,
            json,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            (string? kind, IReadOnlyList<Problem> problems) = Check(ScenarioFile.Find(path));
            foreach (Problem problem in problems)
                terminal.Errors.WriteLine(problem);
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(
                    new
                    {
                        Valid = kind is not null,
                        Kind = kind,
                        Problems = problems,
                    }
                );
            }
            else if (kind is not null)
            {
                terminal.Output.WriteLine($"{path} is a valid {kind} file.");
            }

            return kind is null ? ExitStatus.BadInput : ExitStatus.Done;
        });
        return command;
    }

    // An orifice passes less at a low level, and constant-flow opens it to make up for that.
    private static object Reviewed(object settings, Place place, ProblemList problems)
    {
        IEnumerable<Site> sites = settings switch
        {
            Site site => [site],
            Scenario scenario => scenario.Sites,
            _ => [],
        };
        string[] eager =
        [
            .. sites
                .Select(site => site.Control)
                .Where(site => site is { Strategy: LocalStrategy.ConstantFlow, Estimation.Downstream: not null })
                .Where(site =>
                    site.AllOutlets()
                        .Any(outlet =>
                            outlet.Tank is { Controlled: true, Outlet.Kind: OutletKind.Orifice, StaticOpening: < 1 }
                        )
                )
                .Select(site => site.TankId),
        ];
        if (eager.Length > 0)
        {
            problems.Warn(
                place,
                "Without a link, constant-flow at "
                    + $"{eager[0]}{(eager.Length > 1 ? $" and {eager.Length - 1} more" : "")} fills the next tank "
                    + "early, and can spill more than fixed throttles.",
                "Use 'strategy: local-predictive' or 'static' there."
            );
        }

        return settings;
    }

    internal static (string? ValidKind, IReadOnlyList<Problem> Problems) Check(SourceFile file)
    {
        try
        {
            ProblemList problems = new();
            Place start = new(file.Name, 1, 1);
            string? kind = Path.GetExtension(file.Name).ToUpperInvariant() switch
            {
                _ when AcceptanceScript.Recognises(file) => AcceptanceScript.Read(file, problems) is null
                    ? null
                    : "acceptance",
                ".FCL" => FuzzySystem.Parse(file.Text, start, problems) is null ? null : "fuzzy",
                ".RULES" or ".INP" or ".TXT" => RuleSet.Parse(file.Text, start, problems) is null ? null : "rule",
                _ => SettingsKinds.KindOf(Reviewed(SettingsKinds.Read(file, problems), start, problems)),
            };
            return (kind, problems.All);
        }
        catch (InputException refused)
        {
            return (null, refused.Problems);
        }
    }
}
