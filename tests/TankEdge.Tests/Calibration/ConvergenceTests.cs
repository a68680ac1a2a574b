using TankEdge.Calibration;
using TankEdge.Process;

namespace TankEdge.Tests.Calibration;

public sealed class ConvergenceTests
{
    [Fact]
    public void R_hat_of_three_short_chains_is_that_of_a_hand_calculation() =>
        Assert.Equal(
            1.617611,
            Convergence.RHat([
                [1, 2, 3, 4],
                [2, 3, 4, 5],
                [4, 5, 6, 7],
            ]),
            6
        );

    [Fact]
    public void Chains_that_never_moved_have_not_converged()
    {
        var estimate = Estimate.Of(
            "x",
            [
                [0.1, 0.1, 0.1],
                [0.1, 0.1, 0.1],
            ]
        );

        Assert.Equal((false, 0), (estimate.IsConverged, estimate.IndependentSamples));
    }

    // A first-order autoregression is worth (1 − r) / (1 + r) of its length.
    [Theory]
    [InlineData(0, 10_000)]
    [InlineData(0.6, 2500)]
    public void Correlated_samples_count_for_fewer(double correlation, double expected)
    {
        RandomSource random = new(1, "test");
        double value = 0;
        double[] Chain() => [.. Enumerable.Range(0, 200).Select(_ => value = (correlation * value) + random.Noise(1))];

        Assert.Equal(
            1,
            Convergence.IndependentSamples([.. Enumerable.Range(0, 50).Select(_ => Chain())]) / expected,
            0.15
        );
    }
}
