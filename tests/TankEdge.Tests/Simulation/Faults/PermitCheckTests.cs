using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation.Faults;

public sealed class PermitCheckTests
{
    private static readonly Scenario Ground = PermitGround.Read();

    [Theory]
    [InlineData("gate", "passes forward less")]
    [InlineData("gate", "least flow")]
    [InlineData("gate", "not empty within")]
    [InlineData("station", "passes forward less")]
    public void An_edge_that_forgets_a_demand_is_found(string tankId, string symptom)
    {
        Permit Forgetful(Permit permit) =>
            symptom switch
            {
                "passes forward less" => permit with { PassForwardM3s = null, EmptyWithinS = null },
                "least flow" => permit with { FlowMinM3s = null },
                _ => permit with { EmptyWithinS = null },
            };
        PlantedBugs shuts = new()
        {
            OnCommand = command => command is Plan plan ? plan with { SetPoints = [0] } : command,
        };
        PlantedBugs forgets = shuts with
        {
            OnSettings = site =>
                site.Id == tankId && site.Control.Tank is { Permit: { } permit } tank
                    ? site with
                    {
                        Control = site.Control with { Tank = tank with { Permit = Forgetful(permit) } },
                    }
                    : site,
        };
        Assert.Null(FaultCampaign.RunDay(Ground, seed: 3, [], shuts, repeats: false));
        Violation? found = FaultCampaign.RunDay(Ground, seed: 3, [], forgets, repeats: false);
        Assert.Equal((Promise.Permits, tankId), (found?.Promise, found?.Tank));
        Assert.Contains(symptom, found?.What, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_hundred_seeded_days_break_no_promise() =>
        Assert.All(Enumerable.Range(1, 100), seed =>
            Assert.Null(
                FaultCampaign.RunDay(Ground, seed, FaultDraw.Faults(Ground, seed), PlantedBugs.None, repeats: false)
            )
        );
}
