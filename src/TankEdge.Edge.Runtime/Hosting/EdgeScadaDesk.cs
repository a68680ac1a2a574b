using TankEdge.Core.Messages;
using TankEdge.Edge.Node;
using TankEdge.Hosting.Scada;

namespace TankEdge.Edge.Hosting;

/// <summary>
/// Hands Modbus clients' commands to the edge's node. A report echoes only the latest command of a kind, so one is on
/// the way at a time. Thread-safe.
/// </summary>
internal sealed class EdgeScadaDesk(EdgeNode node) : IScadaDesk
{
    private const int WaitingMax = 128;

    // The node answers in its next cycle, unless the link fills that one with commands.
    private const int CyclesToAnswerMax = 10;

    private readonly Lock gate = new();
    private readonly Queue<Order> waiting = [];
    private readonly Dictionary<string, Order> latestManualByOutlet = [];

    public Task<Func<ScadaVerdict>> GiveAsync(string tankId, OperatorCommand command)
    {
        Order order = new(command);
        lock (gate)
        {
            if (waiting.Count == WaitingMax)
                order.Verdict = ScadaVerdict.Busy;
            else
                waiting.Enqueue(order);
            SubmitNext();
        }

        return Task.FromResult<Func<ScadaVerdict>>(() => order.Verdict);
    }

    /// <summary>Takes the answers from the report at the end of a cycle.</summary>
    public void Follow(TankReport? report)
    {
        lock (gate)
        {
            // An interlock may take hold, or let go, long after the first answer.
            foreach (Order held in latestManualByOutlet.Values)
                held.TakeAnswer(report);
            if (!waiting.TryPeek(out Order? first))
                return;
            first.TakeAnswer(report);
            if (first.Verdict == ScadaVerdict.Waiting && ++first.CyclesWaited > CyclesToAnswerMax)
                first.Verdict = ScadaVerdict.Unanswered;
            if (first is { Verdict: ScadaVerdict.Accepted or ScadaVerdict.Limited, Command: ManualCommand manual })
                latestManualByOutlet[manual.OutletId ?? ""] = first;
            if (first.Verdict != ScadaVerdict.Waiting)
                waiting.Dequeue();
            SubmitNext();
        }
    }

    private void SubmitNext()
    {
        if (waiting.TryPeek(out Order? first))
            first.Number ??= node.Submit(first.Command);
    }

    private sealed class Order(OperatorCommand command)
    {
        public OperatorCommand Command => command;

        /// <summary>Null until the node has it.</summary>
        public long? Number { get; set; }

        public int CyclesWaited { get; set; }

        public ScadaVerdict Verdict { get; set; } = ScadaVerdict.Waiting;

        public void TakeAnswer(TankReport? report)
        {
            // An outlet knows nothing of a command that was refused before it got there.
            CommandEcho?[] echoes = command is ManualCommand manual
                ? [report?.OutletOf(manual.OutletId)?.ManualEcho, report?.ManualEcho]
                : [report?.AlarmEcho];
            CommandEcho? echo = Array.Find(echoes, one =>
                one?.CoordinatorEpoch == OperatorCommand.LocalEpoch && one.Number == Number
            );
            Verdict = echo?.Verdict switch
            {
                null => Verdict,
                Core.Messages.Verdict.Accepted => ScadaVerdict.Accepted,
                Core.Messages.Verdict.Limited => ScadaVerdict.Limited,
                _ => ScadaVerdict.Refused,
            };
        }
    }
}
