using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration;

public sealed class ResidualsTests
{
    [Fact]
    public void Independent_residuals_count_by_their_squares()
    {
        Assert.Equal(-25.0 / 8, Residuals.KnownSigma([3, -4], sigma: 2).LogLikelihood, 12);
        Assert.Equal(-Math.Log(25), Residuals.UnknownSigma([3, -4], independentCount: 2).LogLikelihood, 12);
    }

    [Fact]
    public void A_perfect_fit_stays_finite_and_is_no_better_than_the_least_deviation()
    {
        Assert.True(double.IsFinite(Residuals.UnknownSigma([0, 0], independentCount: 2).LogLikelihood));
        Assert.Equal(1 / 9.0, Residuals.UnknownSigma([0, 0], independentCount: 2, sigmaMin: 3).Weight, 12);
    }
}
