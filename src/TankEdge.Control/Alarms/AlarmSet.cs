using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>A set of alarm kinds, in which a host tells what it has found. It holds the numbers below 64.</summary>
public readonly record struct AlarmSet(ulong Bits)
{
    public bool Has(AlarmKind kind) => (int)kind < 64 && (Bits & (1UL << (int)kind)) != 0;

    public AlarmSet With(AlarmKind kind, bool isIn = true) =>
        (int)kind < 64
            ? new(Bits | ((isIn ? 1UL : 0) << (int)kind))
            : throw new ArgumentOutOfRangeException(nameof(kind), kind, "Expected a number below 64.");
}
