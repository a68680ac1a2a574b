using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Files.Descriptions;

public sealed class PermitSectionTests
{
    private const string Gate = "passForwardLps: 40, flowMinLps: 8, emptyWithinHours: 4";

    [Fact]
    public void The_network_and_the_site_have_the_permit_in_SI_units()
    {
        var scenario = PermitGround.Read();
        Permit expected = new()
        {
            PassForwardM3s = 0.04,
            FlowMinM3s = 0.008,
            EmptyWithinS = 14_400,
        };
        Assert.Equal(expected, scenario.Network.Nodes.Single(node => node.Id == "gate").Tank?.Permit);
        Assert.Equal(expected, scenario.Sites.Single(site => site.Id == "gate").Control.Tank.Permit);
    }

    [Theory]
    [InlineData("passForwardLps: 120", "At most 110 L/s can go on")]
    [InlineData("flowMinLps: 120", "passes at most 110 L/s")]
    [InlineData("passForwardLps: 8, flowMinLps: 40", "above passForwardLps")]
    // 2 × 300 m³ / 0.11 m³/s × (1 - √0.05) are 4235 s.
    [InlineData("emptyWithinHours: 1", "needs 1.18 hours")]
    [InlineData("", "demands nothing")]
    public void A_permit_that_cannot_be_kept_is_refused(string keys, string cause) =>
        Assert.Contains(Assert.Throws<InputException>(() => PermitGround.Read(Gate, keys)).Problems, problem =>
            problem.Cause.Contains(cause, StringComparison.Ordinal)
        );
}
