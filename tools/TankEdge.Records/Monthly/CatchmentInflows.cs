using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;

namespace TankEdge.Records.Monthly;

/// <summary>What the network file's catchments shed under the recorded rain, by node and step.</summary>
internal sealed class CatchmentInflows
{
    private readonly float[]?[] runoffsM3;
    private readonly double[,] sewageM3;
    private readonly DateTime from;

    /// <param name="courses">By node index; null where there is no tank.</param>
    public CatchmentInflows(Network network, TankCourse?[] courses, DateTime from, int steps)
    {
        this.from = from;
        runoffsM3 = new float[network.Nodes.Count][];
        sewageM3 = new double[network.Nodes.Count, DailyPattern.Hours];
        float?[] meanMm = MeanRainMm([.. courses.OfType<TankCourse>()], steps);
        foreach (IGrouping<string, Catchment> gauge in network.Catchments.GroupBy(catchment => catchment.Gauge))
        {
            float?[] ownMm = MeanRainMm(
                [.. courses.Where((_, node) => network.Nodes[node].Gauge == gauge.Key).OfType<TankCourse>()],
                steps
            );

            // The other gauges stand in for one that has no record.
            float[] rainsMm = [.. ownMm.Zip(meanMm, (own, mean) => own ?? mean ?? 0)];
            foreach (Catchment catchment in gauge.Where(catchment => catchment.DrainsTo != Network.Plant))
                Add(network.IndexOf(catchment.DrainsTo), catchment, rainsMm);
        }
    }

    public bool Drain(int node) => runoffsM3[node] is not null;

    public double RunoffM3(int node, int step) => runoffsM3[node]?[step] ?? 0;

    public double SewageM3(int node, int step) =>
        sewageM3[node, (int)((from.TimeOfDay.TotalSeconds + (step * TankCourse.StepS)) / 3600) % DailyPattern.Hours];

    private static float?[] MeanRainMm(TankCourse[] courses, int steps) =>
        [.. Enumerable.Range(0, steps).Select(step => courses.Average(course => course.RainsMm[step]))];

    private void Add(int node, Catchment catchment, float[] rainsMm)
    {
        for (int hour = 0; hour < DailyPattern.Hours; hour++)
            sewageM3[node, hour] += catchment.DryFlowM3sAt(hour) * TankCourse.StepS;
        float[] shedM3 = runoffsM3[node] ??= new float[rainsMm.Length];
        foreach (
            RunoffSurface surface in ((RunoffSurface?[])[catchment.Surface, catchment.Pervious]).OfType<RunoffSurface>()
        )
        {
            double depthM = 0;
            for (int step = 0; step < rainsMm.Length; step++)
                shedM3[step] += (float)surface.Step(ref depthM, rainsMm[step], TankCourse.StepS);
        }
    }
}
