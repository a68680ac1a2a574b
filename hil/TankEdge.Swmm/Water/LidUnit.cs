using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <param name="NativeMs">What the subcatchment's own soil takes in.</param>
/// <param name="SeepageMaxMs">What the aquifer below has room for.</param>
internal readonly record struct LidWeather(double RainMs, double EvaporationMs, double NativeMs, double SeepageMaxMs);

/// <summary>
/// The water in LID units of one design, as in chapter 6 of SWMM's Reference Manual, volume III. It passes down through
/// the layers that they have: surface, pavement, soil and storage. Volumes are for each m² of the units.
/// </summary>
internal sealed class LidUnit
{
    // A thousandth of an inch an hour.
    private const double TraceMs = 7e-9;

    private const double FullShare = 1 - 1e-9;

    private readonly LidDesign design;
    private readonly GreenAmpt? front;
    private readonly double pavementMaxM;
    private readonly double soilMaxM;
    private readonly double storageMaxM;
    private double surfaceM;
    private double pavementM;

    // Above the wilting point.
    private double soilM;
    private double storageM;
    private double sinceRainS;
    private double sinceCleaningS;
    private double treatedM;
    private double treatedSinceCleaningM;

    /// <param name="native">The subcatchment's soil.</param>
    public LidUnit(LidUse use, Soil native, InpFile file)
    {
        Use = use;
        design = use.Design;
        LidSoil soil = design.Soil;
        pavementMaxM = design.Pavement.ThicknessM * design.Pavement.Voids;
        soilMaxM = soil.ThicknessM * (soil.Porosity - soil.WiltingPoint);
        storageMaxM = design.Storage.ThicknessM * design.Storage.Voids;
        soilM = soilMaxM * use.StartSaturation;
        storageM = storageMaxM * use.StartSaturation;
        sinceRainS = (InpRow.ToNumber(file.Option("DRY_DAYS")?.Keyword(1) ?? "") ?? 0) * 86400;
        double deficit = (soil.Porosity - soil.WiltingPoint) * (1 - use.StartSaturation);
        if (design.Kind == LidKind.Swale && native is GreenAmptSoil ground)
            front = new GreenAmpt(ground with { IsModified = true });
        else if (soilMaxM > 0 && design.Kind != LidKind.Pavement)
            front = new GreenAmpt(new GreenAmptSoil(soil.SuctionM, soil.ConductivityMs, deficit, true));
    }

    public LidUse Use { get; }

    public double OverflowM3s { get; private set; }

    public double DrainM3s { get; private set; }

    public double SoakedM3s { get; private set; }

    public double EvaporatedM3s { get; private set; }

    public double PondedM3 => surfaceM * Use.AreaM2;

    public bool IsDraining => OverflowM3s + DrainM3s + SoakedM3s > TraceMs * Use.AreaM2;

    private double PondedM => surfaceM / design.Surface.Voids;

    /// <param name="runOnMs">What they get apart from rain.</param>
    public void Step(in RunoffStep step, in LidWeather weather, double runOnMs)
    {
        double stepS = step.LengthS;
        double inflowMs = runOnMs + (design.IsCovered ? 0 : weather.RainMs);
        double? frontMs = front?.Take(inflowMs, 0, PondedM, 1, step);
        (double overflowM, double drainedM, double soakedM, double evaporatedM) =
            design.Kind == LidKind.Swale
                ? StepSwale(
                    inflowMs,
                    Math.Min(frontMs ?? weather.NativeMs, weather.SeepageMaxMs),
                    weather.EvaporationMs,
                    stepS
                )
                : StepLayers(inflowMs * stepS, frontMs * stepS, weather, stepS);
        OverflowM3s = overflowM * Use.AreaM2 / stepS;
        DrainM3s = drainedM * Use.AreaM2 / stepS;
        SoakedM3s = soakedM * Use.AreaM2 / stepS;
        EvaporatedM3s = evaporatedM * Use.AreaM2 / stepS;
        sinceRainS = weather.RainMs > TraceMs ? 0 : sinceRainS + stepS;
        treatedM += inflowMs * stepS;
        treatedSinceCleaningM += inflowMs * stepS;
        sinceCleaningS += stepS;
        if (design.CleanedEveryS > 0 && sinceCleaningS >= design.CleanedEveryS)
        {
            sinceCleaningS -= design.CleanedEveryS;
            treatedSinceCleaningM *= 1 - design.CleanedShare;
        }
    }

