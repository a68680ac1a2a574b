using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>What a meter has shown of its outlets: their flow over the curve's, and how sure that ratio is.</summary>
internal sealed class OutletRating
{
    private const double LearntAfterS = 480;
    private const double UnlearntDoubt = 0.45;
    private const double MemoryS = 7 * 86400;
    private const double NoiseMemoryS = 3600;

    // Of a flow that is smoothed over a few minutes, this many mean changes are about four standard deviations.
    private const double NoiseMargin = 1.4;

    // The level's zero may be this far off, which falsifies a ratio that was learnt at a low head.
    private const double ZeroDoubtM = 0.01;

    private const double MisfitMargin = 1.5;
    private const double MisfitMax = 0.35;
    private const double MisfitMemoryS = 180 * 86400;

    private double ratio = 1;
    private double headM;
    private double weight;
    private double learntS;
    private double noiseShare;
    private double lastRatio = double.NaN;
    private double misfit;

    public double Ratio => ratio;

    public bool IsLearnt => learntS >= LearntAfterS;

    /// <summary>The share by which a sound meter may differ from the ratio times the curve.</summary>
    public double Doubt =>
        IsLearnt ? Math.Min((NoiseMargin * noiseShare) + (ZeroDoubtM / 2 / headM) + misfit, UnlearntDoubt) : UnlearntDoubt;

    /// <summary>Takes in one period's ratio. The higher the head, the more it counts.</summary>
    public void Learn(double seenRatio, double atHeadM, Period period)
    {
        double added = atHeadM * atHeadM * period.DurationS;
        weight += added - (weight * period.ShareOf(MemoryS));
        ratio += (seenRatio - ratio) * added / weight;
        headM += (atHeadM - headM) * added / weight;
        if (!double.IsNaN(lastRatio))
        {
            double change = Math.Abs(seenRatio - lastRatio) / ratio;
            noiseShare += (change - noiseShare) * period.ShareOf(Math.Min(learntS, NoiseMemoryS));
        }

        lastRatio = seenRatio;
        learntS += period.DurationS;
        misfit *= 1 - period.ShareOf(MisfitMemoryS);
    }

    /// <summary>Allows from now on for a share by which the curve's shape has proved to be wrong.</summary>
    public void Widen(double share) => misfit = Math.Clamp(MisfitMargin * share, misfit, MisfitMax);

    public void KeepDurable(StateArchive archive) => archive.Keep("misfit", ref misfit);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("ratio", ref ratio);
        archive.Keep("headM", ref headM);
        archive.Keep("weight", ref weight);
        archive.Keep("learntS", ref learntS);
        archive.Keep("noiseShare", ref noiseShare);
        archive.Keep("lastRatio", ref lastRatio);
    }
}
