using TankEdge.Core.Runoff;

namespace TankEdge.Swmm.Checking;

/// <summary>Sets the last storms of a period aside, so that a fit is judged on rain that it has not seen.</summary>
internal static class HeldOutStorms
{
    private const double ShareWanted = 1.0 / 3;

    // Each part needs this share of the rain, or it says too little.
    private const double ShareMin = 0.15;

    private static readonly TimeSpan Step = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan DryMin = TimeSpan.FromHours(4);

    /// <returns>The end of the dry spell before them, or null if the period has no two separate storms.</returns>
    public static DateTime? Start(RainSeries rain, DateTime from, DateTime to)
    {
        double[] totalsMm = new double[rain.Gauges.Count];
        double FallenMm(DateTime time)
        {
            rain.TotalsMmBefore(time, totalsMm);
            return totalsMm.Sum();
        }

        double allMm = FallenMm(to) - FallenMm(from);
        List<(DateTime Time, double Share)> starts = [];
        for (DateTime time = from + DryMin; time + Step < to; time += Step)
        {
            double beforeMm = FallenMm(time);
            double share = (FallenMm(to) - beforeMm) / allMm;
            bool beginsStorm = FallenMm(time + Step) > beforeMm && FallenMm(time - DryMin) == beforeMm;
            if (beginsStorm && share is >= ShareMin and <= 1 - ShareMin)
                starts.Add((time, share));
        }

        return starts.Count == 0 ? null : starts.MinBy(start => Math.Abs(start.Share - ShareWanted)).Time;
    }
}
