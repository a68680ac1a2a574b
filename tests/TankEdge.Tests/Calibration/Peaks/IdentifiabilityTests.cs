using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration.Peaks;

/// <summary>Three keys a, b and c from 0 to 10, and residuals in standard deviations.</summary>
public sealed class IdentifiabilityTests
{
    [Fact]
    public void Keys_that_are_each_observed_are_all_kept() => Assert.Empty(Found((a, b, c) => [a - 3, b - 4, c - 5]));

    // From 5 to an end, the log-density falls by (0.3 × 5)² / 2 = 1.1, or by (0.5 × 5)² / 2 = 3.1.
    [Theory]
    [InlineData(0, "c NoEffect")]
    [InlineData(0.3, "c NoEffect")]
    [InlineData(0.5, "")]
    public void A_key_whose_whole_range_fits_has_no_effect(double slope, string expected) =>
        Assert.Equal(expected, Found((a, b, c) => [a - 3, b - 4, slope * (c - 5)]));

    [Fact]
    public void A_key_that_matters_only_far_from_the_peak_is_kept() =>
        Assert.Empty(Found((a, b, c) => [a - 3, b - 4, 10 * Math.Max(c - 8, 0)]));

    [Fact]
    public void Of_two_keys_that_only_add_up_the_weaker_is_dropped() =>
        Assert.Equal("b Confounded a", Found((a, b, c) => [(4 * a) + (2 * b) - 30, c - 5]));

    [Fact]
    public void Of_three_keys_that_only_add_up_one_is_kept() =>
        Assert.Equal("c Confounded a b; b Confounded a", Found((a, b, c) => [(6 * a) + (4 * b) + (2 * c) - 60]));

    [Fact]
    public void A_product_is_confounded_however_exact_the_data() =>
        Assert.Matches(
            "^(a Confounded b|b Confounded a)$",
            Found((a, b, c) => [100 * ((a * b) - 20), 70 * ((a * b) - 20), c - 5])
        );

    // The variance is inflated about 25 times. The interval of a spans 1.96 / (0.2 s) / 10 of its range: 98 % or 10 %.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(10, 0)]
    public void Keys_of_similar_effect_are_told_apart_by_exact_data(double scale, int expected) =>
        Assert.Equal(
            expected,
            Fit((a, b, c) => [2 * scale * (a + b - 10), 0.2 * scale * (a - b), c - 5]).Undetermined.Count
        );

    private static string Found(Func<double, double, double, double[]> residuals) =>
        string.Join(
            "; ",
            Fit(residuals)
                .Undetermined.Select(key => string.Join(' ', [key.Name, $"{key.Cause}", .. key.ConfoundedWith]))
        );

    private static Posterior Fit(Func<double, double, double, double[]> residuals) =>
        Dream.Fit(
            [new("a", 0, 10, null), new("b", 0, 10, null), new("c", 0, 10, null)],
            point => [Residuals.KnownSigma(residuals(point[0], point[1], point[2]), 1)],
            new DreamSettings { GenerationsMax = 100 },
            _ => { }
        );
}
