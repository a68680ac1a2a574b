using TankEdge.Process;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// One direction of one tank's link: it loses, delays, repeats and reorders as that tank's faults say.
/// </summary>
/// <param name="cut">The fault that silences this direction alone.</param>
internal sealed class FaultyWire(ActiveFaults faults, FaultKind cut, RandomSource random)
{
    private readonly PriorityQueue<object, (double DueS, long Order)> underWay = new();
    private long sent;

    public void Send(object message, double nowS)
    {
        if (faults.Has(cut) || random.Happens(faults.SizeOf(FaultKind.MessageLoss) ?? 0))
            return;
        double dueS =
            nowS
            + (faults.SizeOf(FaultKind.MessageDelay) ?? 0)
            + (faults.SizeOf(FaultKind.MessageReordering) is { } spreadS ? random.Between(0, spreadS) : 0);
        underWay.Enqueue(message, (dueS, ++sent));
        if (faults.SizeOf(FaultKind.MessageDuplication) is { } laterS)
            underWay.Enqueue(message, (dueS + random.Between(0, laterS), ++sent));
    }

    public object? Receive(double nowS) =>
        underWay.TryPeek(out _, out var first) && first.DueS <= nowS ? underWay.Dequeue() : null;
}
