using TankEdge.Control.State;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// The hypothesis that the level began to drift steadily at one moment. It follows what such a drift would do to a
/// <see cref="BalanceFit"/>, which soon learns it as sewage, and matches that trace with the fit's real errors. This is
/// the generalised likelihood ratio test for a ramp.
/// </summary>
internal sealed class DriftOnset
{
    // The fit's error in each state, for a drift of 1 m/s.
    private BalanceState trace;

    // Weighted sums of trace × error, of trace², and of error² less the 1 that noise gives.
    private double match;
    private double information;
    private double excess;

    private double ageS;
    private double outflowM;
    private double surpriseBefore;
    private bool isTrusted;

    public double AgeS => ageS;

    /// <summary>How far the outflow since the onset should have lowered the level.</summary>
    public double OutflowM => outflowM;

    /// <summary>The site's worst <see cref="Surprise"/> before a drift from this onset could add to it.</summary>
    public double SurpriseBefore => surpriseBefore;

    /// <summary>True if the fit had shown that it describes the site at the onset.</summary>
    public bool IsTrusted => isTrusted;

    /// <summary>How far the reading is above the true level by now.</summary>
    public double OffsetM => information > 0 ? match / information * ageS : 0;

    /// <summary>The standard deviation of <see cref="OffsetM"/>, if the model is right.</summary>
    public double DoubtM => ageS / Math.Sqrt(information);

    /// <summary>The square of the offset over its doubt.</summary>
    public double Surprise => information > 0 ? match * match / information : 0;

    /// <summary>What is left of the fit's errors, in variances, once the drift and the noise are taken out.</summary>
    public double Unexplained => excess - Surprise;

    public void Begin(double worstSurprise, bool isFitTrusted)
    {
        trace = default;
        match = 0;
        information = 0;
        excess = 0;
        ageS = 0;
        outflowM = 0;
        surpriseBefore = worstSurprise;
        isTrusted = isFitTrusted;
    }

    public void FollowLevel(in BalanceTerms terms, in Innovation seen, double areaM2, double durationS)
    {
        ageS += durationS;
        outflowM += terms.OutflowM3 / areaM2;
        trace = trace with { Volume = trace.Volume + trace.StoredM3(terms) + (areaM2 * durationS) };
        Follow(trace.Volume, seen);
    }

    public void FollowPassing(in BalanceTerms terms, in Innovation seen) => Follow(trace.StoredM3(terms), seen);

    public void Keep(StateArchive archive)
    {
        trace = trace.Kept(archive, "trace");
        archive.Keep("match", ref match);
        archive.Keep("information", ref information);
        archive.Keep("excess", ref excess);
        archive.Keep("ageS", ref ageS);
        archive.Keep("outflowM", ref outflowM);
        archive.Keep("surpriseBefore", ref surpriseBefore);
        archive.Keep("isTrusted", ref isTrusted);
    }

    private void Follow(double expectedM3, in Innovation seen)
    {
        match += expectedM3 * seen.ErrorM3 * seen.Weight;
        information += expectedM3 * expectedM3 * seen.Weight;
        excess += (seen.ErrorM3 * seen.ErrorM3 * seen.Weight) - 1;
        trace += seen.Gain * -expectedM3;
    }
}
