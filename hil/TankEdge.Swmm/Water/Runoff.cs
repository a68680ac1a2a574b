using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>What is the same for all subcatchments in one step of the hydrology.</summary>
/// <param name="WetStepS">The length that SWMM would give it while water runs.</param>
/// <param name="Month">From 0.</param>
/// <param name="Recovery">A factor on how fast soils dry.</param>
/// <param name="LagShare">
/// Of a flow at the end of the last step, what the ground below gets throughout this one. It is under 1 only where the
/// steps lengthen, which would otherwise make water.
/// </param>
internal readonly record struct RunoffStep(
    double LengthS,
    double WetStepS,
    int Month,
    double EvaporationMs,
    double Recovery,
    double LagShare
);

/// <summary>
/// Steps the subcatchments on a clock of their own, up to one step ahead of the sewer. As in SWMM, a step ends where
/// the rain changes, and the flows run in straight lines between the ends of steps. Times count from the run's start.
/// </summary>
internal sealed class Runoff
{
    private const double DryStepS = 3600;

    // LID units need short steps while they drain, and so do outfalls that discharge onto land.
    private const double DrainingStepS = 300;

    // After rain, a step may be this share of the time since. Straight lines then follow a recession within 0.5 %.
    private const double RecessionShare = 1.0 / 12;

    private readonly RunPlan plan;
    private readonly ModelState state;
    private readonly Rainfall rain;
    private readonly double wetStepS;
    private readonly Land[] lands;
    private readonly double[] totalsM;
    private readonly double[] rainMs;
    private readonly double[] dischargedM3;
    private double[] startM3s;
    private double[] endM3s;
    private double startS;
    private double endS;
    private double rainEndedS;
    private double extraM;
    private bool isStretched;
    private bool isDraining;

    public Runoff(RunPlan plan, ModelState state, Rainfall rain, double wetStepS)
    {
        this.plan = plan;
        this.state = state;
        this.rain = rain;
        this.wetStepS = wetStepS;
        lands =
        [
            .. plan.Model.Loads.Subcatchments.All.Select(area => new Land(area, plan.Model, rain.ColumnOf(area.Gauge))),
        ];
        totalsM = [.. Enumerable.Range(0, rain.ColumnCount).Select(column => rain.TotalMBefore(column, 0))];
        rainMs = new double[totalsM.Length];
        dischargedM3 = new double[plan.Model.Loads.Discharges.Count];
        startM3s = new double[lands.Length > 0 ? plan.Model.Nodes.All.Count : 0];
        endM3s = new double[startM3s.Length];
        EvaporationMs = plan.Model.Loads.Climate.EvaporationMsAt(plan.From, plan.Origin);
    }

    public double EvaporationMs { get; private set; }

    /// <summary>Adds the mean flows of a step of the sewer.</summary>
    public void AddTo(Span<double> inflowsM3s, double fromS, double stepS)
    {
        // The caller's rain does not wait for the end of a long dry step.
        if (isStretched && rain.ExtraMs > 0 && fromS > startS)
            endS = Math.Min(endS, fromS);
        for (double atS = fromS; atS < fromS + stepS; atS = endS)
        {
            while (endS <= atS)
                Advance();
            double untilS = Math.Min(endS, fromS + stepS);
            double weight = (untilS - atS) / stepS;
            double elapsed = (((atS + untilS) / 2) - startS) / (endS - startS);
            NodeFlows.Add(inflowsM3s, startM3s, weight * (1 - elapsed));
            NodeFlows.Add(inflowsM3s, endM3s, weight * elapsed);
        }
    }

    private void Advance()
    {
        double lastS = endS - startS;
        startS = endS;
        DateTime start = plan.From.AddSeconds(startS);
        Climate climate = plan.Model.Loads.Climate;
        int month = start.Month - 1;
        double lengthS = Math.Min((startS - rainEndedS) * RecessionShare, isDraining ? DrainingStepS : DryStepS);
        lengthS = Math.Max(Math.Floor(lengthS), wetStepS);
        endS = Math.Max(rain.SteadyUntilS(startS, startS + lengthS), startS + 0.001);
        bool rains = IsRaining();
        if (rains)
            rainEndedS = endS = Math.Min(endS, startS + wetStepS);
        lengthS = endS - startS;
        isStretched = lengthS > wetStepS + 0.001;
        TakeRain(lengthS, climate.RainFactors[month], rains);
        EvaporationMs = climate.EvaporationMsAt(start, plan.Origin);
        RunoffStep step = new(
            lengthS,
            Math.Min(lengthS, wetStepS),
            month,
            EvaporationMs,
            Math.Max(climate.Recovery?.InMonth(month) ?? 1, 0),
            isStretched ? Math.Min((lastS + lengthS) / (2 * lengthS), 1) : 1
        );

        (startM3s, endM3s) = (endM3s, startM3s);
        Array.Clear(endM3s);
        isDraining = TakeDischarges(step);
        foreach (Land land in lands)
            land.PassOn(lands);
        foreach (Land land in lands)
        {
            land.Step(step, rainMs[land.Column], endM3s, state.DepthsM);
            isDraining |= land.IsDraining;
        }
    }

    private bool TakeDischarges(in RunoffStep step)
    {
        bool hasAny = false;
        for (int index = 0; index < dischargedM3.Length; index++)
        {
            (Node outfall, Subcatchment onto) = plan.Model.Loads.Discharges[index];
            double newM3 = Math.Max(state.LostM3[outfall.Index] - dischargedM3[index], 0);
            dischargedM3[index] += newM3;
            lands[onto.Index].AddRunOn(newM3 / (step.LengthS * step.LagShare));
            hasAny |= newM3 > 0;
        }

        return hasAny;
    }

    private bool IsRaining()
    {
        bool rains = rain.ExtraMBefore(endS) > extraM;
        for (int column = 0; column < totalsM.Length; column++)
            rains |= rain.TotalMBefore(column, endS) > totalsM[column];
        return rains;
    }

    // The caller's rain may have changed within the last step. The difference is made up for in this one.
    private void TakeRain(double lengthS, double factor, bool rains)
    {
        double addedM = rains ? Math.Max(rain.ExtraMBefore(endS) - extraM, 0) : 0;
        extraM += addedM;
        for (int column = 0; column < totalsM.Length; column++)
        {
            double totalM = rain.TotalMBefore(column, endS);
            rainMs[column] = ((Math.Max(totalM - totalsM[column], 0) * factor) + addedM) / lengthS;
            totalsM[column] = totalM;
        }
    }
}
