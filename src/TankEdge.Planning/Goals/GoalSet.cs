namespace TankEdge.Planning.Goals;

/// <summary>
/// From the one in which a poor goal counts most to the one in which it counts least (Regneri's table 4-1).
/// </summary>
internal enum Aggregation
{
    Product,
    Minimum,
    GeometricMean,
    ArithmeticMean,
    Maximum,
    AlgebraicSum,
}

/// <summary>How a goal's weight acts (equations 4-20 to 4-22).</summary>
internal enum Weighting
{
    /// <summary>As its share of a mean.</summary>
    Sum,

    /// <summary>As the exponent of its degree.</summary>
    Modifier,

    /// <summary>As a factor of its degree, 1 for the heaviest goal.</summary>
    Multiplier,
}

/// <param name="Name">Its key in the network file.</param>
/// <param name="About">What is measured.</param>
/// <param name="Weight">With 0 the goal is recorded, but not pursued.</param>
internal sealed record Goal(string Name, string About, Preference Preference, double Weight);

/// <summary>Goals, and how their satisfactions make one.</summary>
internal sealed class GoalSet(Goal[] goals, Aggregation aggregation, Weighting weighting)
{
    // A minimum or a product is flat wherever one goal is lost. So little of the mean only decides among such ties.
    private const double TieBreak = 1e-3;

    private readonly double heaviest = goals.Max(goal => goal.Weight);

    public IReadOnlyList<Goal> Goals => goals;

    public Aggregation Aggregation => aggregation;

    /// <summary>What a search should maximise.</summary>
    /// <param name="measures">By goal. NaN leaves out a goal that has no meaning in this network.</param>
    public double Score(ReadOnlySpan<double> measures)
    {
        (double overall, double mean) = Aggregate(measures);
        return overall + (TieBreak * mean);
    }

    public Judgement Judge(string subject, DateTime utc, double[] measures) =>
        new(
            subject,
            utc,
            Aggregate(measures).Overall,
            [
                .. goals
                    .Zip(measures)
                    .Where(pair => !double.IsNaN(pair.Second))
                    .Select(pair => new GoalOutcome(
                        pair.First.Name,
                        pair.First.Preference.DegreeAt(pair.Second),
                        pair.First.Weight > 0
                    )),
            ]
        );

    private (double Overall, double Mean) Aggregate(ReadOnlySpan<double> measures)
    {
        double joined = aggregation is Aggregation.Product or Aggregation.Minimum ? 1 : 0;
        double shares = 0;
        double weights = 0;
        double mean = 0;
        for (int index = 0; index < goals.Length; index++)
        {
            double weight = goals[index].Weight;
            if (weight == 0 || double.IsNaN(measures[index]))
                continue;
            double plain = goals[index].Preference.DegreeAt(measures[index]);
            (double degree, double share) = weighting switch
            {
                Weighting.Sum => (plain, weight),
                Weighting.Modifier => (Math.Pow(plain, weight), 1.0),
                _ => (plain * weight / heaviest, 1.0),
            };
            joined = aggregation switch
            {
                Aggregation.Product => joined * degree,
                Aggregation.Minimum => Math.Min(joined, degree),
                Aggregation.GeometricMean => joined + (share * Math.Log(degree)),
                Aggregation.ArithmeticMean => joined + (share * degree),
                Aggregation.Maximum => Math.Max(joined, degree),
                _ => joined + degree - (joined * degree),
            };
            shares = shares + share;
            weights = weights + weight;
            mean = mean + (weight * plain);
        }

        if (weights == 0)
            return (1, 1);
        double overall = aggregation switch
        {
            Aggregation.GeometricMean => Math.Exp(joined / shares),
            Aggregation.ArithmeticMean => joined / shares,
            _ => joined,
        };
        return (overall, mean / weights);
    }
}
