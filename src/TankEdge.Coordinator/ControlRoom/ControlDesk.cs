using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using static System.FormattableString;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>A request that cannot be met: its HTTP status, why, and what to do.</summary>
internal sealed class RefusedException(int status, string message) : Exception(message)
{
    public int Status => status;
}

/// <summary>
/// Where the console's threads meet the coordinator's: everything that touches the node passes here, under one lock. Each
/// action of an operator, and each answer to one, goes into the audit trail.
/// </summary>
internal sealed partial class ControlDesk : IDisposable
{
    public const int NoteLengthMax = 100;

    private const double DurationMinS = 60;
    private const double DurationMaxS = 31 * 86400;

    private readonly SemaphoreSlim gate = new(1);
    private readonly CoordinatorSettings settings;
    private readonly CoordinatorNode node;
    private readonly NetworkWatch watch;
    private readonly ILogger log;
    private IReadOnlyList<string> troubles = [];
    private bool isRunning;

    public ControlDesk(CoordinatorSettings settings, CoordinatorNode node, ICoordinatorLink link, ILogger log)
    {
        (this.settings, this.node, this.log, watch) = (settings, node, log, new NetworkWatch(settings, node, link));
        node.Orders.Answered += order =>
            Record(order.Command.Operator, Names.Of(order.State), $"{order.TankId}: {order.Description} {order.Why}");
    }

    public NetworkView Layout => watch.Layout;

    /// <summary>Null for a real network.</summary>
    public ISandbox? Sandbox { get; set; }

    /// <summary>Does the coordinator's own work, and then takes note of the result.</summary>
    /// <param name="work">Null while a simulation holds the coordinator stopped.</param>
    /// <param name="hostTroubles">What is wrong beyond the node, in sentences.</param>
    public void Run(Moment now, Action<Moment>? work, IReadOnlyList<string> hostTroubles)
    {
        gate.Wait();
        try
        {
            work?.Invoke(now);
            (isRunning, troubles) = (work is not null, hostTroubles);
            watch.Follow(now);
        }
        finally
        {
            gate.Release();
        }
    }

    public void Dispose() => gate.Dispose();

    public Task<DateTime> NowAsync() => LockedAsync(() => watch.Now.Utc);

    public Task<Overview> OverviewAsync() =>
        LockedAsync(() =>
        {
            Overview overview = watch.Overview(troubles, Sandbox?.State);
            return isRunning
                ? overview
                : overview with
                {
                    Coordination = overview.Coordination with { Active = false },
                };
        });

    public Task<TankDetail> TankAsync(string tankId) => LockedAsync(() => watch.Detail(Known(tankId)));

    public Task<OrderView> OrderAsync(long id) =>
        LockedAsync(() =>
            OrderView.Of(
                node.Orders.Find(id)
                    ?? throw new RefusedException(
                        404,
                        "There is no such order, or it is too old. The audit trail has its outcome."
                    )
            )
        );

    /// <exception cref="RefusedException">The network has no such tank.</exception>
    public string Known(string tankId) =>
        watch.Has(tankId) ? tankId : throw new RefusedException(404, $"There is no tank {Problem.Quote(tankId)}.");

    /// <param name="request">Null hands the tank back to automatic control.</param>
    public Task<OrderView> SetManualAsync(string user, string tankId, ManualRequest? request)
    {
        ManualCommand command = new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            DurationS = request is null ? 0 : Duration(request.DurationS),
        };
        (command, string text) = request switch
        {
            null => (command, "Back to automatic control."),
            { Opening: >= 0 and <= 1 and var opening, OutflowLps: null } => (
                command with
                {
                    Value = opening,
                },
                Invariant($"Manual opening of {opening * 100:0.#} % for {Minutes(command.DurationS)}.")
            ),
            { OutflowLps: >= 0 and <= 1e6 and var flowLps, Opening: null } => (
                command with
                {
                    Kind = SetPointKind.Outflow,
                    Value = flowLps / 1000,
                },
                Invariant($"Manual outflow of {flowLps:0.#} L/s for {Minutes(command.DurationS)}.")
            ),
            _ => throw new RefusedException(400, "Give either an opening from 0 to 1, or an outflowLps of 0 or more."),
        };
        return GiveAsync(tankId, command, "manual", text, request?.Note);
    }

    public Task<OrderView> HandleAlarmAsync(string user, string tankId, string alarm, AlarmRequest request)
    {
        AlarmCommand command = new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            Alarm = Names.TryParse(alarm, out AlarmKind kind)
                ? kind
                : throw new RefusedException(404, $"There is no alarm {Problem.Quote(alarm)}."),
            Action = request.Action switch
            {
                AlarmStep.Acknowledge => AlarmAction.Acknowledge,
                AlarmStep.Shelve => AlarmAction.Shelve,
                _ => AlarmAction.Unshelve,
            },
            DurationS = request.Action == AlarmStep.Shelve ? Duration(request.DurationS ?? 0) : 0,
        };
        string period = command.DurationS > 0 ? $" for {Minutes(command.DurationS)}" : "";
        return GiveAsync(
            tankId,
            command,
            Names.Of(request.Action),
            $"{request.Action} {Names.Of(kind)}{period}.",
            request.Note
        );
    }

    /// <param name="request">Null withdraws the approval.</param>
    public Task<Coordination> ApproveAsync(string user, ApprovalRequest? request) =>
        LockedAsync(() =>
        {
            if (!settings.IsAdvisory)
            {
                throw new RefusedException(
                    409,
                    "This network is not in advisory mode, so its plans need no approval. Set control.advisory in its file."
                );
            }

            double durationS = request is null ? 0 : Duration(request.DurationS);
            string text =
                (request is null ? "Coordination is withdrawn." : $"Coordination is approved for {Minutes(durationS)}.")
                + Noted(request?.Note);
            node.Approve(user, durationS, Running());
            Record(user, request is null ? "withdraw" : "approve", text);
            return watch.Coordination;
        });

    public Task DisturbAsync(string user, DisturbanceRequest request)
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

    public Task RecordAsync(string user, string action, string text) => LockedAsync(() => Record(user, action, text));

    private static double Duration(double seconds) =>
        seconds is >= DurationMinS and <= DurationMaxS
            ? seconds
            : throw new RefusedException(400, $"Give a durationS from {DurationMinS} to {DurationMaxS}.");

    private static string Minutes(double seconds) =>
        seconds < 7200 ? Invariant($"{seconds / 60:0.#} min") : Invariant($"{seconds / 3600:0.#} h");

    private static string Noted(string? note) =>
        string.IsNullOrWhiteSpace(note) ? ""
        : note.Length > NoteLengthMax
            ? throw new RefusedException(400, $"A note has at most {NoteLengthMax} characters.")
        : $" Note: {string.Concat(note.Select(letter => char.IsControl(letter) ? ' ' : letter))}";

    [LoggerMessage(LogLevel.Information, "{User}, {Action}: {Text}")]
    private static partial void LogAction(ILogger log, string user, string action, string text);

    private Task<OrderView> GiveAsync(
        string tankId,
        OperatorCommand command,
        string action,
        string description,
        string? note
    ) =>
        LockedAsync(() =>
        {
            (Moment now, string text) = (Running(), $"{Known(tankId)}: {description}{Noted(note)}");

            // A command that waited for the link would act at a time that nobody chose.
            if (node.FreshReport(node.ContactOf(tankId), now) is null)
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
        });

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

    private async Task<T> LockedAsync<T>(Func<T> work)
    {
        await gate.WaitAsync();
        try
        {
            return work();
        }
        finally
        {
            gate.Release();
        }
    }
}