    private static double PassesMs(in LidBed bed, double inflowM) =>
        bed.PassesMs * (bed.ClogsAfterM > 0 ? Math.Max(1 - (inflowM / bed.ClogsAfterM), 0) : 1);

    private static double Draw(ref double heldM, double wantedM)
    {
        double drawnM = Math.Max(Math.Min(heldM, wantedM), 0);
        heldM -= drawnM;
        return drawnM;
    }

    // Going down, each layer offers what it can pass on. Going up again, each takes what it has room for.
    private (double OverflowM, double DrainedM, double SoakedM, double EvaporatedM) StepLayers(
        double inflowM,
        double? frontM,
        in LidWeather weather,
        double stepS
    )
    {
        double sheetM = Math.Max(PondedM - design.Surface.BermM, 0);
        double runsM = Math.Min(SheetMs(design.Surface.Conveyance, sheetM) * stepS, sheetM);
        double drainsM = DrainMs(stepS) * stepS;
        double percolatesM = PercolationM(stepS);
        bool isFull = storageM >= storageMaxM * FullShare;
        double evaporatedM = Evaporate(weather.EvaporationMs * stepS, inflowM + surfaceM > 0);
        surfaceM += inflowM;

        double pavedM =
            design.Kind == LidKind.Pavement
                ? PassesMs(design.Pavement, treatedSinceCleaningM) * stepS
                : double.MaxValue;
        double enteringM = design.Kind == LidKind.Roof ? 0 : Math.Min(Math.Min(frontM ?? surfaceM, surfaceM), pavedM);
        double toSoilM = Math.Min(pavementM + enteringM, pavedM);
        double toStorageM = soilMaxM > 0 ? Math.Min(percolatesM, soilM) : toSoilM;
        double seepageMs = Math.Min(PassesMs(design.Storage, treatedM), weather.SeepageMaxMs);
        double soakedM = Math.Min(seepageMs * stepS, storageM + toStorageM);
        double belowDrainM = design.Kind == LidKind.GreenRoof ? 0 : (design.Drain?.OffsetM ?? 0) * design.Storage.Voids;
        double drainableM = Math.Max(storageM - belowDrainM, 0) + (isFull ? toStorageM : 0) - soakedM;
        double drainedM = design.Kind == LidKind.Roof ? 0 : Math.Max(Math.Min(drainsM, drainableM), 0);

        toStorageM = Math.Min(toStorageM, storageMaxM - storageM + soakedM + drainedM);
        toSoilM = Math.Min(toSoilM, soilMaxM - soilM + toStorageM);
        enteringM = Math.Min(enteringM, pavementMaxM - pavementM + toSoilM);
        storageM = Math.Max(storageM + toStorageM - soakedM - drainedM, 0);
        soilM = Math.Max(soilM + toSoilM - toStorageM, 0);
        pavementM = Math.Max(pavementM + enteringM - toSoilM, 0);
        surfaceM -= enteringM;

        // In SWMM a roof that has a width, but no slope or no roughness, never sheds its water.
        bool spillsAtOnce = Use.WidthM == 0 || (design.Surface.Conveyance == 0 && design.Kind != LidKind.Roof);
        double overflowM = Draw(
            ref surfaceM,
            spillsAtOnce ? surfaceM - (design.Surface.BermM * design.Surface.Voids) : runsM
        );
        if (design.Kind == LidKind.Roof)
            drainedM = Draw(ref overflowM, drainsM);
        return (overflowM, drainedM, soakedM, evaporatedM);
    }

    private double SheetMs(double conveyance, double depthM) =>
        depthM > 0 ? Sheet.Manning * conveyance * Math.Pow(depthM, 5.0 / 3) * Use.WidthM / Use.UnitM2 : 0;

    private double Evaporate(double potentialM, bool isWetted)
    {
        if (design.Kind == LidKind.Barrel)
            return 0;
        double takenM = Draw(ref surfaceM, potentialM);
        if (isWetted)
            return takenM;
        takenM += Draw(ref pavementM, potentialM - takenM);
        takenM += Draw(ref soilM, potentialM - takenM);
        return takenM + Draw(ref storageM, potentialM - takenM);
    }

