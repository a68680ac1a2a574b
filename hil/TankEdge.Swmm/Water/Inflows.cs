using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>All the water that enters a model's sewer in one run, computed as SWMM 5.2 computes it.</summary>
internal sealed class Inflows
{
    private readonly RunPlan plan;
    private readonly Rainfall rain;
    private readonly Sewage sewage;
    private readonly Runoff runoff;
    private readonly RainSeepage[] seepages;
    private readonly SeriesFlow[] series;
    private readonly double[] seriesSums;

    /// <param name="state">
    /// The sewer's, whose levels hold groundwater back and whose outfalls may discharge onto subcatchments. Without it,
    /// the sewer counts as empty.
    /// </param>
    /// <exception cref="Core.Problems.InputException">The run needs the model's own rain, which is faulty.</exception>
    public Inflows(RunPlan plan, ModelState? state = null)
    {
        this.plan = plan;
        Loads loads = plan.Model.Loads;
        // Over months, steps of seconds would take long and change no volume.
        double wetStepS = Math.Max(loads.WetStepS, plan.To - plan.From > TimeSpan.FromDays(30) ? 60 : 5);
        rain = new Rainfall(plan);
        sewage = new Sewage(plan);
        runoff = new Runoff(plan, state ?? new ModelState(plan.Model), rain, wetStepS);
        seepages =
        [
            .. loads
                .Sewersheds.GroupBy(shed => shed.Hydrographs)
                .Select(sheds => new RainSeepage(plan, [.. sheds], rain, wetStepS)),
        ];
        series = [.. loads.Series];
        seriesSums = [.. series.Select(flow => flow.Series.SumBefore(plan.From, plan.Origin))];
    }

    /// <summary>Falls everywhere, on top of the gauges' rain.</summary>
    public double ExtraRainMmPerS { get; set; }

    /// <summary>The potential evaporation now, for open tanks.</summary>
    public double EvaporationMs => runoff.EvaporationMs;

    /// <summary>
    /// Overwrites, by <see cref="Element.Index"/>, the mean inflow over the step, which is negative for a withdrawal.
    /// Steps follow each other without gaps, from the plan's start.
    /// </summary>
    public void Step(DateTime start, double stepS, Span<double> inflowsM3s)
    {
        double fromS = (start - plan.From).TotalSeconds;
        inflowsM3s.Clear();
        rain.SetExtra(fromS, ExtraRainMmPerS / 1000);
        sewage.AddTo(inflowsM3s, fromS, stepS);
        runoff.AddTo(inflowsM3s, fromS, stepS);
        foreach (RainSeepage seepage in seepages)
            seepage.AddTo(inflowsM3s, fromS, stepS);
        for (int index = 0; index < series.Length; index++)
        {
            SeriesFlow flow = series[index];
            double sum = flow.Series.SumBefore(start.AddSeconds(stepS), plan.Origin);
            inflowsM3s[flow.Node.Index] += (sum - seriesSums[index]) * flow.UnitM3s / stepS;
            seriesSums[index] = sum;
        }
    }
}
