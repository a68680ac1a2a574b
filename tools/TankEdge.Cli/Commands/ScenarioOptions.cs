using System.CommandLine;
using TankEdge.Control.Rules;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Planning;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

/// <summary>The arguments that choose a scenario and its control.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> scenario = new("SCENARIO")
    {
        Description = $"A scenario file, or a built-in one: {string.Join(", ", ScenarioFile.BuiltInNames)}.",
    };

    private readonly Option<string> strategy = new("--strategy")
    {
        HelpName = "NAME",
        Description =
            $"One of {string.Join(", ", Strategy.AllNames)}; or {Strategy.AsModelled}, for a SWMM model. "
            + "By default, the scenario's own.",
    };

    private readonly Option<string> rules = new("--rules")
    {
        HelpName = "FILE",
        Description = "SWMM rules, bare or in an .inp file, for network-rules or rules.",
    };
    private readonly Option<bool> noLink = new("--no-link")
    {
        Description = "Cut every tank off from the coordinator.",
    };

    public ScenarioOptions(Command command)
    {
        command.Add(scenario);
        command.Add(strategy);
        command.Add(rules);
        command.Add(noLink);
    }

    public bool NoLink(ParseResult parsed) => parsed.GetValue(noLink);

    /// <summary>The strategy that the options ask for, if any. Rules alone mean network-rules.</summary>
    public IEnumerable<string> Chosen(ParseResult parsed) =>
        parsed.GetValue(strategy) is { } name ? [name]
        : parsed.GetValue(rules) is null ? []
        : [Names.Of(NetworkStrategy.NetworkRules)];

    /// <exception cref="InputException">The scenario is refused.</exception>
    public Scenario ReadAsWritten(ParseResult parsed, ProblemList problems) =>
        ScenarioFile.Read(ScenarioFile.Find(parsed.GetRequiredValue(scenario)), problems);

    /// <exception cref="InputException">The scenario, the strategy or the rules are refused.</exception>
    public Scenario Read(ParseResult parsed, ProblemList problems)
    {
        Scenario written = ReadAsWritten(parsed, problems);
        string? name = Chosen(parsed).FirstOrDefault();
        if (parsed.GetValue(rules) is not null && !UsesRules(name))
        {
            problems.Warn(
                new Place("--rules"),
                $"The strategy {name} does not use rules.",
                "Choose network-rules or rules."
            );
        }

        return name is null ? written : Under(name, written, parsed, problems);
    }

    /// <exception cref="InputException">The strategy or the rules are refused.</exception>
    public Scenario Under(string name, Scenario written, ParseResult parsed, ProblemList problems) =>
        Strategy.Apply(
            written,
            name,
            problems,
            UsesRules(name) && parsed.GetValue(rules) is { } path
                ? RuleSet.Parse(SourceFile.Read(path).Text, new Place(path, 1, 1), problems)
                    ?? throw new InputException(problems.All)
                : null
        );

    private static bool UsesRules(string? name) => name?.EndsWith("rules", StringComparison.OrdinalIgnoreCase) == true;
}
