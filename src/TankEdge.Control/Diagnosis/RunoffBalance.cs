using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Compares the level with the one that rain and outflow should give. A fit that goes on learning would learn a drift
/// too, so each of several windows keeps the fit as it was when the window opened, and judges by that.
/// </summary>
internal sealed class RunoffBalance
{
    private const int Windows = 8;
    private const double OpenEveryS = 1200;
    private const double WindowMaxS = 3 * 3600;
    private const double LearnEveryS = 290;
    private const double ProvingRainMm = 1.5;

    // Shares of the depth.
    private const double OffShare = 0.045;
    private const double ShallowShare = 0.1;
    private const double CrestShare = 0.98;

    private const double Deviations = 3;
    private const double FlowNoise = 0.01;
    private const double WeirDoubt = 0.3;
    private const double WeirDoubtM = 0.02;

    private readonly Tank tank;
    private readonly double levelNoiseM;
    private readonly BalanceFit fit;
    private readonly BalanceWindow lesson = new();
    private readonly (BalanceFit Fit, BalanceWindow Sums)[] windows;
    private int openCount;
    private int newest;
    private double provenMm;

    public RunoffBalance(Tank tank, double levelNoiseM)
    {
        this.tank = tank;
        this.levelNoiseM = levelNoiseM;
        double ceilingM3s = Math.Max(tank.AutonomousCeilingM3s, tank.Outlet.RatedFlowM3s / 100);
        fit = new BalanceFit(ceilingM3s);
        windows = [.. Enumerable.Range(0, Windows).Select(_ => (new BalanceFit(ceilingM3s), new BalanceWindow()))];
    }

    /// <summary>True if the level is further from the balance than this site's errors have ever explained.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>True if it is broken by about the water that should have left.</summary>
    public bool IsWaterRetained { get; private set; }

    /// <param name="isLevelSound">False while the level is known to be frozen or noisy.</param>
    public void Update(Period period, bool isLevelSound)
    {
        IsBroken = false;
        IsWaterRetained = false;

        // What a broken sensor has taught in the last hours says nothing about the site.
        if (!isLevelSound && openCount > 0)
            fit.CopyFrom(WindowOf(openCount - 1).Fit);
        if (!isLevelSound || !TryAdd(period, out double levelM))
        {
            openCount = 0;
            lesson.Clear();
            return;
        }

        double offM3 = OffM3At(levelM);
        for (int age = 0; age < openCount; age++)
            Judge(WindowOf(age), offM3);
        if (lesson.DurationS >= LearnEveryS)
            Learn(levelM);
    }

    /// <summary>True if the balance is exact enough to have shown the level going this far off, and has not.</summary>
    public bool RulesOut(double excessM, double levelM)
    {
        if (openCount < Windows / 2)
            return false;
        double excessM3 = excessM * tank.Storage.AreaM2At(levelM);
        bool isExact = false;
        for (int age = 0; age < openCount; age++)
        {
            (BalanceFit then, BalanceWindow sums) = WindowOf(age);
            if (ErrorM3(then, sums) / excessM3 > 1.0 / 3)
                return false;
            isExact |= age >= 1 && DoubtM3(then, sums) < Math.Abs(excessM3);
        }

        return isExact;
    }

    public void KeepDurable(StateArchive archive) => fit.KeepDurable(archive);

    public void KeepTransient(StateArchive archive)
    {
        fit.KeepTransient(archive);
        lesson.Keep(archive);
        archive.Keep("openCount", ref openCount);
        archive.Keep("newest", ref newest);
        archive.Keep("provenMm", ref provenMm);
        for (int age = 0; age < openCount; age++)
        {
            (BalanceFit then, BalanceWindow sums) = WindowOf(age);
            StateArchive part = archive.Part($"window{age}");
            then.KeepDurable(part);
            then.KeepTransient(part);
            sums.Keep(part);
        }
    }

    private static double ErrorM3(BalanceFit then, BalanceWindow sums) => sums.KeptM3 - then.StoredM3(sums.Terms);

    private static double DoubtM3(BalanceFit then, BalanceWindow sums) =>
        (Deviations * then.Distrust * Math.Sqrt(then.VarianceOf(sums.Terms))) + sums.SpillDoubtM3;

