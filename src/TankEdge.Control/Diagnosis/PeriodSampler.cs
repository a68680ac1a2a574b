using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>Sums the cycles up into periods, so that the checks see the same at any cycle time.</summary>
internal sealed class PeriodSampler(ControlSettings settings, IReadOnlyList<SiteOutlet> outlets)
{
    // A little under a minute, so that a cycle of 60 s which comes early still makes a period.
    private const double PeriodMinS = 59.5;

    private readonly Tank tank = settings.Tank;
    private readonly Period period = new(outlets.Count);

    // An unknown reading makes its sum NaN, and so the period's mean unknown.
    private readonly double[] openingSumsS = new double[outlets.Count];
    private readonly double[] meteredM3 = new double[outlets.Count + 1];
    private double levelSumMS;
    private double outflowM3;
    private double rainMm;
    private double startM3 = double.NaN;
    private double runoffM3;
    private double sewerM3;
    private double durationS;

    /// <summary>Returns the period that this cycle completes, if it does.</summary>
    public Period? Add(Situation seen, double runoffM3s)
    {
        double stepS = seen.StepS;
        durationS += stepS;
        runoffM3 += runoffM3s * stepS;
        sewerM3 += ValueOf(seen.SewerFlowM3s) * stepS;
        levelSumMS += ValueOf(seen.LevelM) * stepS;
        outflowM3 += ValueOf(seen.OutflowM3s) * stepS;
        rainMm += ValueOf(seen.RainMm);
        meteredM3[^1] += ValueOf(seen.JointlyMeteredM3s) * stepS;
        for (int index = 0; index < openingSumsS.Length; index++)
        {
            openingSumsS[index] += seen.Outlets[index].Opening * stepS;
            meteredM3[index] += ValueOf(seen.Outlets[index].MeteredOutflowM3s) * stepS;
        }

        return durationS >= PeriodMinS ? Complete(seen) : null;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("openingSumsS", openingSumsS.AsSpan());
        archive.Keep("meteredM3", meteredM3.AsSpan());
        archive.Keep("levelSumMS", ref levelSumMS);
        archive.Keep("outflowM3", ref outflowM3);
        archive.Keep("rainMm", ref rainMm);
        archive.Keep("startM3", ref startM3);
        archive.Keep("runoffM3", ref runoffM3);
        archive.Keep("sewerM3", ref sewerM3);
        archive.Keep("durationS", ref durationS);
    }

    private static double ValueOf(Reading reading) => reading.TryGet(out double value) ? value : double.NaN;

    private Period Complete(Situation seen)
    {
        double endM3 = seen.LevelM.TryGet(out double levelM) ? tank.Storage.VolumeM3At(levelM) : double.NaN;
        bool isOutflowKnown = true;
        for (int index = 0; index < openingSumsS.Length; index++)
        {
            bool isKnown = IsOpeningKnown(index, seen);
            period.Openings[index] = isKnown ? Reading.Of(openingSumsS[index] / durationS) : default;
            period.MeteredM3s[index] = Reading.Of(meteredM3[index] / durationS);
            isOutflowKnown &= isKnown || period.MeteredM3s[index].IsGood;
            openingSumsS[index] = 0;
            meteredM3[index] = 0;
        }

        period.MeteredM3s[^1] = Reading.Of(meteredM3[^1] / durationS);
        isOutflowKnown |= period.MeteredM3s[^1].IsGood;
        period.DurationS = durationS;
        period.LevelM = seen.LevelM;
        period.LevelAtMostM = seen.LevelAtMostM;
        period.MeanLevelM = Reading.Of(levelSumMS / durationS);
        period.StoredM3 = Reading.Of(endM3 - startM3);
        period.OutflowM3s = isOutflowKnown ? Reading.Of(outflowM3 / durationS) : default;
        period.RainMm = Reading.Of(rainMm);
        period.CatchmentRunoffM3s = runoffM3 / durationS;
        period.RunoffM3s = Math.Max(period.CatchmentRunoffM3s - (tank.BypassM3s ?? 0), 0);
        period.SewerFlowM3s = Reading.Of(sewerM3 / durationS);

        meteredM3[^1] = 0;
        levelSumMS = 0;
        outflowM3 = 0;
        rainMm = 0;
        startM3 = endM3;
        runoffM3 = 0;
        sewerM3 = 0;
        durationS = 0;
        return period;
    }

    private bool IsOpeningKnown(int index, Situation seen)
    {
        Tank through = outlets[index].Tank;
        bool isCommanded = !settings.Shadow && !seen.PanelManual.IsOn;
        return through.Outlet.Kind == OutletKind.Pumps
            ? through.Controlled && isCommanded
            : !through.Controlled || isCommanded || seen.Outlets[index].ValvePosition.IsGood;
    }
}
