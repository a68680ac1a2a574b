using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>
/// The water on and under one subcatchment. As in SWMM, what runs from one surface onto another arrives a step later.
/// </summary>
internal sealed class Land
{
    private readonly Subcatchment area;
    private readonly Climate climate;
    private readonly Infiltration soil;
    private readonly LidUnit[] lids;
    private readonly Aquifer? aquifer;
    private readonly double openM2;
    private readonly double smoothM2;
    private readonly double hollowM2;
    private readonly double perviousM2;
    private readonly double pavedRoutedShare;
    private readonly double perviousRoutedShare;
    private readonly int outletNode;
    private readonly int outletLand;
    private readonly bool isDryOnly;

    // Paved without depressions, paved with them, and pervious.
    private Sheet smooth;
    private Sheet hollow;
    private Sheet pervious;
    private int month = -1;
    private double conductivityFactor;
    private double outflowM3s;
    private double runOnM3s;
    private double ontoPerviousM3s;
    private double ontoPavedM3s;

    /// <param name="column">Its gauge's, in the run's <see cref="Rainfall"/>.</param>
    public Land(Subcatchment area, InpModel model, int column)
    {
        this.area = area;
        Column = column;
        climate = model.Loads.Climate;
        isDryOnly = climate.IsDryOnly;
        soil = Infiltration.Of(area.Soil);
        lids = [.. area.Lids.Select(use => new LidUnit(use, area.Soil, model.File))];
        openM2 = area.OpenM2;
        double pavedM2 = area.HasSubareas ? openM2 * area.PavedShare : 0;
        smoothM2 = pavedM2 * area.SmoothShare;
        hollowM2 = pavedM2 - smoothM2;
        perviousM2 = area.HasSubareas ? openM2 - pavedM2 : 0;
        pavedRoutedShare = area.Routing == SubareaRouting.PavedOntoPervious ? area.RoutedShare : 0;
        perviousRoutedShare = area.Routing == SubareaRouting.PerviousOntoPaved ? area.RoutedShare : 0;
        outletNode = area.Outlet.Node?.Index ?? -1;
        outletLand = area.Outlet.Subcatchment is { } below && below != area ? below.Index : -1;
        double conveyance = Conveyance(pavedM2, area.ShedsAtOnce ? 0 : area.Roughness);
        smooth.Shape(conveyance, 0);
        hollow.Shape(conveyance, area.DepressionMm / 1000);
        double unsealedM2 = perviousM2 + area.Lids.Where(use => use.Design.IsPervious).Sum(use => use.AreaM2);
        if (area.Groundwater is { ThicknessM: > 0 } ground && unsealedM2 > 0)
            aquifer = new Aquifer(ground, Math.Min(unsealedM2 / area.AreaM2, 1));
    }

    public int Column { get; }

    /// <summary>True while water moves in one of its LID units.</summary>
    public bool IsDraining { get; private set; }

    /// <summary>For the next step.</summary>
    public void AddRunOn(double flowM3s) => runOnM3s += flowM3s;

    /// <summary>Hands the last step's flows to the subcatchments that they run onto.</summary>
    public void PassOn(Land[] lands)
    {
        if (outletLand >= 0)
            lands[outletLand].AddRunOn(outflowM3s);
        foreach (LidUnit lid in lids)
        {
            if (lid.Use.Drain.Subcatchment is { } below && below != area && !ReturnsDrain(lid.Use))
                lands[below.Index].AddRunOn(lid.DrainM3s);
        }
    }

