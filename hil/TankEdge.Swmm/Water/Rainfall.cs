using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>
/// The rain of one run: that of the gauges, and the caller's on top. Times count from the run's start.
/// </summary>
internal sealed class Rainfall
{
    private readonly DateTime from;
    private readonly GaugeColumns? gauges;
    private readonly Dictionary<InpRow, int> columns = [];
    private readonly double[] totalsMm;
    private double totalsAtS = double.NaN;
    private double extraSinceS;
    private double extraBeforeM;

    public Rainfall(RunPlan plan)
    {
        from = plan.From;
        gauges = plan.Model.Loads.IgnoresRain ? null : plan.Rain ?? ModelRain.Of(plan.Model);
        totalsMm = new double[(gauges?.Series.Gauges.Count ?? 0) + 1];
        foreach ((int index, InpRow gauge) in plan.Model.Gauges.All.Index())
            columns[gauge] = gauges?.Columns[index] is { } column and >= 0 ? column : totalsMm.Length - 1;
    }

    /// <summary>The last column is always dry, for gauges that have no rain.</summary>
    public int ColumnCount => totalsMm.Length;

    public double ExtraMs { get; private set; }

    public int ColumnOf(InpRow gauge) => columns[gauge];

    public void SetExtra(double atS, double extraMs)
    {
        extraBeforeM = ExtraMBefore(atS);
        extraSinceS = atS;
        ExtraMs = extraMs;
    }

    /// <summary>All the caller's rain so far, on the assumption that it goes on as it is.</summary>
    public double ExtraMBefore(double atS) => extraBeforeM + (ExtraMs * (atS - extraSinceS));

    /// <summary>All of a gauge's rain so far.</summary>
    public double TotalMBefore(int column, double atS)
    {
        if (atS != totalsAtS)
            gauges?.Series.TotalsMmBefore(from.AddSeconds(atS), totalsMm);
        totalsAtS = atS;
        return totalsMm[column] / 1000;
    }

    /// <summary>Until when no gauge changes its intensity, up to a limit.</summary>
    public double SteadyUntilS(double atS, double limitS) =>
        gauges is null
            ? limitS
            : (gauges.Series.SteadyUntil(from.AddSeconds(atS), from.AddSeconds(limitS)) - from).TotalSeconds;
}
