using TankEdge.Process.Plant;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Bsm1;

/// <summary>The open-loop runs of Benchmark Simulation Model No. 1.</summary>
public static class Bsm1Protocol
{
    private const double ConstantFlowM3PerDay = 18_446;
    private const double StepDays = 1.0 / 1440;

    private static readonly PlantDesign Design = new();
    private static readonly double[] ConstantGM3 = [30, 69.5, 51.2, 202.32, 28.17, 0, 0, 0, 0, 31.56, 6.95, 10.59, 7];

    public static PlantResult SteadyState()
    {
        TreatmentPlant plant = Settled();
        PlantTally tally = new(plant, Design);
        plant.Step(ConstantFlowM3PerDay, ConstantGM3, days: 1);
        tally.Add(1);
        return tally.Result();
    }

    /// <summary>
    /// From the steady state, through the warm-up, and then the influent, whose second half is evaluated.
    /// </summary>
    public static PlantResult Run(Influent warmUp, Influent influent)
    {
        TreatmentPlant plant = Settled();
        Feed(plant, warmUp, 0, warmUp.Days, null);
        Feed(plant, influent, 0, influent.Days / 2, null);
        PlantTally tally = new(plant, Design);
        Feed(plant, influent, influent.Days / 2, influent.Days, tally);
        return tally.Result();
    }

    internal static TreatmentPlant Settled()
    {
        TreatmentPlant plant = new(Design);
        plant.Settle(ConstantFlowM3PerDay, ConstantGM3);
        return plant;
    }

    internal static void Feed(TreatmentPlant plant, Influent influent, double fromDay, double toDay, PlantTally? tally)
    {
        Span<double> gramsPerM3 = stackalloc double[Asm1.Count];
        int steps = Math.Max((int)Math.Round((toDay - fromDay) / StepDays), 1);
        for (int step = 0; step < steps; step++)
        {
            plant.Step(influent.At(fromDay + ((step + 0.5) * StepDays), gramsPerM3), gramsPerM3, StepDays);
            tally?.Add(StepDays);
        }
    }
}
