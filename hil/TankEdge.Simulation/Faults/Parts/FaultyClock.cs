using TankEdge.Core.Time;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// The clocks of one machine. The monotonic one starts at its boot and may drift; the wall clock may also jump.
/// </summary>
internal sealed class FaultyClock(ActiveFaults faults)
{
    private double trueS = double.NaN;
    private double monotonicS;

    /// <summary>Until so long after the boot, the wall clock counts from 1970.</summary>
    public double UnsetForS { get; init; }

    public Moment At(Moment truth)
    {
        monotonicS += double.IsNaN(trueS)
            ? 0
            : (truth.MonotonicS - trueS) * (1 + (faults.SizeOf(FaultKind.ClockDrift) ?? 0));
        trueS = truth.MonotonicS;
        return new Moment(
            monotonicS,
            monotonicS < UnsetForS
                ? DateTime.UnixEpoch.AddSeconds(monotonicS)
                : truth.Utc.AddSeconds(faults.SizeOf(FaultKind.ClockJump) ?? 0)
        );
    }
}
