using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>How a flow meter compares with the level and the opening.</summary>
internal enum MeterFinding
{
    /// <summary>They agree, or cannot be compared.</summary>
    None,

    /// <summary>They agree, and the flow would have shown a wrong level.</summary>
    ConfirmsLevel,

    /// <summary>Either the level or the meter is wrong.</summary>
    Disagrees,

    /// <summary>The flow is not what it used to be. Either the meter is wrong, or the outlet has changed.</summary>
    Shifted,

    /// <summary>No level would give this flow.</summary>
    Impossible,
}

/// <summary>
/// Compares one flow meter with the curves of the outlets that it measures. The flow through an orifice gives the head
/// above it, so there the meter is a second level sensor.
/// </summary>
internal sealed class MeterCheck
{
    private const double MeanS = 120;
    private const double DisagreesAfterS = 120;
    private const double WrongAfterS = 900;
    private const double AgreesAfterS = 1800;

    // Shares of the depth: how far the level may be off, and how far while the rating still learns from it.
    private const double OffShare = 0.03;
    private const double LearningOffShare = 0.015;
    private const double HeadShareMin = 0.05;

    // Shares of the rated flow: a meter's own zero error, and the least flow that can be judged.
    private const double ZeroShare = 0.002;
    private const double FlowShareMin = 0.03;

    // The flow of pumps and regulators varies with the head and with wear, which their curves leave out.
    private const double FlatCurveDoubt = 0.25;
    private const double ShiftShare = 0.05;

    // Of the flow just before, and of that of the last hours.
    private const double ChokedShare = 0.75;
    private const double StoppedShare = 0.1;
    private const double UsualS = 3 * 3600;

    private readonly int meter;
    private readonly (int Index, Outlet Outlet)[] outlets;
    private readonly StorageCurve storage;
    private readonly double ratedM3s;
    private readonly double invertM;
    private readonly bool hasOrifice;
    private readonly bool hasPumps;
    private readonly bool isAlwaysFed;
    private readonly OutletRating rating;

    // Running means of the meter, and of the curves at the level and a little below and above it.
    private double meteredM3s;
    private double curveM3s;
    private double belowM3s;
    private double aboveM3s;

    // The metered flow over what the openings pass from a full tank, which does not depend on the level sensor.
    private double agreedShare;
    private double usualShare;

    private bool isChoked;
    private double differingS;
    private double agreeingS;
    private double worstShare;

    /// <param name="meter">Its place in <see cref="Period.MeteredM3s"/>.</param>
    public MeterCheck(int meter, IReadOnlyList<SiteOutlet> all)
    {
        this.meter = meter;
        bool isJoint = meter == all.Count;
        outlets =
        [
            .. all.Index().Where(one => isJoint || one.Index == meter).Select(one => (one.Index, one.Item.Tank.Outlet)),
        ];
        Name = isJoint || all[meter].Owner is not { } owner ? "meter" : $"meter.{owner.Name}";
        storage = all[0].Tank.Storage;
        rating = new OutletRating(storage.DepthM);
        ratedM3s = outlets.Sum(one => one.Outlet.RatedFlowM3s);
        invertM = outlets.Min(one => one.Outlet.InvertM);
        hasOrifice = outlets.All(one => one.Outlet.Kind == OutletKind.Orifice);
        hasPumps = outlets.Any(one => one.Outlet.Kind == OutletKind.Pumps);
        isAlwaysFed = all[0].Tank.BypassM3s is null;
    }

    /// <summary>Its part of the saved state.</summary>
    public string Name { get; }

    /// <summary>True if water always flows through its orifices, so that it can vouch for the level.</summary>
    public bool GivesLevel => hasOrifice && isAlwaysFed;

    public MeterFinding Finding { get; private set; }

    /// <summary>While it <see cref="MeterFinding.Disagrees"/>: the level less the one that the meter gives.</summary>
    public double LevelExcessM { get; private set; }

