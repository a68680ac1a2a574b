using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Water;

/// <summary>
/// The rain that seeps into the sewer (RDII) by one group of unit hydrographs, at all the nodes that use it. A
/// triangle's slope changes only at its corners, so each step's rain is booked as a few future changes of slope, and
/// a step costs the same however long the hydrographs last.
/// </summary>
internal sealed class RainSeepage
{
    private const int StepsMax = 100_000;

    private readonly RunPlan plan;
    private readonly Sewershed[] sheds;
    private readonly Rainfall rain;
    private readonly int column;
    private readonly UnitTriangle[][] triangles;
    private readonly double stepS;

    // By response and month: in how many steps the flow of 1 m of rain bends, and by how much.
    private readonly (int Steps, double BendMs)[][][] corners;

    // A ring, in which the present step has the place count % length.
    private readonly double[] bendsMs;
    private readonly double[] heldM;
    private long count;
    private long lastBend;
    private double gaugeM;
    private double extraM;
    private double riseMs;
    private double flowMs;

    /// <param name="sheds">All with the same hydrographs.</param>
    public RainSeepage(RunPlan plan, Sewershed[] sheds, Rainfall rain, double wetStepS)
    {
        this.plan = plan;
        this.sheds = sheds;
        this.rain = rain;
        column = rain.ColumnOf(sheds[0].Hydrographs.Gauge);
        triangles = sheds[0].Hydrographs.Triangles;
        UnitTriangle[] all = [.. triangles.SelectMany(months => months)];
        double longestS = all.Max(shape => shape.BaseS);
        double limbS = all.SelectMany(shape => new[] { shape.PeakS, shape.BaseS - shape.PeakS })
            .Where(lengthS => lengthS > 0)
            .Append(wetStepS)
            .Min();
        stepS = Math.Max(limbS, longestS / StepsMax);
        corners = [.. triangles.Select(months => months.Select(CornersOf).ToArray())];
        bendsMs = new double[(int)(longestS / stepS) + 4];
        heldM = [.. triangles.Select(months => months[plan.From.Month - 1].HeldM)];
        gaugeM = rain.TotalMBefore(column, 0);
    }

    /// <summary>Adds the mean flows of a step of the sewer, whose start counts from the run's.</summary>
    public void AddTo(Span<double> inflowsM3s, double fromS, double lengthS)
    {
        double depthM = 0;
        for (double atS = fromS; atS < fromS + lengthS; atS = (count + 1) * stepS)
        {
            while ((count + 1) * stepS <= atS)
                Advance();
            depthM += Math.Max(flowMs, 0) * (Math.Min((count + 1) * stepS, fromS + lengthS) - atS);
        }

        if (depthM == 0)
            return;
        foreach (Sewershed shed in sheds)
            inflowsM3s[shed.Node.Index] += shed.AreaM2 * depthM / lengthS;
    }

    // As in SWMM, a step's flow is the triangle's height at its middle, and only whole steps of the base count.
    private (int Steps, double BendMs)[] CornersOf(UnitTriangle shape)
    {
        int end = (int)(shape.BaseS / stepS);
        int peak = (int)(shape.PeakS / stepS);
        double Height(int steps)
        {
            double atS = (steps + 0.5) * stepS;
            if (steps < 0 || steps >= end)
                return 0;
            double height = atS <= shape.PeakS ? atS / shape.PeakS : (shape.BaseS - atS) / (shape.BaseS - shape.PeakS);
            return height * shape.Share * 2 / shape.BaseS;
        }

        return
        [
            .. new[] { 0, 1, peak, peak + 1, peak + 2, end, end + 1 }
                .Distinct()
                .Select(steps => (steps, Height(steps) - (2 * Height(steps - 1)) + Height(steps - 2))),
        ];
    }

    private void Advance()
    {
        int month = plan.From.AddSeconds(count * stepS).Month - 1;
        count++;
        double gaugeNowM = rain.TotalMBefore(column, count * stepS);
        double extraNowM = Math.Max(rain.ExtraMBefore(count * stepS), extraM);
        double rainM = ((gaugeNowM - gaugeM) * plan.Model.Loads.Climate.RainFactors[month]) + (extraNowM - extraM);
        gaugeM = gaugeNowM;
        extraM = extraNowM;
        for (int response = 0; response < triangles.Length; response++)
        {
            UnitTriangle shape = triangles[response][month];
            double keptM = Math.Max(Math.Min(shape.AbstractionM - heldM[response], rainM), 0);
            heldM[response] = Math.Max(heldM[response] + (rainM > 0 ? keptM : -shape.RecoveryMs * stepS), 0);
            if (rainM <= keptM)
                continue;
            foreach ((int steps, double bendMs) in corners[response][month])
            {
                bendsMs[(count + steps) % bendsMs.Length] += bendMs * (rainM - keptM);
                lastBend = Math.Max(lastBend, count + steps);
            }
        }

        ref double dueMs = ref bendsMs[count % bendsMs.Length];
        riseMs += dueMs;
        flowMs += riseMs;
        dueMs = 0;
        // Rounding leaves a trace when the last triangle has ended.
        if (count >= lastBend)
            riseMs = flowMs = 0;
    }
}
