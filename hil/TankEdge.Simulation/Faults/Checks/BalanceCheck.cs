using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>No tank holds less than nothing, and at the end all water, COD and nitrogen are accounted for.</summary>
internal sealed class BalanceCheck(FaultRun run) : ICheck
{
    private const double WaterErrorMax = 1e-9;

    // The plant's and the river's kinetics close COD to a few parts in ten thousand.
    private const double MassErrorMax = 1e-3;

    public void AtCycle()
    {
        foreach (NodeState node in run.World.Sewer.Nodes)
        {
            if (!(node.VolumeM3 >= 0))
                run.Break(Promise.Balances, null, $"{node.Node.Id} holds {node.VolumeM3} m³.");
        }
    }

    public void AtEnd()
    {
        RunResult result = run.World.Result();
        if (!(result.WaterBalanceError <= WaterErrorMax))
        {
            run.Break(
                Promise.Balances,
                null,
                $"A share of {result.WaterBalanceError:0.0e0} of the water is unaccounted for."
            );
        }

        if (result.Quality?.BalanceErrors is { } errors && !(Math.Max(errors.Cod, errors.Nitrogen) <= MassErrorMax))
        {
            run.Break(
                Promise.Balances,
                null,
                $"Shares of {errors.Cod:0.0e0} of the COD and {errors.Nitrogen:0.0e0} of the "
                    + "nitrogen are unaccounted for."
            );
        }
    }
}
