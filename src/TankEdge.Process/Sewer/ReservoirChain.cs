namespace TankEdge.Process.Sewer;

/// <summary>Equal linear reservoirs in series: a sewer that delays and flattens water and pollutants alike.</summary>
internal sealed class ReservoirChain(int count, double constantS, double stepS)
{
    // Far less than a drop. Left to decay, it would become denormal and slow every later step.
    private const double EmptyBelowM3 = 1e-12;

    private readonly Parcel[] held = new Parcel[count];

    // Exact for an inflow that is steady within the step.
    private readonly double keptOfHeld = Math.Exp(-stepS / constantS);
    private readonly double keptOfInflow = (1 - Math.Exp(-stepS / constantS)) * constantS / stepS;

    public Parcel Held => Parcel.Sum(held);

    public Parcel Pass(Parcel flow)
    {
        foreach (ref Parcel reservoir in held.AsSpan())
        {
            Parcel all = reservoir + flow;
            reservoir = all.VolumeM3 < EmptyBelowM3 ? default : (reservoir * keptOfHeld) + (flow * keptOfInflow);
            flow = all - reservoir;
        }

        return flow;
    }
}