    /// <summary>True if as little flows as through a blocked outlet.</summary>
    public bool IsStarved => meteredM3s < OutletControl.BlockedRatio * rating.Ratio * curveM3s;

    /// <param name="isLevelSound">False while the level is known to be frozen or noisy.</param>
    /// <param name="mayLearn">False while the level or the meter is in any doubt.</param>
    public void Update(Period period, bool isLevelSound, bool mayLearn)
    {
        Finding = MeterFinding.None;
        rating.Age(period);
        if (!period.MeteredM3s[meter].TryGet(out double nowM3s) || !period.MeanLevelM.TryGet(out double levelM))
            return;
        double nowCurveM3s = CurveM3sAt(levelM, period);
        if (double.IsNaN(nowCurveM3s))
            return;

        double offM = OffShare * storage.DepthM;
        double riseM = Math.Abs(period.StoredM3.OrNull() ?? 0) / storage.AreaM2At(levelM);
        double share = period.ShareOf(MeanS);
        meteredM3s = RecentFlows.Mean(meteredM3s, nowM3s, share);
        curveM3s = RecentFlows.Mean(curveM3s, nowCurveM3s, share);
        belowM3s = RecentFlows.Mean(belowM3s, CurveM3sAt(levelM - offM, period), share);
        aboveM3s = RecentFlows.Mean(aboveM3s, CurveM3sAt(levelM + offM, period), share);

        bool isFlowing = nowCurveM3s > FlowShareMin * ratedM3s && levelM - invertM > HeadShareMin * storage.DepthM;
        bool agreesClosely = IsWithin(LearningOffShare / OffShare, rating.Doubt);
        if (isFlowing && mayLearn && agreesClosely && nowM3s > nowCurveM3s / 2 && nowM3s < nowCurveM3s * 2)
            rating.Learn(nowM3s / nowCurveM3s, levelM - invertM, period);
        if (!isFlowing && mayLearn && hasOrifice && nowCurveM3s > FlowShareMin * ratedM3s)
            rating.Confirm(nowM3s, nowCurveM3s, period);
        WatchForRags(nowM3s, nowCurveM3s, levelM, agreesClosely, period);

        double doubt = hasOrifice ? rating.Doubt : Math.Max(rating.Doubt, FlatCurveDoubt);
        Finding = IsWithin(1, doubt) ? Agree(period, isFlowing) : Differ(period, levelM);

        // The curve was not at fault if the level is broken, or leaps because it has been mended.
        if (!isLevelSound || riseM > offM)
            worstShare = 0;
    }

    public void KeepDurable(StateArchive archive) => rating.KeepDurable(archive.Part(Name));

    public void KeepTransient(StateArchive archive)
    {
        archive = archive.Part(Name);
        rating.KeepTransient(archive);
        archive.Keep("meteredM3s", ref meteredM3s);
        archive.Keep("curveM3s", ref curveM3s);
        archive.Keep("belowM3s", ref belowM3s);
        archive.Keep("aboveM3s", ref aboveM3s);
        archive.Keep("agreedShare", ref agreedShare);
        archive.Keep("usualShare", ref usualShare);
        archive.Keep("isChoked", ref isChoked);
        archive.Keep("differingS", ref differingS);
        archive.Keep("agreeingS", ref agreeingS);
        archive.Keep("worstShare", ref worstShare);
    }

    // NaN if an opening is unknown.
    private double CurveM3sAt(double levelM, Period period)
    {
        double flowM3s = 0;
        foreach ((int index, Outlet outlet) in outlets)
            flowM3s += (period.Openings[index].OrNull() ?? double.NaN) * outlet.CapacityM3sAt(levelM);
        return flowM3s;
    }

