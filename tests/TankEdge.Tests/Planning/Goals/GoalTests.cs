using TankEdge.Planning.Goals;

namespace TankEdge.Tests.Planning.Goals;

/// <summary>Expected values are worked by hand from the equations of Regneri's section 4.3.</summary>
public sealed class GoalTests
{
    private static readonly Axis Unit = new(0, 10, 10, FirstStep: 2, Group: 0);

    [Theory]
    [InlineData("Triangle", new[] { 0, 0.7, 5 }, 0.35, 0.5)]
    [InlineData("Triangle", new[] { 0, 0.7, 5 }, 2.85, 0.5)]
    [InlineData("Triangle", new[] { 0, 0.0, 0 }, 0, 1)]
    [InlineData("Triangle", new[] { 0, 0.0, 0 }, 0.001, 0)]
    [InlineData("Triangle", new[] { 0, 30.0, 30 }, 30, 1)]
    [InlineData("Trapezoid", new[] { 0, 1.0, 3, 7 }, 2, 1)]
    [InlineData("Trapezoid", new[] { 0, 1.0, 3, 7 }, 6, 0.25)]
    [InlineData("S", new[] { 2, 6.0 }, 3, 0.125)]
    [InlineData("S", new[] { 2, 6.0 }, 5, 0.875)]
    [InlineData("Z", new[] { 2, 6.0 }, 3, 0.875)]
    [InlineData("Z", new[] { 2, 6.0 }, 9, 0)]
    [InlineData("Gaussian", new[] { 1, 2.0 }, 3, 0.60653066)]
    public void Each_shape_gives_its_degree(string shape, double[] points, double measure, double expected) =>
        Assert.Equal(expected, new Preference(Enum.Parse<Shape>(shape), points).DegreeAt(measure), 1e-8);

    // The degrees are 0.25 and 0.64. A third goal has no weight, and a fourth no meaning.
    [Theory]
    [InlineData("Product", "Modifier", 1, 0.16)]
    [InlineData("Minimum", "Modifier", 1, 0.25)]
    [InlineData("GeometricMean", "Sum", 1, 0.4)]
    [InlineData("ArithmeticMean", "Sum", 1, 0.445)]
    [InlineData("Maximum", "Modifier", 1, 0.64)]
    [InlineData("AlgebraicSum", "Modifier", 1, 0.73)]
    [InlineData("ArithmeticMean", "Sum", 3, 0.3475)]
    [InlineData("Minimum", "Modifier", 0.5, 0.5)]
    [InlineData("Maximum", "Multiplier", 2, 0.32)]
    public void Each_aggregation_and_weighting_joins_the_degrees(
        string aggregation,
        string weighting,
        double firstWeight,
        double expected
    )
    {
        Preference itself = new(Shape.Triangle, 0, 1, 1);
        GoalSet goals = new(
            [
                new("a", "", itself, firstWeight),
                new("b", "", itself, 1),
                new("c", "", itself, 0),
                new("d", "", itself, 1),
            ],
            Enum.Parse<Aggregation>(aggregation),
            Enum.Parse<Weighting>(weighting)
        );
        Judgement judgement = goals.Judge("sewer", default, [0.25, 0.64, 0.1, double.NaN]);
        Assert.Equal(expected, judgement.Satisfaction, 1e-12);
        Assert.Equal([new("a", 0.25, true), new("b", 0.64, true), new("c", 0.1, false)], judgement.Goals);
    }

    [Fact]
    public void A_plan_names_the_pursued_goal_that_is_met_least_in_words() =>
        Assert.Equal(
            "The goals are 90 % met; least overflow COD, 40 %.",
            new Judgement(
                Judgement.Sewer,
                default,
                0.9,
                [new("emptying", 0.1, false), new("overflowCod", 0.4, true), new("peakFlow", 0.8, true)]
            ).Summary
        );

    [Fact]
    public void The_search_follows_a_ridge_to_the_corner_of_a_shared_limit()
    {
        // Most of x + 2y + 3z with x + y + z at most 12 is at (0, 2, 10). No single variable can improve on (4, 4, 4).
        double[] best = Maximise(new SearchSettings(1000, Samples: 0), [4, 4, 4], point =>
            point[0] + (2 * point[1]) + (3 * point[2]) - (100 * Math.Max(point.Sum() - 12, 0))
        );
        Assert.Equal([0, 2, 10], best, (expected, actual) => Math.Abs(expected - actual) < 0.05);
    }

    [Fact]
    public void A_random_start_finds_the_higher_of_two_hills()
    {
        static double Hills(double[] point) => Math.Max(1 - Math.Abs(point[0] - 0.5), 3 - Math.Abs(point[0] - 8.3));
        Assert.Equal(8.3, Maximise(new SearchSettings(200), [0.5], Hills)[0], 0.02);
        Assert.Equal(0.5, Maximise(new SearchSettings(200, Samples: 0), [0.5], Hills)[0]);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(57)]
    public void The_search_keeps_to_its_count_and_its_bounds_and_repeats_with_its_seed(int count)
    {
        List<double> Trail(int seed)
        {
            List<double> tried = [];
            new SearchSettings(count, Seed: seed)
                .Start("test")
                .Maximise(
                    [Unit, Unit, Unit, Unit],
                    [
                        [-5, 20, 1, 1],
                    ],
                    point =>
                    {
                        tried.AddRange(point);
                        return point.Sum(value => Math.Sin(value));
                    }
                );
            return tried;
        }

        Assert.InRange(Trail(1).Count / 4, 10, count);
        Assert.All(Trail(1), value => Assert.InRange(value, 0, 10));
        Assert.Equal(Trail(1), Trail(1));
        Assert.NotEqual(Trail(1), Trail(2));
    }

    [Fact]
    public void A_Latin_hypercube_uses_each_slice_of_each_axis_once()
    {
        double[][] sample = [.. new SearchSettings(100, Samples: 10).Start("test").LatinHypercube([Unit, Unit, Unit])];
        Assert.All(Enumerable.Range(0, 3), axis =>
            Assert.Equal(Enumerable.Range(0, 10), sample.Select(point => (int)point[axis]).Order())
        );
    }

    private static double[] Maximise(SearchSettings settings, double[] start, Func<double[], double> score) =>
        settings
            .Start("test")
            .Maximise([.. start.Select(_ => Unit)], [start], score, TestContext.Current.CancellationToken);
}
