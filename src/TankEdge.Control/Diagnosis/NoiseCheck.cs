using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Finds noise on one level sensor. Water bends the level's course one way at a time, and noise bends it back and
/// forth. For white noise, the product of two successive second differences has a mean of -4 variances.
/// </summary>
/// <param name="allowedM">The standard deviation of a sound sensor.</param>
internal sealed class NoiseCheck(double allowedM)
{
    // Over longer periods the water itself goes back and forth.
    private const double PeriodMaxS = 150;

    // A cumulative sum, in allowed variances. It takes nine periods, which a few wild values cannot fill.
    private const double AddedMax = 6;
    private const double Allowance = 2;
    private const double SuspectScore = 15;
    private const double NoisyScore = 36;
    private const double ScoreMax = 45;

    // Rounding alone bends a smooth course by up to two steps of the reading.
    private const double RoundingSteps = 2.5;
    private const double ResolutionGrowthMPerS = 0.002 / 86400;
    private const double LivelyShare = 0.35;
    private const double LivelyMemoryS = 1800;

    private double lastM = double.NaN;
    private double lastRiseM = double.NaN;
    private double lastBendM = double.NaN;
    private double lastAdded;
    private double resolutionM = double.PositiveInfinity;
    private double score;
    private double jitterShare;
    private bool isNoisy;

    public bool IsNoisy => isNoisy;

    /// <summary>True well before <see cref="IsNoisy"/>.</summary>
    public bool IsSuspect => score >= SuspectScore;

    /// <summary>True if the reading has lately jittered so much that it cannot rest by chance.</summary>
    public bool IsLively => jitterShare >= LivelyShare;

    /// <summary>The smallest change that the reading has lately made; infinite before the first.</summary>
    public double ResolutionM => resolutionM;

    /// <param name="readingM">Unfiltered; NaN if there is none.</param>
    /// <param name="switchedM">How far a change of the outflow has lately bent the level's course.</param>
    public void Update(double readingM, Period period, double switchedM)
    {
        double riseM = readingM - lastM;
        double bendM = riseM - lastRiseM;
        double varianceM2 = -bendM * lastBendM / 4;
        double smallerBendM = Math.Min(Math.Abs(bendM), Math.Abs(lastBendM));
        lastM = readingM;
        lastRiseM = riseM;
        lastBendM = bendM;

        // One odd value, or a finer sensor that has been replaced, must not count for ever.
        if (Math.Abs(riseM) > 0)
            resolutionM = Math.Min(resolutionM + (ResolutionGrowthMPerS * period.DurationS), Math.Abs(riseM));

        if (double.IsNaN(varianceM2) || period.DurationS > PeriodMaxS || switchedM > 3 * allowedM)
            return;

        bool jitters = varianceM2 > 0 && smallerBendM > Math.Max(RoundingSteps * resolutionM, 0.0005);
        jitterShare += ((jitters ? 1 : 0) - jitterShare) * period.ShareOf(LivelyMemoryS);
        jitterShare = jitterShare < 1e-6 ? 0 : jitterShare;

        double added = Math.Clamp(varianceM2 / (allowedM * allowedM), 0, AddedMax);

        // Even strong noise bends the same way twice now and then, so each period also stands in for the next.
        score = Math.Clamp(score + Math.Max(added, lastAdded) - Allowance, 0, ScoreMax);
        lastAdded = added;
        isNoisy = isNoisy ? score > 0 : score >= NoisyScore;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("lastM", ref lastM);
        archive.Keep("lastRiseM", ref lastRiseM);
        archive.Keep("lastBendM", ref lastBendM);
        archive.Keep("lastAdded", ref lastAdded);
        archive.Keep("resolutionM", ref resolutionM);
        archive.Keep("score", ref score);
        archive.Keep("jitterShare", ref jitterShare);
        archive.Keep("isNoisy", ref isNoisy);
    }
}
