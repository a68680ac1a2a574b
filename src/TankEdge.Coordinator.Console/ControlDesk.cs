using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>
/// Where the console's threads meet the coordinator's: everything that touches the node passes here, under one lock.
/// Each action of an operator, and each answer to one, goes into the audit trail.
/// </summary>
public sealed partial class ControlDesk : IDisposable
{
    private readonly TimedLock gate = new("The coordinator is busy planning, so nothing was done. Try again.");

    private readonly CoordinatorNode node;
    private readonly ICoordinatorLink link;
    private readonly ILogger log;
    private CoordinatorSettings settings;
    private volatile NetworkWatch watch;
    private IReadOnlyList<string> troubles = [];
    private bool isRunning;

    public ControlDesk(CoordinatorSettings settings, CoordinatorNode node, ICoordinatorLink link, ILogger log)
    {
        this.settings = settings;
        this.node = node;
        this.link = link;
        this.log = log;
        watch = new NetworkWatch(settings, node, link);
        node.Orders.Answered += order =>
            Record(order.Command.Operator, Names.Of(order.State), $"{order.TankId}: {order.Description} {order.Why}");
    }

    internal NetworkView Layout => watch.Layout;

    /// <summary>Null for a real network.</summary>
    public ISandbox? Sandbox { get; set; }

    /// <summary>Does the coordinator's own work, and then takes note of the result.</summary>
    /// <param name="work">Null while a simulation holds the coordinator stopped.</param>
    /// <param name="hostTroubles">What is wrong beyond the node, in sentences.</param>
    public void Run(Moment now, Action<Moment>? work, IReadOnlyList<string> hostTroubles) =>
        gate.Run(() =>
        {
            work?.Invoke(now);
            isRunning = work is not null;
            troubles = hostTroubles;
            watch.Follow(now);
        });

    /// <summary>Has the node take a changed network file, and notes that in the audit trail.</summary>
    /// <param name="changeLink">Gives the link its new tanks, while nothing else looks at it.</param>
    public void Reconfigure(CoordinatorSettings changed, Action changeLink) =>
        gate.Run(() =>
        {
            node.Reconfigure(settings = changed);
            changeLink();
            watch = new NetworkWatch(changed, node, link, watch);
            Record(IHistory.Coordinator, "reconfigured", "The changed network file was applied.");
        });

    public void Dispose() => gate.Dispose();

    internal Task<DateTime> NowAsync() => gate.RunAsync(() => watch.Now.Utc);

    internal Task<Overview> OverviewAsync() =>
        gate.RunAsync(
            () =>
            {
                Overview overview = watch.Overview(troubles, Sandbox?.State);
                return isRunning
                    ? overview
                    : overview with
                    {
                        Coordination = overview.Coordination with { Active = false },
                    };
            },
            Timeout.InfiniteTimeSpan
        );

    internal Task<(DateTime Now, WatchedOutfall[] Outfalls)> OutfallsAsync() =>
        gate.RunAsync(() => (Running().Utc, watch.Outfalls().ToArray()));

    internal Task<TankDetail> TankAsync(string tankId) => gate.RunAsync(() => watch.Detail(Known(tankId)));

    internal Task<OrderView> OrderAsync(long id) =>
        gate.RunAsync(() =>
            OrderView.Of(
                node.Orders.Find(id)
                    ?? throw new RefusedException(
                        404,
                        "There is no such order, or it is too old. The audit trail has its outcome."
                    )
            )
        );

    /// <exception cref="RefusedException">The network has no such tank.</exception>
    internal string Known(string tankId) =>
        watch.Has(tankId) ? tankId : throw new RefusedException(404, $"There is no tank {Problem.Quote(tankId)}.");

