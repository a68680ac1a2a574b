using TankEdge.Process.Sewer;

namespace TankEdge.Process.Influent;

/// <summary>In order of size.</summary>
public enum InfluentEvent
{
    None,
    Small,
    Medium,
    Large,
}

/// <summary>The numbers are those of the paper.</summary>
public enum InfluentProcess
{
    DryWeather = 1,
    Dilution = 2,
    Onset = 3,
    Recovery = 4,
    FirstFlush = 5,
    SmallEvent = 6,
}

/// <summary>
/// One pollutant's concentration in sewage, from flow and level alone (Langeveld et al. 2017). It uses only the past,
/// and allocates nothing. docs/influent.md gives the readings that this takes.
/// </summary>
public sealed class InfluentModel(InfluentParameters parameters)
{
    private const double Never = double.PositiveInfinity;

    // Keeps every product finite, and is far beyond any real time, flow or concentration.
    private const double InputMax = 1e9;

    // The time since the flow left dry weather, since it was last above it, and since each triangle began.
    private double eventAgeS;
    private double quietS;
    private double flushAgeS = Never;
    private double smallAgeS = Never;

    private double excessM3;

    // The least ratio of the dry limit to the flow in this event.
    private double sewageShareMin = 1;

    // What medium and large events have left of the dry concentration. As a share, it keeps the daily pattern.
    private double stormShare = 1;

    /// <summary>The class of the event under way. It can only rise until the event is over.</summary>
    public InfluentEvent Event { get; private set; }

    /// <summary>What shaped the latest result.</summary>
    public InfluentProcess Process { get; private set; } = InfluentProcess.DryWeather;

    /// <summary>The Kjeldahl nitrogen that goes with so much ammonium in domestic sewage.</summary>
    public static double UsualTknGM3(double ammoniumGM3)
    {
        Parcel usual = SewageCalendar.PersonDay * (1 / SewageCalendar.PersonDay.VolumeM3);
        return ammoniumGM3 * usual.TknG / usual.AmmoniumG;
    }

    /// <summary>
    /// The concentration in g/m³ after a step, finite and never negative. A negative or NaN input counts as zero.
    /// </summary>
    /// <param name="flowM3s">The mean over the step.</param>
    /// <param name="dryFlowM3s">What would flow now in dry weather.</param>
    /// <param name="dryGM3">What the concentration would be now in dry weather.</param>
    /// <param name="filling">The share of the storage in use. Without it, flow alone tells a large event.</param>
    public double Step(double stepS, double flowM3s, double dryFlowM3s, double dryGM3, double? filling)
    {
        stepS = Usable(stepS);
        flowM3s = Usable(flowM3s);
        dryFlowM3s = Usable(dryFlowM3s);
        dryGM3 = Usable(dryGM3);
        double limitM3s = parameters.DryLimit * dryFlowM3s;
        double sewageShare = flowM3s > limitM3s ? limitM3s / flowM3s : 1;
        InfluentEvent before = Event;
        Classify(stepS, flowM3s - limitM3s, dryFlowM3s, filling);
        sewageShareMin = Math.Min(sewageShareMin, sewageShare);
        if (Event > before && before < InfluentEvent.Medium)
            Begin(dryGM3);

        FollowStorm(stepS, sewageShare, dryGM3);
        smallAgeS += stepS;
        double share = stormShare;
        if (SmallShare(dryGM3) is var smallShare && smallShare < share)
        {
            share = smallShare;
            Process = InfluentProcess.SmallEvent;
        }
        double flushGM3 = Flush(stepS);
        if (flushGM3 > 0)
            Process = InfluentProcess.FirstFlush;
        return (share * dryGM3) + flushGM3;
    }

    private static double Usable(double value) => value > 0 ? Math.Min(value, InputMax) : 0;

    private void Classify(double stepS, double excessM3s, double dryFlowM3s, double? filling)
    {
        quietS = excessM3s > 0 ? 0 : quietS + stepS;
        if (excessM3s <= 0 && (excessM3 == 0 || quietS >= parameters.EventGapS))
        {
            Event = InfluentEvent.None;
            eventAgeS = 0;
            excessM3 = 0;
            sewageShareMin = 1;
            flushAgeS = Never;
            return;
        }

        eventAgeS += stepS;
        excessM3 += Math.Max(excessM3s, 0) * stepS;
        if (excessM3s <= 0 || (Event == InfluentEvent.None && excessM3 <= parameters.EventVolumeS * dryFlowM3s))
            return;
        bool isLarge =
            filling is { } known && double.IsFinite(known)
                ? known > parameters.LargeFilling
                : excessM3s > parameters.LargeExcess * dryFlowM3s;
        InfluentEvent seen =
            isLarge ? InfluentEvent.Large
            : excessM3s > parameters.MediumExcess * dryFlowM3s ? InfluentEvent.Medium
            : InfluentEvent.Small;
        if (seen > Event)
            Event = seen;
    }

    // Each new shape takes over at the concentration that the last has reached.
    private void Begin(double dryGM3)
    {
        if (Event == InfluentEvent.Small)
        {
            smallAgeS = SmallDepthS();
        }
        else
        {
            stormShare = Math.Min(stormShare, SmallShare(dryGM3));
            smallAgeS = Never;
            flushAgeS = 0;
        }
    }

    private void FollowStorm(double stepS, double sewageShare, double dryGM3)
    {
        double wanted = 1;
        InfluentProcess process = InfluentProcess.DryWeather;
        if (Event >= InfluentEvent.Medium && sewageShare < 1)
        {
            (double dilution, double onsetS) =
                Event == InfluentEvent.Large
                    ? (parameters.LargeDilution, parameters.LargeOnsetS)
                    : (parameters.MediumDilution, parameters.MediumOnsetS);
            if (eventAgeS < onsetS)
            {
                // Formula 2.
                double toCome = 1 - (eventAgeS / onsetS);
                wanted = 1 - (Depth(dilution, sewageShareMin) * (1 - (toCome * toCome)));
                process = InfluentProcess.Onset;
            }
            else
            {
                wanted = 1 - Depth(dilution, sewageShare);
                process = InfluentProcess.Dilution;
            }
        }

        // Formula 3.
        double recovered =
            dryGM3 > 0
                ? stormShare + Math.Max(parameters.RecoveryGM3S * stepS / dryGM3, stepS / parameters.RecoveryMaxS)
                : 1;
        (stormShare, Process) = recovered < wanted ? (recovered, InfluentProcess.Recovery) : (wanted, process);
    }

    // Formula 1, which would turn negative with a1 above 1.
    private static double Depth(double dilution, double sewageShare) => Math.Min(dilution * (1 - sewageShare), 1);

    private double SmallDepthS() => Math.Max(Math.Min(smallAgeS, parameters.SmallDurationS - smallAgeS), 0);

    private double SmallShare(double dryGM3) =>
        dryGM3 > 0 ? Math.Max(1 - (parameters.SmallRateGM3S * SmallDepthS() / dryGM3), 0) : 1;

    // The triangle may be shorter than a step. Its mean over the step gives the same load at any step.
    private double Flush(double stepS)
    {
        if (double.IsInfinity(flushAgeS))
            return 0;
        double startGM3 = parameters.FlushPeakGM3 - (parameters.FlushFallGM3S * flushAgeS);
        double fallGM3 = parameters.FlushFallGM3S * stepS;
        flushAgeS += stepS;
        return startGM3 <= 0 ? 0
            : fallGM3 <= startGM3 ? startGM3 - (fallGM3 / 2)
            : startGM3 * startGM3 / (2 * fallGM3);
    }
}
