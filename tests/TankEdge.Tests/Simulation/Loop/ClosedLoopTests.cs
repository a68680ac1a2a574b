using TankEdge.Core.Messages;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation.Loop;

public sealed class ClosedLoopTests
{
    private const string Flaws = "imperfections: {levelNoiseM: 0.01, flowNoisePercent: 5, messageLossPercent: 20}";

    [Fact]
    public void The_same_seed_gives_the_same_result_and_another_does_not()
    {
        Scenario scenario = Astlingen.Under("equal-filling", Flaws);
        Assert.Equal(Run(scenario, 3).OverflowM3, Run(scenario, 3).OverflowM3);
        Assert.NotEqual(Run(scenario, 3).OverflowM3, Run(scenario, 4).OverflowM3);
    }

    [Fact]
    public void Losing_a_fifth_of_the_messages_leaves_the_tanks_coordinated() =>
        Assert.All(
            Run(Astlingen.Under("equal-filling", Flaws), 1)
                .Locations.Values.Where(location => location.ModeShares is not null),
            tank => Assert.InRange(tank.ModeShares![Mode.Coordinated], 0.99, 1)
        );

    [Fact]
    public void Without_its_link_a_coordinated_network_runs_on_the_fallback()
    {
        Scenario scenario = Astlingen.Under("equal-filling");
        RunResult alone = ClosedLoop.Run(new RunSetup(scenario, Weather.MadeUp(scenario, 1)) { NoLink = true });
        Assert.Equal(Run(Astlingen.Under("local-predictive"), 1).OverflowM3, alone.OverflowM3);
    }

    [Fact]
    public void A_pipe_delays_its_water_by_the_travel_time()
    {
        DelayLine<double> pipe = new(travelS: 75, stepS: 30);
        Assert.Equal([0, 0, 5, 5, 0, 0], ((double[])[10, 0, 0, 0, 0, 0]).Select(pipe.Pass));
    }

    private static RunResult Run(Scenario scenario, long seed) =>
        ClosedLoop.Run(new RunSetup(scenario, Weather.MadeUp(scenario, seed)) { Seed = seed });
}
