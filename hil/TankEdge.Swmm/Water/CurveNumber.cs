using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>
/// Infiltration by the curve number: of an event's rain P, P × S / (P + S) soaks in, where S is the retention that was
/// free when it began. Run-on does not count as rain.
/// </summary>
internal sealed class CurveNumber(CurveNumberSoil soil) : Infiltration
{
    // Between showers, ponded water deeper than this soaks in at the last rate.
    private const double PondedMinM = 0.00127;

    // The share of the drying time without rain that ends an event.
    private const double EventGapShare = 0.06;

    private double freeM = soil.RetentionM;
    private double eventFreeM = soil.RetentionM;
    private double eventRainM;
    private double eventM;
    private double dryS;
    private double takenMs;

    public override double Take(double rainMs, double runOnMs, double pondedM, double factor, in RunoffStep step)
    {
        double stepS = step.LengthS;
        double soakingS = stepS;
        if (rainMs > TraceMs)
        {
            if (dryS >= EventGapShare * soil.DryingS)
            {
                eventRainM = eventM = 0;
                eventFreeM = freeM;
            }

            dryS = 0;
            eventRainM += rainMs * stepS;
            takenMs = freeM > 0 ? ((eventRainM * eventFreeM / (eventRainM + eventFreeM)) - eventM) / stepS : 0;
        }
        else if (pondedM + (runOnMs * step.WetStepS) > PondedMinM && freeM > 0)
        {
            takenMs = Math.Min(takenMs, freeM / stepS);
            // A long step must not soak the pond further down than SWMM's short ones would.
            if (stepS > step.WetStepS && takenMs > runOnMs)
                soakingS = Math.Min(((pondedM - PondedMinM) / (takenMs - runOnMs)) + (step.WetStepS / 2), stepS);
        }
        else
        {
            dryS += stepS;
            takenMs = 0;
        }

        double takenM = Math.Clamp(takenMs * soakingS, 0, ((rainMs + runOnMs) * stepS) + pondedM);
        takenMs = soakingS < stepS ? 0 : takenM / stepS;
        eventM += takenM;
        double regainedM = takenM > 0 ? -takenM : soil.RetentionM * stepS * step.Recovery / soil.DryingS;
        freeM = Math.Clamp(freeM + regainedM, 0, soil.RetentionM);
        return takenM / stepS;
    }
}
