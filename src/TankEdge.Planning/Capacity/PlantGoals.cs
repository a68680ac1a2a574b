using TankEdge.Planning.Goals;
using TankEdge.Process.Plant;

namespace TankEdge.Planning.Capacity;

/// <summary>
/// Regneri's seven goals for the plant (tables 7-5 and 7-7). The thesis asks for the most effluent solids, to stand for
/// the most flow. Here the flow is a goal itself, and the effluent's goals are met until near their limits.
/// </summary>
internal static class PlantGoals
{
    public static GoalSet Usual { get; } =
        new(
            [
                new("effluentSolids", "The effluent's highest solids, over their limit.", new(Shape.Z, 0.75, 1.15), 2),
                new("effluentCod", "Its highest COD, over its limit.", new(Shape.Z, 0.75, 1.25), 1),
                new("effluentAmmonium", "Its highest ammonium, over its limit.", new(Shape.Gaussian, 0, 1.5), 1),
                new("effluentNitrogen", "Its highest total nitrogen, over its limit.", new(Shape.Gaussian, 0, 1.5), 1),
                new("reactorAmmonium", "The mean ammonium in the last reactor, in mg/L.", new(Shape.Gaussian, 1, 3), 1),
                new(
                    "hydraulicLoad",
                    "The admissible inflow, over the most that may be admitted.",
                    new(Shape.Triangle, 0, 1, 1),
                    2
                ),
                new("oxygen", "The mean oxygen in the last reactor, in mg/L.", new(Shape.Triangle, 0, 0.7, 5), 0.3),
            ],
            Aggregation.GeometricMean,
            Weighting.Sum
        );

    /// <summary>
    /// Runs a plant over the influent of each step, and fills in the measures in the order of the goals.
    /// </summary>
    /// <param name="solidsFactor">
    /// What the effluent's solids are found to be, over what the model makes of them.
    /// </param>
    public static void Measure(
        TreatmentPlant plant,
        double flowM3s,
        double[][] influentsGM3,
        double stepS,
        double solidsFactor,
        CapacitySettings settings,
        Span<double> measures
    )
    {
        measures.Clear();
        EffluentLimits limits = settings.Model.Limits;
        foreach (double[] influent in influentsGM3)
        {
            plant.Step(flowM3s * 86400, influent, stepS / 86400);
            ReadOnlySpan<double> effluent = plant.Effluent;
            measures[0] = Math.Max(measures[0], solidsFactor * Asm1.Solids(effluent) / limits.Solids);
            measures[1] = Math.Max(measures[1], Asm1.Cod(effluent) / limits.Cod);
            measures[2] = Math.Max(measures[2], effluent[Asm1.Ammonium] / limits.Ammonium);
            measures[3] = Math.Max(measures[3], (Asm1.Tkn(effluent) + effluent[Asm1.Nitrate]) / limits.Nitrogen);
            measures[4] += plant.LastReactor[Asm1.Ammonium] / influentsGM3.Length;
            measures[6] += plant.LastReactor[Asm1.Oxygen] / influentsGM3.Length;
        }

        measures[5] = flowM3s / settings.FlowMaxM3s;
    }
}
