using System.Numerics;

namespace TankEdge.Simulation.Plant;

/// <summary>
/// A pipe as travel time. A delay between two whole steps splits the water over both. Where the pipe disperses, two
/// linear reservoirs stand for a part of the delay, so that the mean travel time stays.
/// </summary>
internal sealed class DelayLine<T>
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, double, T>
{
    private readonly T[] slots;
    private readonly T[] reservoirs;
    private readonly double lateShare;
    private readonly double keptShare;
    private int now;

    /// <param name="dispersion">The standard deviation of the travel time, as a share of it: 0.7 at most.</param>
    public DelayLine(double travelS, double stepS, double dispersion = 0)
    {
        double reservoirS = dispersion * travelS / Math.Sqrt(2);
        double delaySteps = (travelS - (2 * reservoirS)) / stepS;
        slots = new T[(int)delaySteps + 2];
        lateShare = delaySteps % 1;
        reservoirs = new T[reservoirS > 0 ? 2 : 0];
        keptShare = reservoirS / (reservoirS + stepS);
    }

    public T InTransit => slots.Concat(reservoirs).Aggregate((sum, slot) => sum + slot);

    /// <summary>Takes one step's inflow and returns what arrives in that step.</summary>
    public T Pass(T inflow)
    {
        int last = now == 0 ? slots.Length - 1 : now - 1;
        slots[last] += inflow * lateShare;
        slots[last == 0 ? slots.Length - 1 : last - 1] += inflow * (1 - lateShare);
        T arriving = slots[now];
        slots[now] = default;
        now = now + 1 == slots.Length ? 0 : now + 1;
        foreach (ref T held in reservoirs.AsSpan())
        {
            T mixed = held + arriving;
            held = mixed * keptShare;
            arriving = mixed * (1 - keptShare);
        }

        return arriving;
    }
}
