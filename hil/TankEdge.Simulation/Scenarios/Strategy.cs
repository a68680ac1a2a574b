using TankEdge.Control.Rules;
using TankEdge.Control.Strategies;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Planning;

namespace TankEdge.Simulation.Scenarios;

/// <summary>
/// Strategies by the names that the command line uses: those of one tank, and those of the coordinator.
/// </summary>
public static class Strategy
{
    /// <summary>Leaves a SWMM model to its own rules and settings.</summary>
    public const string AsModelled = "as-modelled";

    public static IEnumerable<string> AllNames =>
        Names
            .All<LocalStrategy>()
            .Concat(Names.All<NetworkStrategy>())
            .Where(name => name != Names.Of(NetworkStrategy.None));

    /// <summary>The name of what a scenario runs.</summary>
    public static string NameOf(Scenario scenario) =>
        scenario.OwnControlName is { } own ? own
        : scenario.Coordinator.Strategy != NetworkStrategy.None ? Names.Of(scenario.Coordinator.Strategy)
        : string.Join(
            '+',
            scenario
                .Sites.Where(site => site.Control.Tank.Controlled)
                .Select(site => Names.Of(site.Control.Strategy))
                .Distinct()
                .DefaultIfEmpty("static")
        );

    /// <summary>
    /// The scenario under another strategy. A local one applies to every tank, and the coordinator only watches. Under
    /// a coordinated one, each tank keeps its own as the fallback. A SWMM model keeps its own rules under
    /// <c>static</c>, and under <c>network-rules</c> unless others are given.
    /// </summary>
    /// <param name="rules">
    /// Replaces the scenario's rules: the coordinator's, and under <c>rules</c> every tank's.
    /// </param>
    /// <exception cref="InputException">The name is unknown, or the strategy does not fit the scenario.</exception>
    public static Scenario Apply(Scenario scenario, string name, ProblemList problems, RuleSet? rules = null)
    {
        Place option = new("--strategy");
        bool isCoordinated = Names.TryParse(name, out NetworkStrategy coordinated);
        scenario = scenario with { OwnControlName = null };
        if (name.Equals(AsModelled, StringComparison.OrdinalIgnoreCase) && !scenario.HasModel)
        {
            problems.Error(
                option,
                $"{AsModelled} needs a scenario that was imported from a SWMM model.",
                "Use static."
            );
        }
        else if (
            name.Equals(AsModelled, StringComparison.OrdinalIgnoreCase)
            || (
                coordinated == NetworkStrategy.NetworkRules
                && scenario.HasModel
                && (rules ?? scenario.Coordinator.Rules) is null
            )
        )
        {
            scenario = Apply(scenario, Names.Of(LocalStrategy.Static), problems) with
            {
                OwnControlName = name.ToLowerInvariant(),
            };
        }
        else if (isCoordinated)
        {
            scenario = scenario with
            {
                Coordinator = scenario.Coordinator with
                {
                    Strategy = coordinated,
                    Rules = rules ?? scenario.Coordinator.Rules,
                },
            };
            if (coordinated == NetworkStrategy.NetworkRules || !scenario.Network.IsTree)
                scenario.Coordinator.BuildPlanner(option, problems);
        }
        else if (Names.TryParse(name, out LocalStrategy local))
        {
            scenario = scenario with
            {
                Coordinator = scenario.Coordinator with { Strategy = NetworkStrategy.None },
                Sites =
                [
                    .. scenario.Sites.Select(site =>
                        (site with { Control = site.Control with { Rules = rules ?? site.Control.Rules } }).Under(
                            local,
                            option,
                            problems
                        )
                    ),
                ],
            };
        }
        else
        {
            problems.Error(
                option,
                $"There is no strategy {Problem.Quote(name)}.",
                Spelling.Suggest(name, AllNames.Concat(scenario.HasModel ? [AsModelled] : []))
            );
        }

        problems.ThrowIfErrors();
        return scenario;
    }
}
