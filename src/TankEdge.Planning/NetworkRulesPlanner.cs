using TankEdge.Control.Rules;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Planning;

/// <summary>
/// SWMM rules that span tanks. A tank that no rule names, or whose rules lack a reading, is left to itself.
/// </summary>
public sealed class NetworkRulesPlanner : INetworkPlanner
{
    private readonly (int Node, RuleTank Tank)[] tanks;
    private readonly RuleEngine engine;
    private readonly HashSet<RuleTank> driven;

    /// <summary>Names that the network lacks become errors among the problems.</summary>
    public NetworkRulesPlanner(Network network, RuleSet rules, ProblemList problems)
    {
        tanks =
        [
            .. network
                .Nodes.Index()
                .SelectMany(node =>
                    node.Item.Tank is { } tank
                        ?
                        [
                            (
                                node.Index,
                                new RuleTank(tank)
                                {
                                    Names = [node.Item.Id],
                                    GaugeNames = node.Item.Gauge is { } gauge ? [gauge] : [],
                                }
                            ),
                        ]
                        : Array.Empty<(int, RuleTank)>()
                ),
        ];
        engine = new RuleEngine(rules, [.. tanks.Select(entry => entry.Tank)], skipsOthers: false, problems);
        driven = [.. tanks.Select(entry => entry.Tank).Where(engine.Drives)];
    }

    public IReadOnlyList<Trajectory?> Plan(NetworkState state)
    {
        foreach ((int node, RuleTank tank) in tanks)
        {
            TankReport? report = state.Reports[node];
            tank.LevelM = report?.LevelM ?? default;
            tank.InflowM3s = report?.InflowM3s ?? default;
            tank.OutflowM3s = report?.OutflowM3s ?? default;
            tank.RainTotalMm = report?.RainTotalMm ?? default;
            foreach ((int index, TankOutlet outlet) in tank.Tank.Outlet.Parts.Index())
            {
                OutletReport? reported = report?.Outlets.FirstOrDefault(one => one.Id == outlet.Id);
                tank.OutletFlowsM3s[index] = reported?.OutflowM3s ?? default;
            }
        }

        engine.Advance(state.Utc, state.ElapsedS);
        engine.Evaluate();
        var trajectories = new Trajectory?[state.Reports.Count];
        foreach ((int node, RuleTank tank) in tanks)
        {
            if (driven.Contains(tank) && engine.OutcomeFor(tank) is { IsBlind: false } outcome)
                trajectories[node] = TrajectoryOf(outcome) with { Outlets = ForOutlets(tank) };
        }

        return trajectories;
    }

    private static Trajectory TrajectoryOf(RuleOutcome outcome)
    {
        string cause = outcome.Rule is { } rule
            ? $"Network rule {rule} sets"
            : "No network rule acts, so the setting stays at";
        string explanation = FormattableString.Invariant($"{cause} {outcome.Opening * 100:0.#} %.");
        return new Trajectory(SetPointKind.Opening, [outcome.Opening], explanation);
    }

    private Dictionary<string, Trajectory>? ForOutlets(RuleTank tank)
    {
        Dictionary<string, Trajectory>? byId = null;
        foreach ((int index, TankOutlet outlet) in tank.Tank.Outlet.Parts.Index())
        {
            if (engine.OutcomeFor(tank, index) is { } outcome)
                (byId ??= [])[outlet.Id] = TrajectoryOf(outcome);
        }

        return byId;
    }
}
