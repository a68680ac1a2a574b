using TankEdge.Core.Networks;
using TankEdge.Core.Time;
using TankEdge.Planning.Predictive;
using TankEdge.Process.Sewer;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Pollution;

/// <summary>The COD of a run with every outlet at its fixed opening, from which the bound for load is found.</summary>
public static class LoadRecord
{
    /// <summary>
    /// True if the scenario asks for a low load, and follows COD through the controllers' own network.
    /// </summary>
    public static bool HasBound(RunSetup setup) =>
        setup.Scenario
            is {
                Coordinator.Predictive.Objective: SpillObjective.Load,
                System: not null,
                HasModel: false,
                TreatsStormwater: false,
            };

    /// <summary>What no decision can change is taken from the simulator, and the rest from the programme.</summary>
    /// <param name="progress">Told what share is done.</param>
    /// <exception cref="ArgumentException">The scenario has no pollutants.</exception>
    public static double BoundCodKg(RunSetup setup, Action<double> progress)
    {
        Network network = setup.Scenario.Network;
        OpenLoopRecord water = new(setup, ForesightBound.StepS);
        (NodeLoads[] loads, double[] spilledG) = Record(setup, water.PeakVolumesM3);
        IReadOnlyList<bool> reached = new ForesightBound(network, [.. loads.Select(node => node.CapacityM3)]).Reached;
        return (spilledG.Where((_, at) => at < reached.Count ? !reached[at] : at > reached.Count).Sum() / 1000)
            + LoadBound.LeastCodKg(
                network,
                setup.Scenario.Coordinator.Predictive,
                water.InflowsWithout(reached),
                loads,
                progress
            );
    }

    // The spills are by location: the nodes, the plant's bypass, and the outfalls of separate sewers.
    private static (NodeLoads[] Loads, double[] SpilledG) Record(RunSetup setup, IReadOnlyList<double> peaksM3)
    {
        int parts = (int)Math.Ceiling(ForesightBound.StepS / setup.Scenario.ModelStepS);
        using SewerModel sewer = new(setup, ForesightBound.StepS / parts);
        SewerQuality quality = sewer.Quality ?? throw new ArgumentException("It has no pollutants.", nameof(setup));
        (List<double> M3, List<double> CodG)[] inflows =
        [
            .. sewer.Nodes.Select(_ => (new List<double>(), new List<double>())),
        ];
        double[] spilledG = new double[quality.Spilled.Length];
        Moment now = new(0, setup.Weather.From);
        for (long part = 0; now.Utc < setup.Weather.To; part++)
        {
            sewer.Step(now.Utc, (now = now.After(ForesightBound.StepS / parts)).Utc);
            for (int node = 0; node < inflows.Length; node++)
            {
                if (part % parts == 0)
                {
                    inflows[node].M3.Add(0);
                    inflows[node].CodG.Add(0);
                }

                inflows[node].M3[^1] += quality.Inflows[node].VolumeM3;
                inflows[node].CodG[^1] += quality.Inflows[node].CodG;
            }

            for (int at = 0; at < spilledG.Length; at++)
                spilledG[at] += quality.Spilled[at].CodG;
        }

        NodeLoads LoadsOf(NetworkNode node, int index) =>
            new(
                Math.Max(node.Tank?.Storage.CapacityM3 ?? 0, peaksM3[index]),
                node.Tank is { BypassM3s: null }
                    && setup.Scenario.System?.Weirs.GetValueOrDefault(node.Id) == WeirPlace.Outlet,
                inflows[index].M3,
                inflows[index].CodG
            );
        return ([.. setup.Scenario.Network.Nodes.Select(LoadsOf)], spilledG);
    }
}
