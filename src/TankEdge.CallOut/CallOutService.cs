using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using TankEdge.CallOut.Decisions;
using TankEdge.CallOut.Sending;
using TankEdge.CallOut.Settings;
using TankEdge.Core.Time;
using TankEdge.Hosting.Status;

namespace TankEdge.CallOut;

/// <summary>
/// Runs the call-out in the background: it decides, sends and saves. Any thread may use it, and none waits for a
/// server or the disk. It moves only with the beats that it is given, so the heartbeat stops when they do.
/// </summary>
public sealed partial class CallOutService : IAsyncDisposable
{
    private const double SaveTimersEveryS = 60;

    // So long may a message that is under way take when the service stops, which spares its repeat after the restart.
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly Channel<(ServiceStatus Status, Moment Now)> beats = Channel.CreateBounded<(ServiceStatus, Moment)>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }
    );
    private readonly Lock gate = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> sendings = [];
    private readonly Dispatcher dispatcher;
    private readonly StateFile file;
    private readonly ILogger log;
    private readonly Task working;
    private Task saving = Task.CompletedTask;
    private long savedRevision;
    private double savedAtS;
    private bool hasBrokenDown;
    private volatile string? trouble;

    /// <param name="folder">Where the state is kept. It exists, and no other process uses it.</param>
    public CallOutService(CallOutSettings settings, string folder, ILogger log)
    {
        this.log = log;
        file = new StateFile(folder, log);
        dispatcher = new Dispatcher(settings, file.Read());
        working = Task.Run(WorkAsync);
    }

    /// <summary>What keeps call-outs from arriving, in sentences. Null if nothing does.</summary>
    public string? Trouble => trouble;

    /// <summary>Takes the coordinator's state, once in each beat.</summary>
    public void Follow(ServiceStatus status, Moment now) => beats.Writer.TryWrite((status, now));

    /// <summary>Takes changed settings. Recipients that keep their names are not told anything twice.</summary>
    public void Reconfigure(CallOutSettings settings)
    {
        lock (gate)
            dispatcher.Reconfigure(settings);
    }

    /// <summary>The coordinator's own alarms that stand. Empty if there are no recipients.</summary>
    public IReadOnlyList<(string Name, string Text, string? AcknowledgedBy)> OwnAlarms()
    {
        lock (gate)
        {
            return
            [
                .. dispatcher
                    .Incidents.All.Where(incident => incident is { Tank: null, IsPresent: true })
                    .Select(incident => (incident.Name, incident.Text, incident.AcknowledgedBy)),
            ];
        }
    }

    /// <summary>Stops the calls about one of the <see cref="OwnAlarms"/>. False if it is not among them.</summary>
    public bool Acknowledge(string name, string user)
    {
        lock (gate)
            return dispatcher.Incidents.Acknowledge(name, user);
    }

    public async ValueTask DisposeAsync()
    {
        beats.Writer.TryComplete();
        await working;
        stopping.CancelAfter(StopPatience);
        await Task.WhenAll([.. sendings, saving]);
        stopping.Dispose();
        if (dispatcher.Incidents.All.Count > 0 || IsUnsaved())
            file.Write(StateFile.Encode(dispatcher.Incidents.All));
    }

    [LoggerMessage(LogLevel.Information, "Called out {Recipient}: {Subject}")]
    private static partial void LogDelivered(ILogger log, string recipient, string subject);

    [LoggerMessage(LogLevel.Warning, "A call-out to {Recipient} has failed, and will be tried again. {Why}")]
    private static partial void LogUndelivered(ILogger log, string recipient, string why);

    [LoggerMessage(LogLevel.Error, "The call-out has broken down.")]
    private static partial void LogBrokenDown(ILogger log, Exception error);

    private async Task WorkAsync()
    {
        await foreach ((ServiceStatus status, Moment now) in beats.Reader.ReadAllAsync())
        {
            try
            {
                lock (gate)
                    Run(status, now);
                hasBrokenDown = false;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                if (!hasBrokenDown)
                    LogBrokenDown(log, error);
                hasBrokenDown = true;
                trouble = "The call-out has broken down. The coordinator's log says why.";
            }
        }
    }

    private void Run(ServiceStatus status, Moment now)
    {
        sendings.RemoveAll(sending => sending.IsCompleted);
        foreach (Message message in dispatcher.Run(status, now))
        {
            Letter letter = Letter.Of(message, dispatcher.Settings.TimeZone);
            Send(message.To.Destination, letter, failure =>
            {
                dispatcher.Finish(message, failure);
                if (failure is null)
                    LogDelivered(log, message.To.Name, letter.Subject);
                else
                    LogUndelivered(log, message.To.Name, failure);
            });
        }

        if (dispatcher.TakeHeartbeat() is { } watcher)
            Send(watcher, Letter.Heartbeat(status.Id), dispatcher.FinishHeartbeat);
        trouble = dispatcher.Trouble;
        Save(now.MonotonicS);
    }

    private void Send(Destination to, Letter letter, Action<string?> finish) =>
        sendings.Add(
            Task.Run(async () =>
            {
                string? failure = await Sender.TrySendAsync(to, letter, stopping.Token);
                lock (gate)
                    finish(failure);
            })
        );

    private bool IsUnsaved() => dispatcher.Incidents.Revision != savedRevision || file.IsFailing;

    // The timers are saved now and then too, so that a coordinator that keeps restarting still escalates.
    private void Save(double nowS)
    {
        if (!saving.IsCompleted)
            return;
        bool isOld = nowS - savedAtS >= SaveTimersEveryS;
        bool isDue = file.IsFailing
            ? isOld
            : IsUnsaved() || (isOld && dispatcher.Incidents.All.Any(incident => incident.IsCalling));
        if (!isDue)
            return;
        savedRevision = dispatcher.Incidents.Revision;
        savedAtS = nowS;
        byte[] contents = StateFile.Encode(dispatcher.Incidents.All);
        saving = Task.Run(() => file.Write(contents));
    }
}
