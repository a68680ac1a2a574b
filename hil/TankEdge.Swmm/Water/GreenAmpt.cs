using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>
/// Green and Ampt's infiltration, in Mein and Larson's form: all the supply soaks in until the surface is saturated,
/// and then a wetting front sets the rate. The moisture of an upper zone carries over from one event to the next.
/// </summary>
internal sealed class GreenAmpt(GreenAmptSoil soil) : Infiltration
{
    private const double InchM = 0.0254;

    // The manual's empirical laws take the root of the conductivity in inches an hour. The upper zone is 4 inches times
    // that root deep, dries in 75 hours over it, and 4.5 hours over it without heavy rain end an event.
    private readonly double usualRoot = Math.Sqrt(soil.FinalMs * 3600 / InchM);

    private double deficit = soil.Deficit;
    private double eventM;
    private double upperM;
    private double eventLeftS;
    private bool isSaturated;

    public override double Take(double rainMs, double runOnMs, double pondedM, double factor, in RunoffStep step)
    {
        if (factor == 0)
            return 0;
        double stepS = step.LengthS;
        double root = factor == 1 ? usualRoot : usualRoot * Math.Sqrt(factor);
        double zoneM = 4 * InchM * root;
        double supplyMs = rainMs + runOnMs + (pondedM / stepS);
        double conductivityMs = soil.FinalMs * factor;
        eventLeftS -= stepS;
        if (supplyMs < TraceMs)
        {
            // In SWMM a soil whose surface was saturated to the last does not dry before the next rain.
            if (!isSaturated && upperM > 0)
                Dry(soil.Deficit * zoneM * root / (75 * 3600) * step.Recovery * stepS, zoneM);
            return 0;
        }

        bool isLight = !isSaturated && supplyMs <= conductivityMs;
        double takenM = supplyMs * stepS;
        if (!isLight)
        {
            eventLeftS = 4.5 * 3600 / (root * step.Recovery);
            takenM = TakeHeavy(supplyMs, (soil.SuctionM + pondedM) * deficit, conductivityMs, stepS);
        }

        eventM += takenM;
        upperM = Math.Min(upperM + takenM, soil.Deficit * zoneM);
        if (isLight && !soil.IsModified && eventLeftS <= 0)
            BeginEvent(zoneM);
        return takenM / stepS;
    }

    // What soaks in under a saturated surface: the root of x - pull × ln(1 + x / (before + pull)) = gravity.
    private static double FrontM(double beforeM, double pullM, double gravityM)
    {
        if (pullM <= 0 || gravityM <= 0)
            return gravityM;
        double takenM = gravityM + Math.Sqrt(2 * pullM * gravityM);
        if (beforeM > 0)
            takenM = Math.Min(takenM, gravityM * (1 + (pullM / beforeM)));
        for (int round = 0; round < 20; round++)
        {
            double excessM = takenM - (pullM * Math.Log(1 + (takenM / (beforeM + pullM)))) - gravityM;
            double changeM = excessM * (beforeM + takenM + pullM) / (beforeM + takenM);
            takenM -= changeM;
            if (Math.Abs(changeM) < 0.01 * takenM)
                break;
        }

        return Math.Max(takenM, gravityM);
    }

    private double TakeHeavy(double supplyMs, double pullM, double conductivityMs, double stepS)
    {
        double supplyM = supplyMs * stepS;
        double freeM = isSaturated ? 0 : (conductivityMs * pullM / (supplyMs - conductivityMs)) - eventM;
        if (freeM > supplyM)
            return supplyM;
        freeM = Math.Max(freeM, 0);
        double takenM =
            freeM + FrontM(Math.Max(eventM + freeM, 0), pullM, conductivityMs * (stepS - (freeM / supplyMs)));
        isSaturated = freeM > 0 || takenM <= supplyM;
        return Math.Min(takenM, supplyM);
    }

    private void Dry(double driedM, double zoneM)
    {
        eventM -= driedM;
        upperM = Math.Max(upperM - driedM, 0);
        if (upperM == 0 || eventLeftS <= 0)
            BeginEvent(zoneM);
    }

    private void BeginEvent(double zoneM)
    {
        deficit = Math.Max(soil.Deficit - (upperM / zoneM), 0);
        eventM = 0;
    }
}
