using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Compares the level with the one that rain and outflow should give. For every five minutes of the last hours, it asks
/// whether a drift that began then explains the errors of the fit.
/// </summary>
internal sealed class RunoffBalance
{
    private const int Onsets = 30;
    private const double OnsetEveryS = 290;

    // A drift's first minutes may fit no ramp, as where the reading is in a sump and the water above it. They spoil the
    // site's record, so an onset is judged by the record of so many onsets before it.
    private const int OnsetsOfGrace = 3;

    // Shares of the depth.
    private const double OffShare = 0.04;
    private const double ShallowShare = 0.1;
    private const double CrestShare = 0.98;

    // Shares of the flows in a period.
    private const double FlowNoise = 0.01;
    private const double ShallowNoise = 0.3;
    private const double PassingNoise = 0.1;
    private const double SteadyShare = 0.2;

    // While an off-line tank's own outlet has less than this share of the outflow, the sewer's meter gives the scale.
    private const double OwnOutflowShare = 0.1;

    // Under this share of its capacity, the sewer sends nothing into an off-line tank.
    private const double PassingShare = 0.9;

    // The level's noise is learnt. The site's setting counts as much as the first ten minutes.
    private const double NoiseMinM = 0.003;
    private const double NoiseSettingS = 600;
    private const double NoiseMemoryS = 3 * 3600;

    // In variances. A drift must be twice as many deviations as anything that the site has shown in about half a year.
    private const double SurpriseMin = 16;
    private const double SurpriseMargin = 4;
    private const double SurpriseOfFailure = 900;
    private const double SurpriseMemoryS = 180 * 86400;

    // The errors that a drift may leave unexplained, over those that it explains.
    private const double UnexplainedMax = 2;

    // A throttled tank in the line of the sewer may get the water of others, which only a storm shows.
    private const double ProvingRainMm = 6;

    // Of the ceiling.
    private const double DryRunoffShare = 0.01;

    private readonly Tank tank;
    private readonly BalanceFit fit;
    private readonly DriftOnset[] onsets = [.. Enumerable.Range(0, Onsets).Select(_ => new DriftOnset())];
    private int openCount;
    private int newest;
    private double surprise;
    private double noiseM2;
    private double noiseSeenS = NoiseSettingS;
    private double lastErrorM;
    private double provenMm;

    public RunoffBalance(Tank tank, double levelNoiseM)
    {
        this.tank = tank;
        provenMm = tank is { BypassM3s: null, Outlet.Kind: not OutletKind.Pumps } ? 0 : ProvingRainMm;
        noiseM2 = levelNoiseM * levelNoiseM;
        fit = new BalanceFit(Math.Max(tank.AutonomousCeilingM3s, tank.Outlet.RatedFlowM3s / 100));
    }

    /// <summary>True if the level is further from the balance than this site's errors have ever explained.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>True if it is broken by about the water that should have left.</summary>
    public bool IsWaterRetained { get; private set; }

    private double OffM => OffShare * tank.Storage.DepthM;

    /// <param name="isLevelSound">False while the level is known to be frozen or noisy.</param>
    public void Update(Period period, bool isLevelSound)
    {
        IsBroken = false;
        IsWaterRetained = false;
        surprise *= 1 - period.ShareOf(SurpriseMemoryS);

        // What a broken sensor has taught in the last hours says nothing about the site.
        if (!isLevelSound && openCount > 0)
        {
            surprise = OnsetOf(openCount - 1).SurpriseBefore;
            fit.Forget();
        }

        if (!isLevelSound || !TryLearn(period, out double levelM))
        {
            openCount = 0;
            return;
        }

        provenMm = Math.Min(provenMm + (period.RainMm.OrNull() ?? 0), ProvingRainMm);
        bool isDry = period.CatchmentRunoffM3s <= DryRunoffShare * tank.AutonomousCeilingM3s;
        bool mayHideShower = isDry && !IsPassedBy(period);
        for (int age = 0; age < openCount; age++)
            Judge(age, levelM, mayHideShower);
        if (openCount > 0 && onsets[newest].AgeS < OnsetEveryS)
            return;
        newest = (newest + 1) % Onsets;
        openCount = Math.Min(openCount + 1, Onsets);
        onsets[newest].Begin(surprise, fit.IsPlausible && provenMm >= ProvingRainMm);
    }

    /// <summary>True if the balance is exact enough to have shown the level going this far off, and has not.</summary>
    public bool RulesOut(double excessM)
    {
        for (int age = 1; age < openCount; age++)
        {
            DriftOnset onset = OnsetOf(age);
            double missingM = (excessM - onset.OffsetM) * Math.Sign(excessM);
            double doubtM = onset.DoubtM * Math.Sqrt(NeededOf(onset) / SurpriseMargin);
            if (!onset.IsTrusted || missingM <= Math.Max(Math.Abs(excessM) * 2 / 3, doubtM))
                return false;
        }

        return openCount >= Onsets / 2;
    }

    public void KeepDurable(StateArchive archive) => archive.Keep("surprise", ref surprise);

    public void KeepTransient(StateArchive archive)
    {
        fit.Keep(archive.Part("fit"));
        archive.Keep("noiseM2", ref noiseM2);
        archive.Keep("noiseSeenS", ref noiseSeenS);
        archive.Keep("lastErrorM", ref lastErrorM);
        archive.Keep("provenMm", ref provenMm);
        archive.Keep("onsetCount", ref openCount);
        for (int age = 0; age < openCount; age++)
            OnsetOf(age).Keep(archive.Part($"onset{age}"));
    }

    private static double NeededOf(DriftOnset onset) => Math.Max(SurpriseMargin * onset.SurpriseBefore, SurpriseMin);

    private DriftOnset OnsetOf(int age) => onsets[newest >= age ? newest - age : newest + Onsets - age];

