namespace TankEdge.Process.Sewer;

/// <summary>
/// Sediment that gathers in a sewer at low flow and is flushed out at high flow (Saagi's equation 9).
/// </summary>
/// <param name="sedimentMaxG">As particulate COD.</param>
/// <param name="flushFlowM3s">The flow at which flushing reaches half its strength.</param>
internal sealed class FirstFlush(double sedimentMaxG, double flushFlowM3s)
{
    private const double SettleableShare = 0.25;
    private const double FlushPerS = 2500.0 / 86400;
    private const double Steepness = 15;

    public Parcel Sediment { get; private set; }

    // The time constant is 35 s, so the step is solved exactly, for the flow and load that it has.
    public Parcel Pass(Parcel flow, double stepS)
    {
        if (sedimentMaxG <= 0 || flow.VolumeM3 <= 0)
            return flow;
        Parcel settleable = flow.Particles * SettleableShare;
        double flushing = FlushPerS * stepS / (1 + Math.Pow(flushFlowM3s * stepS / flow.VolumeM3, Steepness));
        double leaving = flushing + (settleable.ParticulateCodG / sedimentMaxG);
        double kept = Math.Exp(-leaving);
        Parcel all = flow + Sediment;
        Sediment = (Sediment * kept) + (settleable * (leaving > 1e-6 ? (1 - kept) / leaving : 1));
        return all - Sediment;
    }
}
