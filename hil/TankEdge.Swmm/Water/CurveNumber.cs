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
        pondedM += runOnMs * stepS;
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
        else if (pondedM > PondedMinM && freeM > 0)
        {
            takenMs = Math.Min(takenMs, freeM / stepS);
        }
        else
        {
            dryS += stepS;
            takenMs = 0;
        }

        takenMs = Math.Clamp(takenMs, 0, rainMs + (pondedM / stepS));
        eventM += takenMs * stepS;
        double regainedM = takenMs > 0 ? -takenMs * stepS : soil.RetentionM * stepS * step.Recovery / soil.DryingS;
        freeM = Math.Clamp(freeM + regainedM, 0, soil.RetentionM);
        return takenMs;
    }
}
