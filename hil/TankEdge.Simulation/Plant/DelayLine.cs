using System.Numerics;

namespace TankEdge.Simulation.Plant;

/// <summary>A pipe as pure travel time. A delay between two whole steps splits the water over both.</summary>
internal sealed class DelayLine<T>(double travelS, double stepS)
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, double, T>
{
    private readonly T[] slots = new T[(int)(travelS / stepS) + 2];
    private readonly double lateShare = travelS / stepS % 1;
    private int now;

    public T InTransit => slots.Aggregate((sum, slot) => sum + slot);

    /// <summary>Takes one step's inflow and returns what arrives in that step.</summary>
    public T Pass(T inflow)
    {
        int last = now == 0 ? slots.Length - 1 : now - 1;
        slots[last] += inflow * lateShare;
        slots[last == 0 ? slots.Length - 1 : last - 1] += inflow * (1 - lateShare);
        T arriving = slots[now];
        slots[now] = default;
        now = now + 1 == slots.Length ? 0 : now + 1;
        return arriving;
    }
}
