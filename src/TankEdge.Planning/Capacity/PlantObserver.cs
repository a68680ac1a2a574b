using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Process;
using TankEdge.Process.Plant;

namespace TankEdge.Planning.Capacity;

/// <summary>
/// The coordinator's own model of the plant, run beside the real one and drawn toward what its probes report.
/// </summary>
internal sealed class PlantObserver(PlantDesign design)
{
    private const double SolubleS = 600;
    private const double SludgeS = 3600;

    // A lasting error in ammonium means too many or too few nitrifiers: 1 mg/L of it changes them by so much in a day.
    private const double NitrifiersPerMgLDay = 1;

    // More solids in the effluent than the model makes of a wet-weather flow mean that the sludge settles more slowly.
    private const double SettlingS = 3 * 3600;
    private const double SettlingErrorMax = 2;

    private const double GapMaxS = 6 * 3600;

    private readonly double[] influentGM3 = new double[Asm1.Count];
    private bool hasStarted;
    private bool isAligned;

    public TreatmentPlant Model { get; } = new(design);

    /// <summary>What the effluent's solids are found to be, over what the model makes of them.</summary>
    public double SolidsFactor { get; private set; } = 1;

    /// <summary>The probes without which the model is not trusted.</summary>
    public static bool IsWatched(TankReport? report) =>
        report?.Probe(Input.ReactorAmmonium) is not null
        && report.Probe(Input.ReactorSolids) is not null
        && report.Probe(Input.EffluentSolids) is not null;

    /// <summary>Fills in what reaches the reactors of some sewage.</summary>
    public void Split(Parcel sewage, Span<double> gramsPerM3) =>
        Fractionation.Split(sewage - (sewage.Particles * design.PrimaryRemoval), gramsPerM3);

    /// <param name="admittedPerS">What the plant has taken since the previous call.</param>
    /// <param name="dryPerS">The network's mean flow in dry weather, on which the model starts.</param>
    public void Follow(TankReport? report, Parcel admittedPerS, Parcel dryPerS, double elapsedS)
    {
        if (report?.Probe(Input.ReactorTemperature) is { } temperatureC)
            Model.TemperatureC = Math.Round(Math.Clamp(temperatureC, 2, 35), 1);
        Model.OxygenSetPointGM3 = report?.OxygenSetPointMgL.OrNull();
        double stepS = Math.Min(elapsedS, GapMaxS);
        Split(hasStarted ? admittedPerS : dryPerS, influentGM3);
        if (!hasStarted)
            Model.Settle(dryPerS.VolumeM3 * 86400, influentGM3);
        else if (stepS > 0)
            Model.Step(admittedPerS.VolumeM3 * 86400, influentGM3, stepS / 86400);

        // The first readings, which may come long after the start, replace the model's outright.
        if (report is not null)
            Correct(report, isAligned ? stepS : double.PositiveInfinity);
        if (isAligned && IsWatched(report) && admittedPerS.VolumeM3 * 86400 > design.WetAboveM3PerDay)
        {
            Model.Settling = Math.Clamp(
                Model.Settling * Math.Pow(Math.Clamp(SolidsFactor, 0.8, 1.25), -Math.Min(stepS / SettlingS, 1)),
                design.Settling / SettlingErrorMax,
                design.Settling * SettlingErrorMax
            );
        }

        hasStarted = true;
        isAligned = isAligned || IsWatched(report);
    }

    private void Correct(TankReport report, double stepS)
    {
        double soluble = 1 - Math.Exp(-stepS / SolubleS);
        double sludge = 1 - Math.Exp(-stepS / SludgeS);
        double ErrorOf(Input probe, int kind) => report.Probe(probe) - Model.LastReactor[kind] ?? 0;
        double ammoniumError = ErrorOf(Input.ReactorAmmonium, Asm1.Ammonium);
        if (isAligned)
        {
            Model.Shift(
                Asm1.Autotrophs,
                Model.LastReactor[Asm1.Autotrophs]
                    * -Math.Clamp(ammoniumError, -1, 1)
                    * NitrifiersPerMgLDay
                    * stepS
                    / 86400
            );
        }

        Model.Shift(Asm1.Ammonium, soluble * ammoniumError);
        Model.Shift(Asm1.Nitrate, soluble * ErrorOf(Input.ReactorNitrate, Asm1.Nitrate));
        Model.Shift(Asm1.Oxygen, soluble * ErrorOf(Input.ReactorOxygen, Asm1.Oxygen));
        if (report.Probe(Input.ReactorSolids) / Asm1.Solids(Model.LastReactor) is > 0 and < 100 and var ratio)
        {
            foreach (int kind in Asm1.Particulates)
                Model.Shift(kind, sludge * (ratio - 1) * Model.LastReactor[kind]);
        }

        if (report.Probe(Input.EffluentSolids) / Asm1.Solids(Model.Effluent) is > 0 and < 1000 and var found)
            SolidsFactor += soluble * (Math.Clamp(found, 0.5, 10) - SolidsFactor);
    }
}