    /// <summary>Adds its flows at the step's end to those of the nodes.</summary>
    public void Step(in RunoffStep step, double rainMs, Span<double> nodesM3s, ReadOnlySpan<double> depthsM)
    {
        if (area.AreaM2 == 0)
            return;
        if (step.Month != month)
            BeginMonth(step.Month);
        double stepS = step.LengthS;
        double evaporationMs = isDryOnly && rainMs > 0 ? 0 : step.EvaporationMs;
        double runOnMs = runOnM3s > 0 ? runOnM3s * step.LagShare / (openM2 > 0 ? openM2 : area.AreaM2) : 0;
        runOnM3s = 0;
        double evaporatedM3s = 0;
        double soakedM3s = 0;
        if (smoothM2 > 0)
            evaporatedM3s += smoothM2 * smooth.Step(rainMs + runOnMs, evaporationMs, stepS);
        if (hollowM2 > 0)
        {
            double ontoMs = ontoPavedM3s > 0 ? ontoPavedM3s * step.LagShare / hollowM2 : 0;
            evaporatedM3s += hollowM2 * hollow.Step(rainMs + runOnMs + ontoMs, evaporationMs, stepS);
        }

        if (perviousM2 > 0)
        {
            double ontoMs = runOnMs + (ontoPerviousM3s > 0 ? ontoPerviousM3s * step.LagShare / perviousM2 : 0);
            double soakedMs = soil.Take(rainMs, ontoMs, pervious.DepthM, conductivityFactor, step);
            if (aquifer is not null)
                soakedMs = Math.Min(soakedMs, aquifer.RoomM / stepS);
            evaporatedM3s += perviousM2 * pervious.Step(rainMs + ontoMs - soakedMs, evaporationMs, stepS);
            soakedM3s = soakedMs * perviousM2;
        }

        double pavedM3s = (smooth.OutflowMs * smoothM2) + (hollow.OutflowMs * hollowM2);
        double perviousM3s = pervious.OutflowMs * perviousM2;
        ontoPerviousM3s = pavedM3s * pavedRoutedShare;
        ontoPavedM3s = perviousM3s * perviousRoutedShare;
        pavedM3s -= ontoPerviousM3s;
        perviousM3s -= ontoPavedM3s;
        outflowM3s = pavedM3s + perviousM3s;
        if (lids.Length > 0)
        {
            LidWeather weather = new(
                rainMs,
                evaporationMs,
                NativeMs(step, rainMs, runOnMs, soakedM3s),
                aquifer?.RoomM / stepS ?? double.MaxValue
            );
            StepLids(step, weather, (pavedM3s, perviousM3s, openM2 > 0 ? 0 : runOnMs), nodesM3s);
            foreach (LidUnit lid in lids)
            {
                soakedM3s += lid.SoakedM3s;
                evaporatedM3s += lid.Use.Design.IsPervious ? lid.EvaporatedM3s : 0;
            }
        }

        if (outletNode >= 0)
            nodesM3s[outletNode] += outflowM3s;
        if (aquifer is not null)
        {
            double depthM = depthsM[aquifer.Node.Index];
            nodesM3s[aquifer.Node.Index] +=
                area.AreaM2 * aquifer.Step(step, soakedM3s / area.AreaM2, evaporatedM3s / area.AreaM2, depthM);
        }
    }

    private double Conveyance(double areaM2, double roughness) =>
        roughness == 0 ? double.PositiveInfinity
        : areaM2 > 0 ? Sheet.Manning * area.WidthM * Math.Sqrt(area.Slope) / (areaM2 * roughness)
        : 0;

    private void BeginMonth(int next)
    {
        month = next;
        conductivityFactor = Math.Max(
            area.InfiltrationPattern?.InMonth(month) ?? climate.ConductivityFactors[month],
            0
        );
        double roughnessFactor = area.RoughnessPattern?.InMonth(month) ?? 1;
        double depressionFactor = area.DepressionPattern?.InMonth(month) is { } factor and >= 0 ? factor : 1;
        pervious.Shape(
            roughnessFactor > 0 ? Conveyance(perviousM2, area.PerviousRoughness * roughnessFactor) : 0,
            area.PerviousDepressionMm / 1000 * depressionFactor
        );
    }

    // What the ground under a swale takes in.
    private double NativeMs(in RunoffStep step, double rainMs, double runOnMs, double soakedM3s)
    {
        if (perviousM2 > 0)
            return soakedM3s / openM2;
        double pondedM3 = 0;
        foreach (LidUnit lid in lids)
            pondedM3 += lid.PondedM3;
        return soil.Take(rainMs, runOnMs, pondedM3 / (area.AreaM2 - openM2), conductivityFactor, step);
    }

    private bool ReturnsDrain(LidUse use) => use.ReturnsToPervious && openM2 > 0 && use.Drain == area.Outlet;

    private void StepLids(
        in RunoffStep step,
        in LidWeather weather,
        (double PavedM3s, double PerviousM3s, double RunOnMs) offered,
        Span<double> nodesM3s
    )
    {
        IsDraining = false;
        foreach (LidUnit lid in lids)
        {
            LidUse use = lid.Use;
            double treatedM3s = (offered.PavedM3s * use.PavedShare) + (offered.PerviousM3s * use.PerviousShare);
            lid.Step(step, weather, (treatedM3s / use.AreaM2) + offered.RunOnMs);
            IsDraining |= lid.IsDraining;
            outflowM3s -= treatedM3s;
            if (use.ReturnsToPervious && openM2 > 0)
                ontoPerviousM3s += lid.OverflowM3s;
            else
                outflowM3s += lid.OverflowM3s;
            if (ReturnsDrain(use))
                ontoPerviousM3s += lid.DrainM3s;
            else if (use.Drain.Node is { } node)
                nodesM3s[node.Index] += lid.DrainM3s;
        }

        outflowM3s = Math.Max(outflowM3s, 0);
    }
}
