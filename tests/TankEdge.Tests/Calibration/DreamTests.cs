using TankEdge.Calibration;

namespace TankEdge.Tests.Calibration;

public sealed class DreamTests(ITestOutputHelper output)
{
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
                GenerationsMax = 3000,
                IndependentSamplesMin = double.PositiveInfinity,
                Seed = seed,
            }
        );

        double[][] scaled = Scaled(posterior);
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
                GenerationsMax = 3000,
                IndependentSamplesMin = double.PositiveInfinity,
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
        Estimate flat = Sample(1, 1, _ => 0, Whole(2000)).Parameters[0];

        Assert.Equal(-0.95, flat.Low, 0.02);
        Assert.Equal(0.95, flat.High, 0.02);
    }

    [Fact]
    public void Failed_runs_are_never_kept()
    {
        Posterior posterior = Sample(2, 1, point => point[0] < 0.7 ? double.NaN : 0, Whole(400));

        Assert.All(posterior.Samples, point => Assert.InRange(point[0], 0.7, 1));
        Assert.Equal(0.85, posterior.Parameters[0].Median, 0.03);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        static Posterior On(int threads) =>
            Sample(3, 5, point => -point.Sum(Math.Abs), new() { GenerationsMax = 100, Threads = threads });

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

        Posterior posterior = Dream.Sample([new("x", -1, 1, 0.25)], Needle, Whole(20), _ => { });

        Assert.Equal([0.25], posterior.Best);
        Assert.Equal(runs, posterior.Evaluations);
    }

    [Fact]
    public void Sampling_ends_once_it_has_converged_with_enough_samples()
    {
        List<FitProgress> heard = [];

        Posterior posterior = Dream.Sample(Box(2, 10), point => -point.Sum(x => x * x) / 2, new(), heard.Add);

        Assert.True(posterior.IsConverged);
        Assert.InRange(posterior.Generations, 25, 500);
        Assert.All(posterior.Parameters, one => Assert.InRange(one.IndependentSamples, 100, 1000));
        Assert.Equal(Enumerable.Range(1, (int)posterior.Evaluations), heard.Select(one => (int)one.Runs));
        Assert.Equal(posterior.Generations - 1, heard[^1].Generation);
    }

    [Fact]
    public void Sampling_that_cannot_converge_ends_with_its_budget()
    {
        Posterior posterior = Sample(20, 10, point => -point.Sum(x => x * x), new() { GenerationsMax = 50 });

        Assert.Equal((false, 50, 8 * 51), (posterior.IsConverged, posterior.Generations, posterior.Evaluations));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_fit_of_ten_correlated_dimensions_takes_a_fraction_of_the_runs(int seed)
    {
        Posterior fit = Dream.Fit(Box(10, 30), point => [Correlated(point)], new() { Seed = seed }, _ => { });
        Posterior plain = Sample(
            10,
            30,
            point => Correlated(point).LogLikelihood,
            new() { GenerationsMax = 5000, Seed = seed }
        );

        output.WriteLine($"{fit.Evaluations} runs against {plain.Evaluations}");
        Assert.True(fit.IsConverged && plain.IsConverged);
        Assert.InRange(fit.Evaluations, 0, plain.Evaluations / 4);
        Assert.All(fit.Best, value => Assert.Equal(0, value, 0.15));
        Assert.Empty(fit.Undetermined);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_fit_gives_the_moments_of_the_correlated_gaussian(int seed)
    {
        Posterior fit = Dream.Fit(
            Box(10, 30),
            point => [Correlated(point)],
            Whole(1000) with
            {
                Seed = seed,
            },
            _ => { }
        );

        double[][] scaled = Scaled(fit);
        double meanOff = scaled.Max(values => Math.Abs(values.Average()));
        double deviationOff = scaled.Max(values => Math.Abs(Math.Sqrt(Statistics.Variance(values)) - 1));
        output.WriteLine($"Fit: means {meanOff:F3}, deviations {deviationOff:P1}");
        Assert.InRange(meanOff, 0, 0.11);
        Assert.InRange(deviationOff, 0, 0.06);
    }

    [Fact]
    public void A_fit_keeps_the_true_density_where_the_peak_has_another_shape()
    {
        // The logarithm of x is a standard normal, so under a flat prior it is normal around 1: x's median is e.
        Posterior fit = Fit([new("x", 0.001, 200, null)], point => [Math.Log(point[0])], Whole(4000));

        Assert.Equal(1, fit.Best[0], 0.15);
        Assert.Equal(1, Math.Log(fit.Parameters[0].Median), 0.1);
        Assert.Equal(1 - 1.96, Math.Log(fit.Parameters[0].Low), 0.2);
        Assert.Equal(1 + 1.96, Math.Log(fit.Parameters[0].High), 0.3);
    }

    [Fact]
    public void A_fit_against_the_end_of_a_range_gives_the_tail_of_a_gaussian()
    {
        // 0.02275 of a standard normal lies beyond 2, and half of that beyond 2.278.
        Posterior fit = Fit([new("x", 2, 50, null), new("y", -50, 50, null)], point => point, Whole(1000));

        Assert.Equal(2, fit.Best[0]);
        Assert.Equal(2.278, fit.Parameters[0].Median, 0.03);
        Assert.Equal(["x"], fit.AtLimit);
    }

    [Fact]
    public void A_fit_does_not_converge_on_one_of_two_equal_peaks()
    {
        Posterior fit = Fit([new("x", -3, 3, 1)], point => [((point[0] * point[0]) - 4) * 10], Whole(2000));

        Assert.Equal(0.5, fit.Samples.Average(point => point[0] > 0 ? 1.0 : 0), 0.15);
    }

    [Fact]
    public void A_fit_leaves_a_lower_peak_and_runs_that_fail()
    {
        Posterior fit = Dream.Fit(
            [new("x", -3, 3, -2)],
            point => point[0] > 2.5 ? null : [Residuals.KnownSigma([(point[0] * point[0]) - 4, point[0] - 2], 0.1)],
            new(),
            _ => { }
        );

        Assert.True(fit.IsConverged);
        Assert.Equal(2, fit.Parameters[0].Median, 0.02);
    }

    [Fact]
    public void A_fit_is_the_same_on_any_number_of_threads()
    {
        static Posterior On(int threads) =>
            Dream.Fit(Box(10, 30), point => [Correlated(point)], new() { Threads = threads }, _ => { });

        Assert.Equal(On(1).Samples, On(4).Samples);
    }

    // Those of the Gaussian above: (I − c 11ᵀ)² is I − 11ᵀ / 11 for c = (1 − 1 / √11) / 10.
    private static Residuals Correlated(double[] point)
    {
        double[] scaled = [.. point.Select((value, at) => value / Math.Sqrt(at + 1))];
        double common = scaled.Sum() * (1 - (1 / Math.Sqrt(11))) / 10;
        return Residuals.KnownSigma([.. scaled.Select(value => value - common)], Math.Sqrt(0.5));
    }

    private static double[][] Scaled(Posterior posterior) =>
        [
            .. Enumerable
                .Range(0, 10)
                .Select(at => posterior.Samples.Select(point => point[at] / Math.Sqrt(at + 1)).ToArray()),
        ];

    private static DreamSettings Whole(int generations) =>
        new() { GenerationsMax = generations, IndependentSamplesMin = double.PositiveInfinity };

    private static Parameter[] Box(int dimensions, double reach) =>
        [.. Enumerable.Range(0, dimensions).Select(at => new Parameter($"x{at}", -reach, reach, reach / 2))];

    private static Posterior Fit(Parameter[] parameters, Func<double[], double[]> residuals, DreamSettings settings) =>
        Dream.Fit(parameters, point => [Residuals.KnownSigma(residuals(point), 1)], settings, _ => { });

    private static Posterior Sample(
        int dimensions,
        double reach,
        Func<double[], double> logDensity,
        DreamSettings settings
    ) => Dream.Sample(Box(dimensions, reach), logDensity, settings, _ => { });
}