    // A level that drifts upward leaves the flow as it was. Rags make it drop.
    private void WatchForRags(double nowM3s, double nowCurveM3s, double levelM, bool agrees, Period period)
    {
        double fullM3s = CurveM3sAt(storage.DepthM, period);
        if (fullM3s < FlowShareMin * ratedM3s)
            return;
        double share = nowM3s / fullM3s;
        if (agrees)
        {
            agreedShare = RecentFlows.Mean(agreedShare, share, period.ShareOf(MeanS));
            usualShare = RecentFlows.Mean(usualShare, share, period.ShareOf(UsualS));
        }

        // Where no usual flow is known, the outlet may have been blocked since before the edge started.
        bool isFarTooLow = usualShare > 0 ? share < StoppedShare * usualShare : nowM3s < nowCurveM3s / 2;

        // An empty off-line tank passes nothing either, but a drift from there is found before the reading is high.
        bool hasStopped = isAlwaysFed
            ? isFarTooLow
            : !IsNearlyEmpty(levelM) && nowM3s < OutletControl.BlockedRatio * nowCurveM3s;

        // The means stay low for some minutes after the rags have gone.
        if (differingS < DisagreesAfterS)
            isChoked = hasStopped || share < ChokedShare * agreedShare || (isChoked && differingS > 0);
    }

    private bool IsNearlyEmpty(double levelM) => levelM - invertM < 4 * OffShare * storage.DepthM;

    private bool IsWithin(double slackShare, double doubt)
    {
        double zeroM3s = ratedM3s * (hasOrifice && aboveM3s > FlowShareMin * ratedM3s ? ZeroShare : FlowShareMin);
        double leastM3s = rating.Ratio * (curveM3s + ((belowM3s - curveM3s) * slackShare)) * (1 - doubt);
        double mostM3s = rating.Ratio * (curveM3s + ((aboveM3s - curveM3s) * slackShare)) * (1 + doubt);
        return meteredM3s >= leastM3s - zeroM3s && meteredM3s <= mostM3s + zeroM3s;
    }

    private MeterFinding Agree(Period period, bool isFlowing)
    {
        differingS = 0;
        agreeingS += period.DurationS;

        // A disagreement that goes away by itself came from the curve's shape.
        if (agreeingS >= AgreesAfterS && worstShare > 0)
        {
            rating.Widen(worstShare);
            worstShare = 0;
        }

        if (!hasOrifice && !IsWithin(1, rating.Doubt + ShiftShare))
            return MeterFinding.Shifted;
        bool isAlmostEmpty = belowM3s <= 0 && aboveM3s > FlowShareMin * ratedM3s;
        bool wouldShow = isAlmostEmpty || (hasOrifice && isFlowing && rating.IsLearnt);
        return wouldShow ? MeterFinding.ConfirmsLevel : MeterFinding.None;
    }

    private MeterFinding Differ(Period period, double levelM)
    {
        differingS += period.DurationS;
        agreeingS = 0;
        double expectedM3s = rating.Ratio * curveM3s;
        double fullM3s = rating.Ratio * CurveM3sAt(storage.DepthM, period);
        bool isLow = meteredM3s < expectedM3s;
        bool isLasting = differingS >= WrongAfterS;
        bool isAboveAnyLevel = !isLow && (hasPumps || meteredM3s > (1 + FlatCurveDoubt) * fullM3s);
        if (meteredM3s < -FlowShareMin * ratedM3s || isAboveAnyLevel)
            return isLasting ? MeterFinding.Impossible : MeterFinding.Shifted;

        bool mayBeEmpty = !hasPumps && IsNearlyEmpty(levelM);
        if (isLow && (isChoked || (!hasOrifice && !mayBeEmpty)))
            return MeterFinding.Shifted;
        if (differingS < DisagreesAfterS || fullM3s <= 0)
            return MeterFinding.None;

        double flowShare = Math.Max(meteredM3s, 0) / fullM3s;
        double meteredHeadM = hasOrifice ? flowShare * flowShare * (storage.DepthM - invertM) : 0;
        LevelExcessM = levelM - invertM - meteredHeadM;
        if (expectedM3s > 0)
            worstShare = Math.Max(worstShare, Math.Abs((meteredM3s / expectedM3s) - 1));
        return MeterFinding.Disagrees;
    }
}
