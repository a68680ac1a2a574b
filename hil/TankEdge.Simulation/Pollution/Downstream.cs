using TankEdge.Core.Networks;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Process.River;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Pollution;

/// <summary>
/// All that follows the sewer: it takes each step's discharges to plant and river, and keeps the accounts.
/// </summary>
internal sealed class Downstream
{
    // A river changes over hours, so it takes several of the sewer's steps at once.
    private const int StepsPerRiverStep = 5;

    private readonly SewerQuality sewer;
    private readonly SystemDesign design;
    private readonly double stepS;
    private readonly (DischargeTally Tally, int Reach)[] locations;
    private readonly (DischargeTally Tally, int Reach) works;
    private readonly DischargeTally total;
    private readonly PlantTally? plantTally;
    private readonly RiverWatch? riverWatch;
    private readonly int effluentReach;
    private readonly double[] asm1GM3 = new double[Asm1.Count];
    private readonly Content startHeld;
    private Content added;
    private Content left;
    private long steps;
    private DateTime day;

    /// <summary>
    /// The plant starts at its steady state for a dry day's sewage, and the river full of clean water.
    /// </summary>
    public Downstream(SewerQuality sewer, SystemDesign design, DateTime start, double stepS)
    {
        this.sewer = sewer;
        this.design = design;
        this.stepS = stepS;
        total = new DischargeTally(stepS);
        locations =
        [
            .. sewer.LocationIds.Select(id => (new DischargeTally(stepS), design.ReachOf.GetValueOrDefault(id))),
        ];
        works = (new DischargeTally(stepS), design.ReachOf.GetValueOrDefault(WorksPlace.Id));
        effluentReach = design.ReachOf.GetValueOrDefault(Network.Plant);
        if (design.Plant is not null)
        {
            Plant = new TreatmentPlant(design.Plant) { TemperatureC = design.TemperatureCOn(start) };
            Parcel dryDay = sewer.DryDay;
            Fractionation.Split(dryDay - (dryDay.Particles * design.Plant.PrimaryRemoval), asm1GM3);
            Plant.Settle(dryDay.VolumeM3, asm1GM3);
            plantTally = new PlantTally(Plant, design.Plant);
        }

        River = design.River is null ? null : new RiverModel(design.River, start);
        riverWatch = River is null ? null : new RiverWatch(River, design.ReachIds, start);
        startHeld = Held;
    }

    public TreatmentPlant? Plant { get; }

    public RiverModel? River { get; }

    private Content Held => (Plant?.Held ?? default) + (River?.Held ?? default);

    public void Step(DateTime start, DateTime end, Parcel admitted)
    {
        if (start.Date != day)
        {
            day = start.Date;
            Plant?.TemperatureC = design.TemperatureCOn(day);
            River?.TemperatureC = design.TemperatureCOn(day);
            River?.BeginDay(day);
        }

        Parcel spilled = default;
        for (int location = 0; location < locations.Length; location++)
        {
            spilled += sewer.Spilled[location];
            Discharge(sewer.Spilled[location], locations[location]);
        }

        Discharge(sewer.Clarified, works);
        Fractionation.Split(spilled, asm1GM3);
        total.Add(steps * stepS, spilled, asm1GM3);
        Treat(admitted);
        if (++steps % StepsPerRiverStep != 0)
            return;
        River?.Step(end.TimeOfDay.TotalHours, StepsPerRiverStep * stepS);
        riverWatch?.Look(end);
    }

    public QualityResult Result()
    {
        Content entered = sewer.Entered.Content + added;
        Content missing = entered - sewer.Gained - left - (River?.NetLeft ?? default) - (Held - startHeld);
        static double Share(double part, double whole) => whole > 0 ? Math.Abs(part) / whole : 0;
        double runS = steps * stepS;
        return new QualityResult
        {
            Overflow = total.Result(runS),
            Locations = new OrderedDictionary<string, DischargeResult>(
                sewer.LocationIds.Zip(locations, (id, location) => KeyValuePair.Create(id, location.Tally.Result(runS)))
            ),
            StormwaterWorks = sewer.Works is { } model
                ? new WorksResult(works.Tally.Result(runS), model.SandInG / 1000, model.SandCaughtG / 1000)
                : null,
            Plant = plantTally?.Result(),
            River = riverWatch?.Result,
            BalanceErrors = new BalanceErrors(
                Share(missing.WaterM3, entered.WaterM3),
                Share(missing.CodG, entered.CodG),
                Share(missing.NitrogenG, entered.NitrogenG)
            ),
        };
    }

    private void Discharge(Parcel parcel, (DischargeTally Tally, int Reach) at)
    {
        if (parcel.VolumeM3 <= 0)
            return;
        Fractionation.Split(parcel, asm1GM3);
        at.Tally.Add(steps * stepS, parcel, asm1GM3);
        Release(at.Reach, asm1GM3, parcel.VolumeM3, parcel.PhosphateG);
    }

    private void Release(int reach, ReadOnlySpan<double> gramsPerM3, double volumeM3, double phosphateG)
    {
        if (River is null)
            left += Asm1.ContentOf(gramsPerM3, volumeM3);
        else
            River.Discharge(reach, gramsPerM3, volumeM3, phosphateG);
    }

    // Without a plant in the scenario, what is admitted leaves the system. ASM1 has no phosphorus, so that passes
    // through.
    private void Treat(Parcel admitted)
    {
        Parcel primarySludge = Plant is null ? admitted : admitted.Particles * (design.Plant?.PrimaryRemoval ?? 0);
        left += primarySludge.Content;
        if (Plant is null)
            return;
        double days = stepS / 86400;
        Fractionation.Split(admitted - primarySludge, asm1GM3);
        Plant.Step(admitted.VolumeM3 / days, asm1GM3, days);
        plantTally?.Add(days);
        added += Plant.Added.Content;
        left += Plant.Removed;
        double phosphateG = (admitted + Plant.Added).Part(Plant.EffluentM3).PhosphateG;
        Release(effluentReach, Plant.Effluent, Plant.EffluentM3, phosphateG);
    }
}
