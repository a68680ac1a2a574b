using TankEdge.Planning.Goals;

namespace TankEdge.Planning.FuzzyPredictive;

/// <summary>
/// Regneri's twelve goals for the sewer (tables 7-2 and 7-6). Each measure is a ratio, so a shape suits any network.
/// </summary>
internal static class SewerGoals
{
    private static readonly Preference Least = new(Shape.Triangle, 0, 0, 1);
    private static readonly Preference AtCapacity = new(Shape.Triangle, 0, 1, 2);

    public static GoalSet Usual { get; } =
        new(
            [
                new("overflowVolume", "The overflow, weighted by its waters, over the inflow.", Least, 40),
                new("overflowCod", "The COD that spills, now or in a next storm, over all COD.", Least, 0),
                new("overflowTkn", "The same for TKN.", Least, 0),
                new("emptying", "The mean filling of all storage.", Least, 1),
                new("evenFilling", "The standard deviation of the tanks' fillings.", new(Shape.Triangle, 0, 0, 0.5), 2),
                new(
                    "plantOverflow",
                    "What spills at the plant's inlet or stands in its reserve, over what the plant can take.",
                    Least,
                    120
                ),
                new("steadyInflow", "The standard deviation of the flow to the plant, over its mean.", Least, 0.2),
                new("peakFlow", "The highest flow to the plant, over its capacity.", AtCapacity, 0.2),
                new("meanFlow", "The mean flow to the plant, over its capacity.", AtCapacity, 0.2),
                new("plantVolume", "The volume that the plant takes, over what it can take.", AtCapacity, 4),
                new(
                    "plantCod",
                    "The COD that the plant takes, over its design load.",
                    new(Shape.Trapezoid, 0, 1, 3, 6),
                    0
                ),
                new("plantTkn", "The same for TKN.", new(Shape.Trapezoid, 0, 1, 3, 6), 0),
            ],
            Aggregation.ArithmeticMean,
            Weighting.Sum
        );

    public static bool PursueLoad(GoalSet goals) =>
        goals.Goals.Any(goal => goal is { Name: "overflowCod" or "overflowTkn", Weight: > 0 });

    /// <summary>
    /// Fills in the measures, in the order of the goals. One that needs what the network does not state is NaN.
    /// </summary>
    public static void Measure(Rollout played, PlantInlet plant, Span<double> measures)
    {
        Rollout.Totals totals = played.Sum();
        measures[0] = Ratio(totals.Spilled.VolumeM3, played.Supply.VolumeM3);
        measures[1] = Ratio(totals.Lost.CodG, played.Exposed.CodG);
        measures[2] = Ratio(totals.Lost.TknG, played.Exposed.TknG);
        measures[3] = totals.Filling;
        measures[4] = totals.FillingDeviation;
        double sumM3 = 0;
        double squares = 0;
        double peakM3 = 0;
        foreach (Process.Parcel step in played.AtPlant)
        {
            sumM3 = sumM3 + step.VolumeM3;
            squares = squares + (step.VolumeM3 * step.VolumeM3);
            peakM3 = Math.Max(peakM3, step.VolumeM3);
        }

        double meanM3 = sumM3 / played.Steps;
        double spanS = played.Steps * Rollout.StepS;
        double capacityM3 = double.IsFinite(played.CapacityM3s)
            ? Math.Max(played.CapacityM3s, 1e-6) * spanS
            : double.NaN;
        measures[5] = BelowOne(played.InletExcessM3 / Math.Max(capacityM3, played.CeilingsM3s * spanS / 2));
        measures[6] = Ratio(Math.Sqrt(Math.Max((squares / played.Steps) - (meanM3 * meanM3), 0)), meanM3);
        measures[7] = peakM3 * played.Steps / capacityM3;
        measures[8] = sumM3 / capacityM3;
        measures[9] = played.Treated.VolumeM3 / capacityM3;
        measures[10] = played.Treated.CodG / (plant.CodGPerS * spanS) ?? double.NaN;
        measures[11] = played.Treated.TknG / (plant.TknGPerS * spanS) ?? double.NaN;
    }

    // With an inlet that is nearly shut, every wish would overfill it many times. The search still needs a slope to
    // follow.
    private static double BelowOne(double ratio) => ratio > 0.5 ? 1 - (0.25 / ratio) : ratio;

    private static double Ratio(double part, double whole) => whole > 0 ? Math.Clamp(part / whole, 0, 1) : 0;
}
