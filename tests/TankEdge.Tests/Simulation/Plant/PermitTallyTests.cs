using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Plant;

namespace TankEdge.Tests.Simulation.Plant;

/// <summary>A tank of 60 m³ with a throttle of 100 L/s, for two hours in steps of 10 s.</summary>
public sealed class PermitTallyTests
{
    [Theory]
    // 100 L/s more come than go, so it spills after 10 minutes. Another five are allowed.
    [InlineData(0.45, 0.145, 105)]
    [InlineData(0.47, 0.147, 0)]
    public void A_spill_breaks_the_permit_if_over_eight_percent_too_little_goes_on(
        double opening,
        double inflowM3s,
        double minutes
    ) => Assert.Equal(minutes, Run(new() { PassForwardM3s = 0.05 }, opening, inflowM3s).BrokenS / 60, 0.5);

    [Fact]
    public void A_shut_valve_counts_at_once_and_breaks_the_least_flow_once_the_tank_is_not_empty()
    {
        // 5 L/s fill 5 % of the tank in 10 minutes.
        PermitTally tally = Run(new() { FlowMinM3s = 0.01 }, opening: 0, inflowM3s: 0.005);
        Assert.Equal(120, tally.ShutS / 60);
        Assert.Equal(105, tally.BrokenS / 60, 0.5);
    }

    [Fact]
    public void A_shut_valve_on_a_dry_tank_does_no_harm()
    {
        PermitTally tally = Run(new() { FlowMinM3s = 0.01 }, opening: 0, inflowM3s: 0);
        Assert.Equal((0, 0), (tally.ShutS, tally.BrokenS));
    }

    [Theory]
    // It stops being empty after 10 minutes, and has 60 and 5 more.
    [InlineData(0.005, 45)]
    // The storm lasts, because the inflow is above the ceiling.
    [InlineData(0.03, 0)]
    public void The_time_to_empty_runs_while_the_inflow_is_low(double inflowM3s, double minutes) =>
        Assert.Equal(minutes, Run(new() { EmptyWithinS = 3600 }, opening: 0, inflowM3s).BrokenS / 60, 0.7);

    private static PermitTally Run(Permit permit, double opening, double inflowM3s)
    {
        Tank tank = new(StorageCurve.Prismatic(4, 60), Outlet.Throttle(0.1))
        {
            StaticOpening = opening,
            StatedCeilingM3s = 0.02,
            Permit = permit,
        };
        NodeState node = new(
            new NetworkNode
            {
                Id = "T",
                DrainsTo = Network.Plant,
                Tank = tank,
            },
            stepS: 10
        );
        PermitTally tally = new(node, tank, [], stepS: 10);
        for (int step = 0; step < 720; step++)
        {
            node.ArrivedM3 = inflowM3s * 10;
            node.Step();
            tally.Note();
        }

        return tally;
    }
}
