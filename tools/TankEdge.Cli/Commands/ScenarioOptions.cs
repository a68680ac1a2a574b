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
        Description = $"One of {string.Join(", ", Strategy.AllNames)}. By default, the scenario's own.",
    };

    private readonly Option<string> rules = new("--rules") { HelpName = "FILE", Description = "SWMM rules, bare or in an .inp file, for network-rules or rules." };
    private readonly Option<bool> noLink = new("--no-link") { Description = "Cut every tank off from the coordinator." };

    public ScenarioOptions(Command command)
    {
        command.Add(scenario);
        command.Add(strategy);
        command.Add(rules);
        command.Add(noLink);
    }

    public bool NoLink(ParseResult parsed) => parsed.GetValue(noLink);

    /// <exception cref="InputException">The scenario or the strategy is refused.</exception>
    public Scenario Read(ParseResult parsed, ProblemList problems)
    {
        Scenario read = ScenarioFile.Read(ScenarioFile.Find(parsed.GetRequiredValue(scenario)), problems);
        RuleSet? given = ReadRules(parsed, problems);
        string? name = parsed.GetValue(strategy) ?? (given is null ? null : Names.Of(NetworkStrategy.NetworkRules));
        if (given is not null && name?.EndsWith("rules", StringComparison.OrdinalIgnoreCase) != true)
            problems.Warn(new Place("--rules"), $"The strategy {name} does not use rules.", "Choose network-rules or rules.");
        return name is null ? read : Strategy.Apply(read, name, problems, given);
    }

    private RuleSet? ReadRules(ParseResult parsed, ProblemList problems) => parsed.GetValue(rules) is { } path
        ? RuleSet.Parse(SourceFile.Read(path).Text, new Place(path, 1, 1), problems) ?? throw new InputException(problems.All)
        : null;
}