    private bool IsShallow(double levelM) =>
        tank.Outlet.Kind != OutletKind.Pumps && levelM - tank.Outlet.InvertM < ShallowShare * tank.Storage.DepthM;

    private bool IsPassedBy(Period period) => period.SewerFlowM3s.OrNull() < PassingShare * tank.BypassM3s;

    private bool TryLearn(Period period, out double levelM)
    {
        bool isKnown =
            period.LevelM.TryGet(out levelM)
            & period.StoredM3.TryGet(out double storedM3)
            & period.OutflowM3s.TryGet(out double outflowM3s)
            & period.RainMm.IsGood;
        if (!isKnown)
            return false;

        double stepS = period.DurationS;
        double areaM2 = tank.Storage.AreaM2At(levelM);
        BalanceTerms terms = TermsOf(period, outflowM3s * stepS);
        double expectedM3 = fit.StoredM3(terms);
        double errorM = (storedM3 - expectedM3) / areaM2;
        bool spills = Math.Max(levelM, levelM - (storedM3 / areaM2)) > CrestShare * tank.Storage.DepthM;

        // A level that leaps has been set anew.
        if (!spills && openCount > 0 && Math.Abs(errorM) > OffM)
            return false;
        if (!spills)
            LearnNoise(errorM, stepS);

        // Little is known of what spills, or of what an outlet passes that is only partly under water.
        bool isShallow = IsShallow(levelM);
        double flowNoiseM3 = spills
            ? tank.Storage.CapacityM3
            : (FlowNoise * terms.RunoffM3) + ((isShallow ? ShallowNoise : FlowNoise) * Math.Abs(outflowM3s) * stepS);
        fit.Predict(terms, flowNoiseM3, stepS);
        bool isMostlyPassing = Math.Abs(outflowM3s) * stepS < OwnOutflowShare * terms.OutflowM3;
        bool showsScale = isMostlyPassing || (!isShallow && Math.Abs(expectedM3) > SteadyShare * terms.OutflowM3);
        Innovation seen = fit.ObserveLevel(storedM3, LevelNoiseM3At(levelM, areaM2), showsScale);
        for (int age = 0; age < openCount; age++)
            OnsetOf(age).FollowLevel(terms, seen, areaM2, stepS);
        if (terms.FedS == 0 && tank.BypassM3s is { } bypassM3s && period.SewerFlowM3s.TryGet(out double sewerM3s))
            LearnFromSewer(period, sewerM3s, bypassM3s);
        return true;
    }

    // An off-line tank gets only what the sewer cannot carry. The sewer's meter tells when that is, and what passes.
    private BalanceTerms TermsOf(Period period, double outflowM3)
    {
        double stepS = period.DurationS;
        if (tank.BypassM3s is null)
            return new BalanceTerms(period.RunoffM3s * stepS, stepS, outflowM3);
        if (!period.SewerFlowM3s.TryGet(out double sewerM3s))
            return new BalanceTerms(period.RunoffM3s * stepS, period.RunoffM3s > 0 ? stepS : 0, outflowM3);
        return IsPassedBy(period)
            ? new BalanceTerms(0, 0, outflowM3)
            : new BalanceTerms(period.CatchmentRunoffM3s * stepS, stepS, outflowM3 + (sewerM3s * stepS));
    }

    // For white noise on the level, the change of its rise has a mean square of 6 variances.
    private void LearnNoise(double errorM, double stepS)
    {
        double bendM = errorM - lastErrorM;
        lastErrorM = errorM;
        noiseSeenS = Math.Min(noiseSeenS + stepS, NoiseMemoryS);
        noiseM2 = RecentFlows.Mean(noiseM2, bendM * bendM / 6, Math.Min(stepS / noiseSeenS, 1));
    }

    // At the edge of a sump, the water may already stand on the wide floor.
    private double LevelNoiseM3At(double levelM, double areaM2)
    {
        double noiseM = Math.Max(Math.Sqrt(noiseM2), NoiseMinM);
        return noiseM * Math.Max(areaM2, tank.Storage.AreaM2At(levelM + (4 * noiseM)));
    }

    private void LearnFromSewer(Period period, double sewerM3s, double bypassM3s)
    {
        double stepS = period.DurationS;
        BalanceTerms terms = new(period.CatchmentRunoffM3s * stepS, stepS, sewerM3s * stepS);
        Innovation seen = fit.ObservePassing(terms, PassingNoise * (Math.Abs(sewerM3s) + (bypassM3s / 10)) * stepS);
        for (int age = 0; age < openCount; age++)
            OnsetOf(age).FollowPassing(terms, seen);
    }

    /// <param name="mayHideShower">True if rain that the gauge has missed is a likelier cause of a rise.</param>
    private void Judge(int age, double levelM, bool mayHideShower)
    {
        DriftOnset onset = OnsetOf(age);
        DriftOnset earlier = OnsetOf(Math.Min(age + OnsetsOfGrace, openCount - 1));
        double found = onset.Surprise;
        surprise = Math.Max(surprise, found);
        if (!(onset.IsTrusted || earlier.IsTrusted) || found < NeededOf(earlier))
            return;
        if (onset.Unexplained > UnexplainedMax * found || (mayHideShower && onset.OffsetM > 0))
            return;

        // Where sewage only runs through, its morning rise would pass for a drift.
        bool runsThrough = tank.BypassM3s is null && IsShallow(levelM);
        if (runsThrough || Math.Abs(onset.OffsetM) < OffM || onset.OffsetM > levelM + OffM)
            return;
        IsBroken = true;
        surprise = Math.Max(surprise, SurpriseOfFailure);
        IsWaterRetained |= onset.OffsetM / onset.OutflowM is > 0.7 and < 1.2;
    }
}
