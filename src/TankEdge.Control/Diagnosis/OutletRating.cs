using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// What a meter has shown of its outlets: their flow over the curve's, and how sure that ratio is. It is found quickly
/// and then changes only slowly, so that it does not follow a drifting level.
/// </summary>
/// <param name="depthM">The tank's.</param>
internal sealed class OutletRating(double depthM)
{
    private const double LearntAfterS = 480;
    private const double UnlearntDoubt = 0.45;

    // The first finding counts as much as this long at a full tank, and later ones as much as a week.
    private const double FirstWeightS = 6 * 3600;
    private const double MemoryS = 7 * 86400;

    // Of a flow that is smoothed over a few minutes, this many mean changes are about four standard deviations.
    private const double NoiseMargin = 1.4;
    private const double NoiseMemoryS = 3600;

    // The level's zero may be this far off, which falsifies a ratio that was learnt at a low head.
    private const double ZeroDoubtM = 0.005;

    private const double ConfirmedAfterS = 3600;
    private const double ConfirmedShare = 0.02;
    private const double ScatterShareMax = 0.06;

    private const double MisfitMargin = 1.5;
    private const double MisfitMax = 0.35;
    private const double MisfitMemoryS = 180 * 86400;

    private double ratio = 1;
    private double ratioDoubt = UnlearntDoubt;
    private double weight;
    private double learntS;
    private double noiseShare;
    private double lastRatio = double.NaN;
    private double misfit;
    private double shallowMeteredM3;
    private double shallowCurveM3;
    private double shallowScatterM3;
    private double shallowS;

    public double Ratio => ratio;

    public bool IsLearnt => ratioDoubt < UnlearntDoubt;

    /// <summary>The share by which a sound meter may differ from the ratio times the curve.</summary>
    public double Doubt => Math.Min(double.Hypot(NoiseMargin * noiseShare, ratioDoubt) + misfit, UnlearntDoubt);

    /// <summary>Call it in every period, whether or not water flows.</summary>
    public void Age(Period period) => misfit *= 1 - period.ShareOf(MisfitMemoryS);

    /// <summary>Takes in one period's ratio. The higher the head, the more it counts.</summary>
    public void Learn(double seenRatio, double headM, Period period)
    {
        double added = headM * headM * period.DurationS;
        weight += added - (weight * period.ShareOf(MemoryS));
        ratio += (seenRatio - ratio) * added / weight;
        if (!double.IsNaN(lastRatio))
        {
            double change = Math.Abs(seenRatio - lastRatio) / ratio;
            noiseShare += (change - noiseShare) * period.ShareOf(Math.Min(learntS, NoiseMemoryS));
        }

        lastRatio = seenRatio;
        learntS += period.DurationS;
        double zeroDoubt = ZeroDoubtM / 2 / headM;
        if (IsLearnt)
            ratioDoubt += (zeroDoubt - ratioDoubt) * added / weight;
        else if (learntS >= LearntAfterS)
            Settle(double.Hypot(noiseShare, zeroDoubt));
    }

    /// <summary>
    /// Takes in a period with too little head to learn from. It can still confirm the curve as the site file gives it.
    /// </summary>
    public void Confirm(double meteredM3s, double curveM3s, Period period)
    {
        if (IsLearnt)
            return;
        shallowMeteredM3 += meteredM3s * period.DurationS;
        shallowCurveM3 += curveM3s * period.DurationS;
        shallowScatterM3 += Math.Abs(meteredM3s - curveM3s) * period.DurationS;
        shallowS += period.DurationS;
        double offShare = Math.Abs((shallowMeteredM3 / shallowCurveM3) - 1);
        bool isClose = offShare <= ConfirmedShare && shallowScatterM3 <= ScatterShareMax * shallowCurveM3;
        if (shallowS < ConfirmedAfterS || !isClose)
            return;
        ratio = 1;
        Settle(offShare + (ConfirmedShare / 4));
    }

    /// <summary>Allows from now on for a share by which the curve's shape has proved to be wrong.</summary>
    public void Widen(double share) => misfit = Math.Max(misfit, Math.Min(MisfitMargin * share, MisfitMax));

    public void KeepDurable(StateArchive archive) => archive.Keep("misfit", ref misfit);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("ratio", ref ratio);
        archive.Keep("ratioDoubt", ref ratioDoubt);
        archive.Keep("weight", ref weight);
        archive.Keep("learntS", ref learntS);
        archive.Keep("noiseShare", ref noiseShare);
        archive.Keep("lastRatio", ref lastRatio);
        archive.Keep("shallowMeteredM3", ref shallowMeteredM3);
        archive.Keep("shallowCurveM3", ref shallowCurveM3);
        archive.Keep("shallowScatterM3", ref shallowScatterM3);
        archive.Keep("shallowS", ref shallowS);
    }

    private void Settle(double doubt)
    {
        ratioDoubt = doubt;
        weight = depthM * depthM * FirstWeightS;
    }
}
