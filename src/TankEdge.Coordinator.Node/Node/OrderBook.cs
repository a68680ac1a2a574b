using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// Carries operators' commands to their edges until each is answered. An edge echoes only its latest command of a kind
/// and drops an overtaken one, so a tank has one on the way at a time.
/// </summary>
internal sealed class OrderBook(ICoordinatorLink link, Func<OperatorCommand, TankReport, OperatorCommand> address)
{
    public const int WaitingPerTankMax = 32;

    private const int KeptMax = 1000;
    private const double ResendAfterS = 10;

    // An edge takes a command for five minutes after the report that it answers.
    private const double GiveUpAfterS = 330;

    private readonly Dictionary<string, Queue<Order>> waiting = [];
    private readonly Dictionary<(string TankId, string? OutletId), Order> latestManual = [];
    private readonly OrderedDictionary<long, Order> kept = [];
    private long latestId;

    public event Action<Order>? Answered;

    public Order? Find(long id) => kept.GetValueOrDefault(id);

    /// <summary>The latest for the whole tank; or for one outlet, its own if that came later.</summary>
    public Order? LatestManualOf(string tankId, string? outletId = null)
    {
        Order? whole = latestManual.GetValueOrDefault((tankId, null));
        return latestManual.GetValueOrDefault((tankId, outletId)) is { } own && !(own.Id < whole?.Id) ? own : whole;
    }

    /// <summary>Null if too many wait for this tank.</summary>
    public Order? Add(string tankId, OperatorCommand command, string description, DateTime utc, double nowS)
    {
        Queue<Order> queue = waiting.GetValueOrDefault(tankId) ?? (waiting[tankId] = []);
        if (queue.Count >= WaitingPerTankMax)
            return null;
        Order order = kept[++latestId] = new Order(latestId, tankId, description, utc, nowS) { Command = command };
        if (command is ManualCommand manual)
        {
            if (latestManual.GetValueOrDefault((tankId, manual.OutletId)) is { State: OrderState.Sent } earlier)
                Close(earlier, OrderState.Replaced, "");
            latestManual[(tankId, manual.OutletId)] = order;
        }

        if (kept.Count > KeptMax)
            kept.RemoveAt(0);
        queue.Enqueue(order);
        return order;
    }

    /// <summary>For a tank that has left the network.</summary>
    public void Forget(string tankId)
    {
        waiting.Remove(tankId, out Queue<Order>? queue);
        foreach (Order order in queue?.Where(order => order.State == OrderState.Sent) ?? [])
            Close(order, OrderState.Unanswered, "The tank has left the network.");
        foreach ((string, string?) key in latestManual.Keys.Where(key => key.TankId == tankId))
            latestManual.Remove(key);
    }

    /// <param name="reportOf">A tank's latest report.</param>
    public void Run(double nowS, Func<string, TankReport?> reportOf)
    {
        foreach ((string tankId, Queue<Order> queue) in waiting)
        {
            while (queue.TryPeek(out Order? first) && !IsOpen(first, reportOf(tankId), nowS))
                queue.Dequeue();
            if (queue.Count == 0)
                waiting.Remove(tankId);
        }

        // An interlock may take hold, or let go, long after the first answer.
        foreach (
            Order order in latestManual.Values.Where(order => order.State is OrderState.Accepted or OrderState.Limited)
        )
        {
            TakeAnswer(order, reportOf(order.TankId));
        }
    }

    private bool IsOpen(Order order, TankReport? report, double nowS)
    {
        if (order.State == OrderState.Sent && order.SentAtS is not null)
            TakeAnswer(order, report);
        if (order.State == OrderState.Sent && nowS - order.GivenAtS > GiveUpAfterS)
            Close(order, OrderState.Unanswered, "The tank did not answer. Its mode shows whether it acted.");
        if (order.State != OrderState.Sent || report is null || nowS - order.SentAtS < ResendAfterS)
            return order.State == OrderState.Sent;
        order.Command = order.SentAtS is null ? address(order.Command, report) : order.Command;
        order.SentAtS = nowS;
        link.Send(order.TankId, order.Command);
        return true;
    }

    private void TakeAnswer(Order order, TankReport? report)
    {
        // An outlet knows nothing of a command that was refused before it got there.
        CommandEcho?[] echoes = order.Command is ManualCommand manual
            ? [report?.OutletOf(manual.OutletId)?.ManualEcho, report?.ManualEcho]
            : [report?.AlarmEcho];
        (long, long) address = (order.Command.CoordinatorEpoch, order.Command.Number);
        if (Array.Find(echoes, one => one is not null && (one.CoordinatorEpoch, one.Number) == address) is not { } echo)
            return;

        OrderState state = echo.Verdict switch
        {
            Verdict.Accepted => OrderState.Accepted,
            Verdict.Limited => OrderState.Limited,
            _ => OrderState.Refused,
        };
        if (order.State == OrderState.Sent)
            Close(order, state, echo.Why);
        order.State = state;
        order.Why = echo.Why;
    }

    private void Close(Order order, OrderState state, string why)
    {
        order.State = state;
        order.Why = why;
        Answered?.Invoke(order);
    }
}
