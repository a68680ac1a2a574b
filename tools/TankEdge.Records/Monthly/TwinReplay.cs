using TankEdge.Core.Networks;

namespace TankEdge.Records.Monthly;

/// <summary>Runs a network through its records twice at once: as it was operated, and with fixed throttles.</summary>
internal sealed class TwinReplay
{
    private readonly Network network;
    private readonly CatchmentInflows inflows;
    private readonly TwinTank?[] tanks;
    private readonly double[] gains;
    private readonly (double RunoffM3, double MissedM3)[] measured;

    /// <param name="gains">By node index, a factor on the runoff.</param>
    public TwinReplay(
        Network network,
        TankCourse?[] courses,
        CatchmentInflows inflows,
        double[] gains,
        Assumptions assumed
    )
    {
        this.network = network;
        this.inflows = inflows;
        this.gains = [.. gains.Select(gain => gain * assumed.Spill)];
        measured = new (double, double)[gains.Length];
        Operated = new ReplayedSewer(network);
        Fixed = new ReplayedSewer(network);
        tanks =
        [
            .. network.Nodes.Select(
                (node, index) =>
                    node.Tank is { } tank && courses[index] is { } course
                        ? new TwinTank(node, tank, course, assumed, inflows.Drain(index))
                        : null
            ),
        ];
    }

    public ReplayedSewer Operated { get; }

    public ReplayedSewer Fixed { get; }

    public double SavedM3 => Fixed.TotalM3 - Operated.TotalM3;

    /// <summary>The gains with which the runoff would have matched each tank's balance below its crest.</summary>
    public double[] FittedGains =>
        [
            .. gains.Zip(measured, (gain, wet) =>
                wet.RunoffM3 > 0 ? Math.Clamp(gain + (wet.MissedM3 / wet.RunoffM3), 0.2, 3) : gain
            ),
        ];

    /// <summary>Returns the saving so far after each step that counts.</summary>
    /// <param name="firstCounted">The steps before it only fill the tanks.</param>
    public double[] Run(int firstCounted, int steps)
    {
        for (int step = 0; step < firstCounted; step++)
            Step(step);
        Operated.ForgetSpills();
        Fixed.ForgetSpills();
        double[] savedM3 = new double[steps - firstCounted];
        for (int step = firstCounted; step < steps; step++)
        {
            Step(step);
            savedM3[step - firstCounted] = SavedM3;
        }

        return savedM3;
    }

    private void Step(int step)
    {
        foreach (int node in network.UpstreamFirst)
        {
            double runoffM3 = inflows.RunoffM3(node, step);
            double sewageM3 = inflows.SewageM3(node, step);
            double ownM3 = (gains[node] * runoffM3) + sewageM3;
            if (tanks[node] is not { } tank)
            {
                Operated.Split(node, ownM3);
                Fixed.Split(node, ownM3);
                continue;
            }

            (double sentM3, double overflowM3) = tank.Operate(step, Operated.TakeArrivedM3(node) + ownM3);
            Operated.Leave(node, sentM3, overflowM3);
            (sentM3, overflowM3) = tank.Fix(Fixed.TakeArrivedM3(node) + ownM3);
            Fixed.Leave(node, sentM3, overflowM3);
            if (tank.WasMeasured && runoffM3 > sewageM3)
                measured[node] = (measured[node].RunoffM3 + runoffM3, measured[node].MissedM3 + tank.MissedM3);
        }

        Operated.EndStep();
        Fixed.EndStep();
    }
}
