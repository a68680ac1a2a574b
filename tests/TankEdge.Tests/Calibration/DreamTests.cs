using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration;

public sealed class DreamTests(ITestOutputHelper output)
{
    [Fact]
    public void R_hat_of_three_short_chains_is_that_of_a_hand_calculation() =>
        Assert.Equal(
            1.617611,
            Estimate
                .Of([
                    [1, 2, 3, 4],
                    [2, 3, 4, 5],
                    [4, 5, 6, 7],
                ])
                .RHat,
            6
        );

    [Fact]
    public void Chains_that_never_moved_have_not_converged() =>
        Assert.False(
            Estimate
                .Of([
                    [0.1, 0.1, 0.1],
                    [0.1, 0.1, 0.1],
                ])
                .IsConverged
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_correlated_gaussian_of_ten_dimensions_gives_its_moments(int seed)
    {
        // With all correlations 0.5, the inverse of the correlation matrix is 2 (I − 11ᵀ / 11).
        static double LogDensity(double[] point)
        {
            double[] scaled = [.. point.Select((value, at) => value / Math.Sqrt(at + 1))];
            return (Math.Pow(scaled.Sum(), 2) / 11) - scaled.Sum(value => value * value);
        }

        Posterior posterior = Sample(
            10,
            30,
            LogDensity,
            new()
            {
                Chains = 20,
                Generations = 3000,
                Seed = seed,
            }
        );

        double[][] scaled =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(at => posterior.Samples.Select(point => point[at] / Math.Sqrt(at + 1)).ToArray()),
        ];
        double meanOff = scaled.Max(values => Math.Abs(values.Average()));
        double deviationOff = scaled.Max(values => Math.Abs(Math.Sqrt(Statistics.Variance(values)) - 1));
        double rHat = posterior.Parameters.Max(parameter => parameter.RHat);
        output.WriteLine(
            $"Means {meanOff:F3}, deviations {deviationOff:P1}, accepted {posterior.AcceptanceRate:P1}, R-hat {rHat:F3}"
        );
        Assert.InRange(meanOff, 0, 0.11);
        Assert.InRange(deviationOff, 0, 0.06);
        Assert.InRange(posterior.AcceptanceRate, 0.2, 0.23);
        Assert.InRange(Math.Round(rHat, 2), 1, 1.03);
        Assert.Equal(0.5, scaled[0].Zip(scaled[9], (first, last) => first * last).Average(), 0.1);
        Assert.Equal(-1.96, posterior.Parameters[0].Low, 0.25);
        Assert.Equal(1.96, posterior.Parameters[0].High, 0.25);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Two_distant_modes_get_their_weights(int seed)
    {
        static double Bell(double[] point, double centre) =>
            Math.Exp(-point.Sum(value => Math.Pow(value - centre, 2)) / 2);

        Posterior posterior = Sample(
            2,
            10,
            point => Math.Log(Bell(point, -5) + (2 * Bell(point, 5))),
            new()
            {
                Chains = 20,
                Generations = 3000,
                Seed = seed,
            }
        );

        double upper = posterior.Samples.Average(point => point[0] > 0 ? 1.0 : 0);
        output.WriteLine($"Upper mode {upper:F3}");
        Assert.Equal(2.0 / 3, upper, 0.03);
    }

    [Fact]
    public void A_flat_density_piles_nothing_on_the_bounds()
    {
        Estimate flat = Sample(1, 1, _ => 0, new() { Generations = 2000 }).Parameters[0];

        Assert.Equal(-0.95, flat.Low, 0.02);
        Assert.Equal(0.95, flat.High, 0.02);
    }

    [Fact]
    public void Failed_runs_are_never_kept()
    {
        Posterior posterior = Sample(2, 1, point => point[0] < 0.7 ? double.NaN : 0, new() { Generations = 400 });

        Assert.All(posterior.Samples, point => Assert.InRange(point[0], 0.7, 1));
        Assert.Equal(0.85, posterior.Parameters[0].Median, 0.03);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        static Posterior On(int threads) =>
            Sample(3, 5, point => -point.Sum(Math.Abs), new() { Generations = 100, Threads = threads });

        Assert.Equal(On(1).Samples, On(4).Samples);
    }

    [Fact]
    public void The_best_point_is_no_worse_than_the_start_and_every_run_is_counted()
    {
        int runs = 0;
        double Needle(double[] point)
        {
            Interlocked.Increment(ref runs);
            return point[0] == 0.25 ? 1 : 0;
        }

        Posterior posterior = Sample(1, 1, Needle, new() { Generations = 20, Start = [0.25] });

        Assert.Equal([0.25], posterior.Best);
        Assert.Equal(runs, posterior.Evaluations);
    }

    private static Posterior Sample(
        int dimensions,
        double reach,
        Func<double[], double> logDensity,
        DreamSettings settings
    ) => Dream.Sample([.. Enumerable.Repeat((-reach, reach), dimensions)], logDensity, settings, _ => { });
}
