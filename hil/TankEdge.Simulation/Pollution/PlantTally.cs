using TankEdge.Process.Plant;

namespace TankEdge.Simulation.Pollution;

/// <summary>Adds up a plant's steps into the benchmark's effluent means, violations, energy and sludge.</summary>
internal sealed class PlantTally(TreatmentPlant plant, PlantDesign design)
{
    private static readonly string[] Limited = ["TSS", "COD", "BOD5", "TN", "S_NH"];

    private readonly double[] limitsGM3 =
    [
        design.Limits.Solids,
        design.Limits.Cod,
        design.Limits.Bod,
        design.Limits.Nitrogen,
        design.Limits.Ammonium,
    ];
    private readonly double startSolidsG = plant.HeldSolidsG;
    private readonly double[] effluentG = new double[Asm1.Count];
    private readonly double[] violatedDays = new double[Limited.Length];
    private double days;
    private double effluentM3;
    private double ammoniumPeakGM3;
    private double aerationKwh;
    private double mixingKwh;
    private double pumpingKwh;
    private double wastedG;

    /// <summary>Takes the step that the plant has just made.</summary>
    public void Add(double stepDays)
    {
        ReadOnlySpan<double> now = plant.Effluent;
        for (int kind = 0; kind < Asm1.Count; kind++)
            effluentG[kind] += now[kind] * plant.EffluentM3;
        ReadOnlySpan<double> limited =
        [
            Asm1.Solids(now),
            Asm1.Cod(now),
            Asm1.Bod(now, Asm1.BodOfEffluent),
            Asm1.Tkn(now) + now[Asm1.Nitrate],
            now[Asm1.Ammonium],
        ];
        for (int limit = 0; limit < Limited.Length; limit++)
            violatedDays[limit] += plant.EffluentM3 > 0 && limited[limit] > limitsGM3[limit] ? stepDays : 0;
        days = days + stepDays;
        effluentM3 = effluentM3 + plant.EffluentM3;
        wastedG = wastedG + plant.WastedSolidsG;
        ammoniumPeakGM3 = Math.Max(ammoniumPeakGM3, plant.EffluentM3 > 0 ? now[Asm1.Ammonium] : 0);
        pumpingKwh += plant.PumpingKwhPerDay * stepDays;
        aerationKwh = aerationKwh + (plant.AerationKwhPerDay * stepDays);
        mixingKwh = mixingKwh + (plant.MixingKwhPerDay * stepDays);
    }

    public PlantResult Result()
    {
        double perDay = days > 0 ? 1 / days : 0;
        double[] means = [.. effluentG.Select(grams => effluentM3 > 0 ? grams / effluentM3 : 0)];
        return new PlantResult
        {
            EffluentM3PerDay = effluentM3 * perDay,
            Effluent = new OrderedDictionary<string, double>(Asm1.Symbols.Zip(means, KeyValuePair.Create))
            {
                ["TSS"] = Asm1.Solids(means),
                ["COD"] = Asm1.Cod(means),
                ["BOD5"] = Asm1.Bod(means, Asm1.BodOfEffluent),
                ["TKN"] = Asm1.Tkn(means),
                ["TN"] = Asm1.Tkn(means) + means[Asm1.Nitrate],
            },
            QualityIndexKgPerDay = Asm1.PollutionUnits(effluentG, Asm1.BodOfEffluent) / 1000 * perDay,
            ViolationShares = Limited.Zip(violatedDays).ToDictionary(pair => pair.First, pair => pair.Second * perDay),
            AmmoniumPeakMgL = ammoniumPeakGM3,
            AerationKwhPerDay = aerationKwh * perDay,
            PumpingKwhPerDay = pumpingKwh * perDay,
            MixingKwhPerDay = mixingKwh * perDay,
            SludgeKgPerDay = (wastedG + plant.HeldSolidsG - startSolidsG) / 1000 * perDay,
        };
    }
}