    private (BalanceFit Fit, BalanceWindow Sums) WindowOf(int age) => windows[(newest + Windows - age) % Windows];

    private double OffM3At(double levelM)
    {
        double offM = OffShare * tank.Storage.DepthM;
        return offM * Math.Max(tank.Storage.AreaM2At(levelM - offM), tank.Storage.AreaM2At(levelM + offM));
    }

    private bool TryAdd(Period period, out double levelM)
    {
        bool isKnown =
            period.LevelM.TryGet(out levelM)
            & period.StoredM3.TryGet(out double storedM3)
            & period.OutflowM3s.TryGet(out double outflowM3s)
            & period.RainMm.TryGet(out double rainMm);

        // Without a weir, nothing tells how much spills.
        if (!isKnown || (tank.Weir is null && levelM > CrestShare * tank.Storage.DepthM))
            return false;

        double stepS = period.DurationS;
        double headM = levelM - tank.Storage.DepthM;
        double spilledM3 = (tank.Weir?.FlowM3sAt(headM) ?? 0) * stepS;
        double mostSpilledM3 = (tank.Weir?.FlowM3sAt(headM + WeirDoubtM) ?? 0) * stepS;
        double doubtM3 = (mostSpilledM3 * (1 + WeirDoubt)) - spilledM3;
        bool isFed = tank.BypassM3s is null || period.RunoffM3s > 0;
        BalanceTerms terms = new(period.RunoffM3s * stepS, isFed ? stepS : 0, outflowM3s * stepS);

        // A level that leaps has been set anew.
        if (openCount > 0 && Math.Abs(storedM3 + spilledM3 - fit.StoredM3(terms)) > OffM3At(levelM) + doubtM3)
            return false;

        provenMm = Math.Min(provenMm + rainMm, ProvingRainMm);
        lesson.Add(terms, storedM3 + spilledM3, doubtM3, stepS);
        for (int age = 0; age < openCount; age++)
            WindowOf(age).Sums.Add(terms, storedM3 + spilledM3, doubtM3, stepS);
        return true;
    }

    private void Judge((BalanceFit Fit, BalanceWindow Sums) window, double offM3)
    {
        double errorM3 = ErrorM3(window.Fit, window.Sums);
        if (Math.Abs(errorM3) <= offM3)
            return;
        double doubtM3 = DoubtM3(window.Fit, window.Sums);
        double leastM3 = offM3 * window.Fit.Distrust;
        if (errorM3 * errorM3 <= (leastM3 * leastM3) + (doubtM3 * doubtM3))
            return;
        IsBroken = true;
        fit.NoteFailure();
        IsWaterRetained |= errorM3 / window.Sums.Terms.OutflowM3 is > 0.7 and < 1.2;
    }

    private void Learn(double levelM)
    {
        BalanceTerms terms = lesson.Terms;
        double levelNoiseM3 = tank.Storage.AreaM2At(levelM) * Math.Max(levelNoiseM, 0.001);
        double flowNoiseM3 = (FlowNoise * (terms.RunoffM3 + Math.Abs(terms.OutflowM3))) + lesson.SpillDoubtM3;
        double noiseVariance = (2 * levelNoiseM3 * levelNoiseM3) + (flowNoiseM3 * flowNoiseM3);
        bool isShallow = levelM - tank.Outlet.InvertM < ShallowShare * tank.Storage.DepthM;
        bool runsThrough = isShallow && tank.Outlet.Kind != OutletKind.Pumps && terms.RunoffM3 <= terms.OutflowM3 / 10;
        if (!runsThrough)
            fit.Learn(terms, lesson.KeptM3, noiseVariance, lesson.DurationS);
        else if (terms.FedS > 0)
            fit.LearnSewage(terms.OutflowM3 / terms.FedS, lesson.DurationS);
        lesson.Clear();

        if (openCount > 0 && WindowOf(openCount - 1).Sums.DurationS > WindowMaxS)
            openCount--;
        bool isDue = openCount == 0 || windows[newest].Sums.DurationS >= OpenEveryS;
        if (!isDue || provenMm < ProvingRainMm || !fit.IsPlausible)
            return;
        newest = (newest + 1) % Windows;
        openCount = Math.Min(openCount + 1, Windows);
        windows[newest].Fit.CopyFrom(fit);
        windows[newest].Sums.Clear();
    }
}
