using System.CommandLine;
using TankEdge.Core.Problems;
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

    private readonly Option<bool> noLink = new("--no-link") { Description = "Cut every tank off from the coordinator." };

    public ScenarioOptions(Command command)
    {
        command.Add(scenario);
        command.Add(strategy);
        command.Add(noLink);
    }

    public bool NoLink(ParseResult parsed) => parsed.GetValue(noLink);

    /// <exception cref="InputException">The scenario or the strategy is refused.</exception>
    public Scenario Read(ParseResult parsed, ProblemList problems)
    {
        Scenario read = ScenarioFile.Read(ScenarioFile.Find(parsed.GetRequiredValue(scenario)), problems);
        return parsed.GetValue(strategy) is { } name ? Strategy.Apply(read, name) : read;
    }
}
