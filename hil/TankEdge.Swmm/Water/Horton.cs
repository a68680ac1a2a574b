using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>
/// Horton's infiltration. The capacity falls from the first rate to the final one as water soaks in: with all of it, or
/// in the modified method with what exceeds the final rate.
/// </summary>
internal sealed class Horton(HortonSoil soil) : Infiltration
{
    // In its drying time, a soil regains 98 % of its capacity.
    private readonly double dryingPerS = -Math.Log(0.02) / soil.DryingS;

    // The share of the capacity above the final rate that is left.
    private double fresh = 1;

    // What counts against the soil's greatest volume. In the modified method it also lowers the capacity.
    private double heldM;

    // Drying is put off until water comes, since most steps are dry.
    private double dryS;

    private double decayStepS;
    private double decayInStep;

    public override double Take(double rainMs, double runOnMs, double pondedM, double factor, in RunoffStep step)
    {
        double supplyMs = rainMs + runOnMs + (pondedM > 0 ? pondedM / step.LengthS : 0);
        if (supplyMs <= TraceMs)
        {
            dryS += step.LengthS * step.Recovery;
            return 0;
        }

        double finalMs = soil.FinalMs * factor;
        double rangeMs = (soil.FirstMs * factor) - finalMs;
        if (rangeMs <= 0 || soil.DecayPerS == 0)
            return Math.Min(supplyMs, finalMs + rangeMs);
        if (dryS > 0)
            Dry(finalMs, rangeMs);
        return soil.IsModified
            ? TakeModified(supplyMs, finalMs, rangeMs, step.LengthS)
            : TakeOriginal(supplyMs, finalMs, rangeMs, step.LengthS);
    }

    private void Dry(double finalMs, double rangeMs)
    {
        double remaining = Math.Exp(-dryingPerS * dryS);
        dryS = 0;
        fresh = 1 - ((1 - fresh) * remaining);
        if (soil.IsModified)
            heldM *= remaining;
        else if (soil.CapacityM > 0)
            heldM = ((rangeMs * (1 - fresh)) - (finalMs * Math.Log(Math.Max(fresh, 1e-300)))) / soil.DecayPerS;
    }

    private double TakeOriginal(double supplyMs, double finalMs, double rangeMs, double stepS)
    {
        if (stepS != decayStepS)
        {
            decayStepS = stepS;
            decayInStep = Math.Exp(-soil.DecayPerS * stepS);
        }

        double decay = soil.DecayPerS * stepS;
        double aboveMs = rangeMs * fresh;
        double takenMs = finalMs + (aboveMs * (1 - decayInStep) / decay);
        if (takenMs <= supplyMs)
        {
            fresh = fresh > 1e-100 ? fresh * decayInStep : 0;
        }
        else
        {
            takenMs = supplyMs;
            fresh *= Remaining(supplyMs * decay, finalMs, aboveMs);
        }

        if (soil.CapacityM > 0)
        {
            takenMs = Math.Clamp((soil.CapacityM - heldM) / stepS, 0, takenMs);
            heldM += takenMs * stepS;
        }

        return takenMs;
    }

    // The soil moves along its curve only as far as the supply takes it. This gives exp(-x) for the x at which
    // final × x + above × (1 - exp(-x)) is the supply.
    private static double Remaining(double supplyMs, double finalMs, double aboveMs)
    {
        double perMs = 1 / (finalMs + aboveMs);
        double x = supplyMs * perMs;
        if (x < 0.01)
            return 1 - x + (0.5 * x * x * finalMs * perMs);
        for (int round = 0; round < 20; round++)
        {
            double remaining = Math.Exp(-x);
            double change =
                (supplyMs - (finalMs * x) - (aboveMs * (1 - remaining))) / (finalMs + (aboveMs * remaining));
            if (!(change > 1e-3))
                return change > 0 ? remaining * (1 - change) : remaining;
            x += change;
        }

        return Math.Exp(-x);
    }

    private double TakeModified(double supplyMs, double finalMs, double rangeMs, double stepS)
    {
        if (soil.CapacityM > 0 && heldM >= soil.CapacityM)
            return 0;
        double takenMs = Math.Min(supplyMs, finalMs + Math.Max(rangeMs - (soil.DecayPerS * heldM), 0));
        // SWMM 5.2 counts a soil that has a greatest volume as full after its first wet step.
        heldM = Math.Max(heldM + (Math.Max(takenMs - finalMs, 0) * stepS), soil.CapacityM);
        return takenMs;
    }
}
