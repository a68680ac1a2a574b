using TankEdge.Core;
using TankEdge.Files.Yaml;
using TankEdge.Planning.Goals;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads goals, how they are joined, and the search for the decision that meets them best.</summary>
internal static class GoalSections
{
    public static GoalSet ReadGoals(YamlMap map, GoalSet usual)
    {
        YamlMap section = map.Section(
            "goals",
            "What a good decision is. A goal that is left out keeps its usual shape and weight."
        );
        Goal[] goals = [.. usual.Goals.Select(goal => ReadGoal(section.Section(goal.Name, goal.About), goal))];
        Aggregation aggregation = map.Choice(
            "aggregation",
            "How the goals' satisfactions make one.",
            usual.Aggregation
        );
        bool isMean = aggregation is Aggregation.ArithmeticMean or Aggregation.GeometricMean;
        Weighting weighting = map.Choice(
            "weighting",
            "How weights act: as shares of a mean, as exponents, or as factors. "
                + "Without a mean, by default as exponents.",
            isMean ? Weighting.Sum : Weighting.Modifier
        );
        if (weighting == Weighting.Sum && !isMean)
        {
            map.Refuse(
                "weighting",
                $"'{Names.Of(aggregation)}' is not a mean, so weights cannot be its shares.",
                "Choose modifier or multiplier."
            );
        }

        if (Array.TrueForAll(goals, goal => goal.Weight == 0))
            map.Refuse("goals", "Every weight is 0, so nothing would be pursued.", "Give one goal a weight.");
        return new GoalSet(goals, aggregation, weighting);
    }

    public static SearchSettings ReadSearch(YamlMap map, SearchSettings usual) =>
        new(
            map.WholeNumber(
                "evaluationsMax",
                new Limits(10, 100_000),
                "The most decisions that one search tries.",
                usual.EvaluationsMax
            ),
            map.WholeNumber(
                "samples",
                new Limits(0, 1000),
                "The random starts among them, from a Latin hypercube.",
                usual.Samples
            ),
            map.WholeNumber("seed", new Limits(0, int.MaxValue), "The seed of those starts.", usual.Seed)
        );

    private static Goal ReadGoal(YamlMap map, Goal usual)
    {
        Shape shape = map.Choice("shape", "Its membership function.", usual.Preference.Shape);
        double[]? points = map.Numbers(
            "points",
            Limits.Any,
            FormattableString.Invariant(
                $"The points of that shape. By default [{string.Join(", ", usual.Preference.Points)}]."
            )
        );
        Preference preference = new(
            shape,
            points ?? (shape == usual.Preference.Shape ? [.. usual.Preference.Points] : [])
        );
        if (!preference.IsValid && map.AreSound("shape", "points"))
        {
            string wanted = shape switch
            {
                Shape.Triangle => "[from, best, to], in rising order",
                Shape.Trapezoid => "[from, best from, best to, to], in rising order",
                Shape.Gaussian => "[best, standard deviation], the second above 0",
                _ => "[from, to], the second higher",
            };
            map.Refuse(
                points is null ? "shape" : "points",
                $"The points do not suit the shape '{Names.Of(shape)}'.",
                $"Give points: {wanted}."
            );
        }

        return usual with
        {
            Preference = preference.IsValid ? preference : usual.Preference,
            Weight = map.Number(
                "weight",
                new Limits(0, 1000),
                "How much it counts. With 0 it is only recorded.",
                usual.Weight
            ),
        };
    }
}
