using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Planning.Predictive;
using TankEdge.Tests.Planning.EqualFilling;

namespace TankEdge.Tests.Planning.Predictive;

public sealed class RunningCountsTests
{
    // A tank spills at 18:00. Its block of 12 hours ends at 06:00, and its day at midnight.
    [Theory]
    [InlineData(SpillObjective.Spills, 10.5, true)]
    [InlineData(SpillObjective.Spills, 11.5, false)]
    [InlineData(SpillObjective.SpillDays, 4.5, true)]
    [InlineData(SpillObjective.SpillDays, 5.5, false)]
    [InlineData(SpillObjective.SpillHours, 0.1, false)]
    public void A_count_runs_until_an_hour_before_its_end(SpillObjective objective, double laterH, bool isRunning)
    {
        Tank tank = new(StorageCurve.Prismatic(1, 1000), Outlet.Throttle(0.1));
        Network network = new(
            "n",
            [
                new NetworkNode
                {
                    Id = "A",
                    DrainsTo = Network.Plant,
                    Tank = tank,
                },
            ],
            []
        );
        RunningCounts counts = new(network, objective);
        DateTime evening = new(2024, 6, 1, 18, 0, 0, DateTimeKind.Utc);
        TankReport calm = EqualFillingPlannerTests.ReportOf("A", 0.9);

        counts.Update(new NetworkState(evening, 300, [calm with { Spills = new SpillTotals(true, 1, 10, 1) }]));
        Assert.True(counts.IsRunningAt(0));
        counts.Update(new NetworkState(evening.AddHours(laterH), 300, [calm]) { ElapsedS = laterH * 3600 });

        Assert.Equal(isRunning, counts.IsRunningAt(0));
    }
}