    private double PercolationM(double stepS)
    {
        LidSoil soil = design.Soil;
        double looseM = soilM - (soil.ThicknessM * (soil.FieldCapacity - soil.WiltingPoint));
        if (soilMaxM == 0 || looseM <= 0)
            return 0;
        double free = (soilMaxM - soilM) / soil.ThicknessM;
        return Math.Min(soil.ConductivityMs * Math.Exp(-free * soil.ConductivitySlope) * stepS, looseM);
    }

    private double DrainMs(double stepS)
    {
        double storedM = storageMaxM > 0 ? storageM / design.Storage.Voids : 0;
        if (design.Kind == LidKind.GreenRoof)
        {
            return design.MatConveyance > 0
                ? SheetMs(design.MatConveyance, storedM) * design.Storage.Voids
                : PercolationM(stepS) / stepS;
        }
        if (design.Drain is not { } drain || sinceRainS < drain.DelayS)
            return 0;
        if (design.Kind == LidKind.Roof)
            return drain.FlowMsAt(1);
        double headM = storedM + (storageM >= storageMaxM * FullShare ? HeadAboveStorageM() : 0);
        bool isOpen = headM > (DrainM3s > 0 ? drain.ClosesAtM : drain.OpensAtM);
        return isOpen && headM > drain.OffsetM ? drain.FlowMsAt(headM - drain.OffsetM) : 0;
    }

    // Each layer presses on the drain as long as those below it are full.
    private double HeadAboveStorageM()
    {
        LidSoil soil = design.Soil;
        double headM = 0;
        if (soilMaxM > 0)
        {
            headM = Math.Max(soil.ThicknessM - ((soilMaxM - soilM) / (soil.Porosity - soil.FieldCapacity)), 0);
            if (soilM < soilMaxM * FullShare)
                return headM;
        }

        if (pavementMaxM > 0)
            headM += pavementM / design.Pavement.Voids;
        bool isPressed = soilMaxM + pavementMaxM > 0 && pavementM >= pavementMaxM * FullShare;
        return isPressed ? headM + PondedM : headM;
    }

    // A trapezoidal channel, whose depth at the step's end is found by bisection.
    private (double OverflowM, double DrainedM, double SoakedM, double EvaporatedM) StepSwale(
        double inflowMs,
        double soaksMs,
        double evaporationMs,
        double stepS
    )
    {
        const double WidthMinM = 0.1524;
        LidSurface surface = design.Surface;
        double topM = Math.Max(Use.WidthM, WidthMinM);
        double bottomM = Math.Max(topM - (2 * surface.SideSlope * surface.BermM), WidthMinM);
        double side = surface.BermM > 0 ? (topM - bottomM) / (2 * surface.BermM) : 0;
        double waterM = surfaceM + (inflowMs * stepS);
        double lowM = 0;
        double highM = surface.BermM;
        double lostM = 0;
        for (int round = 0; round < 24 && waterM > 0; round++)
        {
            double depthM = (lowM + highM) / 2;
            double sectionM2 = depthM * (bottomM + (side * depthM));
            double flowingM2 = sectionM2 * surface.Voids;
            double radiusM = flowingM2 / (bottomM + (2 * depthM * Math.Sqrt(1 + (side * side))));
            double runsM =
                Sheet.Manning * surface.Conveyance * flowingM2 * Math.Cbrt(radiusM * radiusM) / Use.UnitM2 * stepS;
            lostM = Math.Min((soaksMs + evaporationMs) * stepS * (bottomM + (2 * side * depthM)) / topM, waterM);
            surfaceM = Math.Min(sectionM2 / topM, waterM - lostM);
            if ((sectionM2 / topM) + lostM + runsM > waterM)
                highM = depthM;
            else
                lowM = depthM;
        }

        double soakedM = lostM > 0 ? lostM * soaksMs / (soaksMs + evaporationMs) : 0;
        return (Math.Max(waterM - lostM - surfaceM, 0), 0, soakedM, lostM - soakedM);
    }
}
