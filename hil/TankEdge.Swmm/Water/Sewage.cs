using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>The dry-weather flows and baselines, which change only at the full hour.</summary>
internal sealed class Sewage(RunPlan plan)
{
    private readonly double[] flowsM3s = new double[plan.Model.Nodes.All.Count];
    private DateTime nextHour = plan.From.Date.AddHours(plan.From.Hour);
    private double untilS;

    /// <summary>Adds the mean flows of a step, whose start counts from the run's.</summary>
    public void AddTo(Span<double> inflowsM3s, double fromS, double stepS)
    {
        for (double atS = fromS; atS < fromS + stepS; atS = untilS)
        {
            while (untilS <= atS)
                BeginHour();
            NodeFlows.Add(inflowsM3s, flowsM3s, (Math.Min(untilS, fromS + stepS) - atS) / stepS);
        }
    }

    // At the weekend, a weekend pattern takes the place of the hourly one.
    private static double FactorAt(Pattern[] patterns, DateTime hour)
    {
        double factor = 1;
        double? ofHour = null;
        foreach (Pattern pattern in patterns)
        {
            if (pattern.Kind == PatternKind.Hourly)
                ofHour ??= pattern.At(hour);
            else if (pattern.Kind != PatternKind.Weekend)
                factor *= pattern.At(hour);
            else if (Pattern.IsWeekend(hour))
                ofHour = pattern.At(hour);
        }

        return factor * (ofHour ?? 1);
    }

    private void BeginHour()
    {
        Array.Clear(flowsM3s);
        foreach (PatternedFlow flow in plan.Model.Loads.Patterned)
            flowsM3s[flow.Node.Index] += flow.BaseM3s * FactorAt(flow.Patterns, nextHour);
        nextHour = nextHour.AddHours(1);
        untilS = (nextHour - plan.From).TotalSeconds;
    }
}
