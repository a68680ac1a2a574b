using TankEdge.Core.Records;
using TankEdge.Core.Tanks;

namespace TankEdge.Records.Monthly;

/// <summary>One tank's samples on a grid of minutes. What no sample covers is null.</summary>
internal sealed class TankCourse(Tank tank, DateTime from, int steps)
{
    public const double StepS = 60;

    // Below this share of its depth a tank says little about its outlet.
    private const double RatedFillingMin = 0.1;

    private JournalRecord? previous;
    private double passedM3s;
    private double ratedM3s;

    /// <summary>At the end of each step.</summary>
    public float?[] LevelsM { get; } = new float?[steps];

    /// <summary>Within each step, as are the overflow and the rain.</summary>
    public float?[] OutflowsM3 { get; } = new float?[steps];

    public float[] OverflowsM3 { get; } = new float[steps];

    public float?[] RainsMm { get; } = new float?[steps];

    /// <summary>What the outlet passed at steady openings, over what the network file rates it at.</summary>
    public double OutletFactor => passedM3s > 0 && ratedM3s > 0 ? Math.Clamp(passedM3s / ratedM3s, 0.5, 2) : 1;

    public bool IsKnown(int step) => LevelsM[step] is not null && OutflowsM3[step] is not null;

    /// <summary>Takes the samples in order of time.</summary>
    public void Add(JournalRecord sample)
    {
        JournalRecord? before = previous;
        previous = sample;
        double endS = (sample.Utc - from).TotalSeconds;
        double spanS = (sample.Utc - before?.Utc)?.TotalSeconds ?? 0;
        if (before is null || spanS <= 0 || spanS > (sample.DurationS ?? 0) + StepS)
            return;
        Rate(before, sample);
        double startS = endS - spanS;
        for (int step = (int)Math.Max(startS / StepS, 0); step < steps && step * StepS < endS; step++)
        {
            double stepEndS = (step + 1) * StepS;
            double share = (Math.Min(stepEndS, endS) - Math.Max(step * StepS, startS)) / spanS;
            if (stepEndS <= endS)
            {
                LevelsM[step] = (float?)(
                    before.LevelM + ((sample.LevelM - before.LevelM) * (stepEndS - startS) / spanS)
                );
            }
            if ((before.OutflowM3s + sample.OutflowM3s) / 2 is { } outflowM3s)
                OutflowsM3[step] = (OutflowsM3[step] ?? 0) + (float)(outflowM3s * spanS * share);
            if (sample.RainMm is { } rainMm)
                RainsMm[step] = (RainsMm[step] ?? 0) + (float)(Math.Max(rainMm, 0) * share);
            OverflowsM3[step] += (float)((sample.OverflowM3 ?? 0) * share);
        }
    }

    private void Rate(JournalRecord before, JournalRecord sample)
    {
        if (
            sample is { Opening: { } opening, LevelM: { } levelM, OutflowM3s: { } outflowM3s }
            && opening == before.Opening
            && levelM > RatedFillingMin * tank.Storage.DepthM
        )
        {
            passedM3s += outflowM3s;
            ratedM3s += opening * tank.Outlet.CapacityM3sAt(levelM);
        }
    }
}
