using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration;

public sealed class FitTests
{
    [Fact]
    public void A_fit_gives_the_figures_of_a_hand_calculation()
    {
        Assert.Equal(new Fit(2, 1, 0.25, 1, 0.75), Fit.Of([(2, 3), (6, 7)]));
        Assert.Equal(new Fit(1, 2, null, 2, null), Fit.Of([(0, 2)]));
        Assert.Null(Fit.Of([]));
    }
}
