using TankEdge.Control.Strategies;
using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Process;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Swmm.Engine;

namespace TankEdge.Simulation.Loop;

/// <summary>All that decides the result of a run.</summary>
public sealed record RunSetup(Scenario Scenario, Weather Weather)
{
    public long Seed { get; init; } = 1;

    /// <summary>Cuts every tank off from the coordinator for the whole run.</summary>
    public bool NoLink { get; init; }

    /// <summary>Rain that the coordinator is told of beforehand, as a forecast that is always fresh.</summary>
    public RainSeries? Forecast { get; init; }

    /// <summary>Makes forecasts of this kind from the run's rain, in place of <see cref="Forecast"/>.</summary>
    public ForecastKind? MadeForecast { get; init; }

    /// <summary>How far ahead each made forecast reaches.</summary>
    public double ForecastReachS { get; init; } = 7200;

    /// <summary>Runs the scenario's SWMM model in place of the built-in solver.</summary>
    public SwmmLibrary? Swmm { get; init; }

    /// <summary>True to have the edges predict their levels, which no decision uses, and which takes time.</summary>
    internal bool PredictsLevels { get; init; }

    /// <summary>True if the scenario has a SWMM model, and that is left to its own rules and settings.</summary>
    public bool IsAsModelled => Scenario.HasModel && !SteeredTanks.Any();

    /// <summary>The ids of the tanks whose outlets in a SWMM model follow their edges.</summary>
    internal IEnumerable<string> SteeredTanks =>
        Scenario
            .Sites.Where(site =>
                site.Control is { Tank.Controlled: true, Shadow: false }
                && (site.Control.Strategy != LocalStrategy.Static || (IsCoordinated && !NoLink))
            )
            .Select(site => site.Id);

    private bool IsCoordinated => Scenario.Coordinator.Strategy != NetworkStrategy.None;

    /// <summary>The scenario as the controllers get it: on the simulation's cycle, and with its model error.</summary>
    public Scenario AsBelieved
    {
        get
        {
            Network truth = Scenario.Network;
            Network believed = new(
                truth.Id,
                truth.Nodes.Select(node =>
                    node with
                    {
                        Tank = node.Tank is null ? null : Mistaken(node.Id, node.Tank),
                    }
                ),
                truth.Catchments
            )
            {
                PlantLimitM3s = truth.PlantLimitM3s,
            };
            HashSet<string> steered = [.. SteeredTanks];
            return Scenario with
            {
                Coordinator = Scenario.Coordinator with { Network = believed },
                Sites =
                [
                    .. Scenario.Sites.Select(site =>
                        (
                            site with
                            {
                                Control = site.Control with
                                {
                                    Tank = Mistaken(site.Id, site.Control.Tank),
                                    Shadow = site.Control.Shadow || (Scenario.HasModel && !steered.Contains(site.Id)),
                                },
                            }
                        ).AtCycle(Scenario.CycleS)
                    ),
                ],
            };
        }
    }

    private Tank Mistaken(string id, Tank tank)
    {
        double error = Scenario.Imperfections.ModelError;
        if (error == 0)
            return tank;
        RandomSource random = new(Seed, $"model of {id}");
        double volume = random.Happens(0.5) ? 1 + error : 1 - error;
        double outlet = random.Happens(0.5) ? 1 + error : 1 - error;
        return tank with
        {
            Storage = new StorageCurve(tank.Storage.Points.Select(point => (point.LevelM, point.VolumeM3 * volume))),
            Outlet = tank.Outlet.Scaled(outlet),
        };
    }
}
