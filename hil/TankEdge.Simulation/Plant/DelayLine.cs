namespace TankEdge.Simulation.Plant;

/// <summary>A pipe as pure travel time. A delay between two whole steps splits the water over both.</summary>
internal sealed class DelayLine(double travelS, double stepS)
{
    private readonly double[] slotsM3 = new double[(int)(travelS / stepS) + 2];
    private readonly double lateShare = travelS / stepS % 1;
    private int now;

    public double InTransitM3 => slotsM3.Sum();

    /// <summary>Takes one step's inflow and returns what arrives in that step.</summary>
    public double Pass(double volumeM3)
    {
        int last = now == 0 ? slotsM3.Length - 1 : now - 1;
        slotsM3[last] += volumeM3 * lateShare;
        slotsM3[last == 0 ? slotsM3.Length - 1 : last - 1] += volumeM3 - (volumeM3 * lateShare);
        double arrivingM3 = slotsM3[now];
        slotsM3[now] = 0;
        now = now + 1 == slotsM3.Length ? 0 : now + 1;
        return arrivingM3;
    }
}
