using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration;

public sealed class LikelihoodTests
{
    [Fact]
    public void Independent_residuals_count_by_their_squares()
    {
        Assert.Equal(-25.0 / 8, Likelihood.KnownSigma([3, -4], sigma: 2), 12);
        Assert.Equal(-Math.Log(25), Likelihood.UnknownSigma([3, -4]), 12);
        Assert.True(double.IsFinite(Likelihood.UnknownSigma([0, 0])));
    }

    [Fact]
    public void A_fit_gives_the_figures_of_a_hand_calculation()
    {
        Assert.Equal(new Fit(2, 1, 0.25, 1, 0.75), Fit.Of([(2, 3), (6, 7)]));
        Assert.Equal(new Fit(1, 2, null, 2, null), Fit.Of([(0, 2)]));
        Assert.Null(Fit.Of([]));
    }
}