    /// <param name="request">Null hands the tank back to automatic control.</param>
    /// <param name="outletId">Null is for the whole tank.</param>
    internal Task<OrderView> SetManualAsync(string user, string tankId, string? outletId, ManualRequest? request) =>
        gate.RunAsync(() =>
        {
            (ManualCommand command, string text) = RequestReader.Manual(user, request);
            if (outletId is null)
                return Give(tankId, command, "manual", text, request?.Note);
            if (node.LatestReportOf(Known(tankId)) is { } report && report.OutletOf(outletId) is null)
                throw new RefusedException(404, $"{tankId} has no outlet {Problem.Quote(outletId)}.");
            return Give(tankId, command with { OutletId = outletId }, "manual", $"{outletId}: {text}", request?.Note);
        });

    internal Task<OrderView> HandleAlarmAsync(string user, string tankId, string alarm, AlarmRequest request) =>
        gate.RunAsync(() =>
        {
            TankReport? report = node.LatestReportOf(Known(tankId));
            (AlarmCommand command, string text) = RequestReader.Alarm(user, alarm, request, report);
            return Give(tankId, command, Names.Of(request.Action), text, request.Note);
        });

    /// <param name="request">Null withdraws the approval.</param>
    internal Task<Coordination> ApproveAsync(string user, ApprovalRequest? request) =>
        gate.RunAsync(() =>
        {
            if (!settings.IsAdvisory)
            {
                throw new RefusedException(
                    409,
                    "This network is not in advisory mode, so its plans need no approval. "
                        + "Set control.advisory in its file."
                );
            }

            (double durationS, string text) = RequestReader.Approval(request);
            node.Approve(user, durationS, Running());
            Record(user, request is null ? "withdraw" : "approve", text);
            return watch.Coordination;
        });

    internal Task DisturbAsync(string user, DisturbanceRequest request)
    {
        ISandbox sandbox = Sandbox
            ?? throw new RefusedException(404, "This network is real. Only a simulated one can be disturbed.");
        string? tank = request.Disturbance is Disturbance.StopCoordinator or Disturbance.Cloudburst
            ? null
            : Known(request.Tank ?? "");
        sandbox.Set(new ActiveDisturbance(request.Disturbance, tank), request.On);
        return RecordAsync(
            user,
            "simulate",
            $"{(tank is null ? "" : $"{tank}: ")}{Names.Of(request.Disturbance)} {(request.On ? "on" : "off")}."
        );
    }

    internal Task RecordAsync(string user, string action, string text) =>
        gate.RunAsync(() => Record(user, action, text), Timeout.InfiniteTimeSpan);

    [LoggerMessage(LogLevel.Information, "{User}, {Action}: {Text}")]
    private static partial void LogAction(ILogger log, string user, string action, string text);

    private OrderView Give(string tankId, OperatorCommand command, string action, string description, string? note)
    {
        Moment now = Running();
        string text = $"{Known(tankId)}: {description}{RequestReader.Noted(note)}";

        // A command that waited for the link would act at a time that nobody chose.
        if (!node.IsFresh(tankId, now))
        {
            throw new RefusedException(
                409,
                $"{tankId} is out of reach, so nothing was sent. It controls itself meanwhile."
            );
        }

        Order order = node.Orders.Add(tankId, command, description, now.Utc, now.MonotonicS)
            ?? throw new RefusedException(
                429,
                $"{tankId} has not answered its last {OrderBook.WaitingPerTankMax} commands. Wait for it."
            );
        Record(command.Operator, action, text);
        node.Orders.Run(now.MonotonicS, node.LatestReportOf);
        return OrderView.Of(order);
    }

    private Moment Running() =>
        isRunning ? watch.Now : throw new RefusedException(503, "The coordinator is not running, so nothing was done.");

    private bool Record(string user, string action, string text)
    {
        text = text.TrimEnd();
        LogAction(log, user, action, text);
        node.Record(
            new JournalRecord
            {
                Kind = RecordKind.Operator,
                Utc = watch.Now.Utc,
                UptimeS = watch.Now.MonotonicS,
                Subject = user,
                State = action,
                Text = text,
            }
        );
        return true;
    }
}
