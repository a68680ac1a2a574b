using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Threading.Channels;
using Google.Protobuf;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Link.Metrics;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link;

/// <summary>
/// The coordinator as the primary host of one Sparkplug B group. It listens only to the tanks that it knows.
/// </summary>
public sealed class SparkplugHost : ICoordinatorLink, ISessionRole, IAsyncDisposable
{
    private static readonly TimeSpan RebirthEvery = TimeSpan.FromSeconds(2);

    private readonly LinkSettings settings;

    private readonly BrokerConnection connection;
    private readonly Channel<TankReport> reports;
    private readonly Channel<(string, RecordBatch)> batches;
    private readonly Channel<(string, Refill)> refills = Channel.CreateBounded<(string, Refill)>(64);
    private readonly Strangers strangers = new();
    private readonly StoredNumber latestStateMs;
    private volatile Dictionary<string, Peer> peers = [];
    private HostState state;
    private HostState heard;
    private string? forecast;
    private long reportsReceived;
    private long births;

    /// <summary>Starts connecting in the background.</summary>
    public SparkplugHost(LinkSettings settings, IEnumerable<string> tankIds, ILogger log)
    {
        this.settings = settings;
        latestStateMs = new StoredNumber(settings.StateFolder, "state-time", first: 0);
        SetTanks(tankIds);
        int queueLength = 4096 + (16 * peers.Count);

        // A client id of its own for each process, so that two coordinators do not throw each other off the broker.
        connection = new BrokerConnection(
            settings.Broker,
            $"{settings.HostId}:{Random.Shared.Next():x8}",
            queueLength,
            this,
            log
        );
        reports = Channel.CreateBounded<TankReport>(
            new BoundedChannelOptions(queueLength) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => connection.CountDropped()
        );
        batches = Channel.CreateBounded<(string, RecordBatch)>(64 + (2 * peers.Count));
        connection.Start();
    }

    /// <summary>Raised on a background thread after a report arrives or a tank comes or goes.</summary>
    public event Action? Changed;

    /// <inheritdoc cref="BrokerConnection.Dropped"/>
    public long MessagesDropped => connection.Dropped;

    public long Births => Interlocked.Read(ref births);

    public long ReportsReceived => Interlocked.Read(ref reportsReceived);

    /// <inheritdoc cref="BrokerConnection.Trouble"/>
    public string? Trouble => connection.Trouble;

    /// <summary>The ids of boxes that have lately been heard, and are not the network's.</summary>
    public IEnumerable<string> UnknownIds => strangers.Recent(peers.ContainsKey);

    /// <summary>Takes the tanks of a changed network. One that stays is not disturbed.</summary>
    public void SetTanks(IEnumerable<string> tankIds) =>
        peers = tankIds.ToDictionary(id => id, id => peers.GetValueOrDefault(id) ?? new Peer());

    public bool IsOnline(string tankId) => peers[tankId].View.IsOnline;

    public long LatestReportFrom(string tankId) => Interlocked.Read(ref peers[tankId].LatestReport);

    public long LatestCommandTo(string tankId) => Interlocked.Read(ref peers[tankId].LatestCommand);

    public void Send(string tankId, EdgeCommand command)
    {
        Interlocked.Exchange(ref peers[tankId].LatestCommand, command.Number);
        connection.Post(new Outgoing(tankId, CommandMetrics.Of(command)));
    }

    public bool TryReceive([NotNullWhen(true)] out TankReport? report) => reports.Reader.TryRead(out report);

    public (string TankId, RecordBatch Batch)? TakeBatch() =>
        batches.Reader.TryRead(out (string, RecordBatch) next) ? next : null;

    /// <summary>The text of the latest forecast message, once.</summary>
    public string? TakeForecast() => Interlocked.Exchange(ref forecast, null);

    public void Confirm(string tankId, Watermark stored) =>
        connection.Post(new Outgoing(tankId, JournalMetrics.Of(stored)));

    public void AskForRefill(string tankId, Watermark before) =>
        connection.Post(new Outgoing(tankId, JournalMetrics.OfRequest(before)));

    public (string TankId, Refill Refill)? TakeRefill() =>
        refills.Reader.TryRead(out (string, Refill) next) ? next : null;

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    Message ISessionRole.NextWill()
    {
        state = new HostState(true, NextStateMs());
        return StateMessage(state with { IsOnline = false });
    }

    void ISessionRole.WillSent() => latestStateMs.Value = state.TimestampMs;

    Message ISessionRole.Farewell() => StateMessage(new HostState(false, latestStateMs.Value = NextStateMs()));

    async Task ISessionRole.OpenAsync(BrokerSession session)
    {
        await session.SubscribeAsync(
            ((string[])[Topic.Birth, Topic.Data, Topic.Death])
                .Select(type => new Topic(settings.Group, type, "+").ToString())
                .Append(Topic.State(settings.HostId))
                .Append(Topic.Forecast(settings.Group))
        );
        await session.PublishAsync(StateMessage(state));
    }

    async Task<bool> ISessionRole.HandleAsync(BrokerSession session, object item)
    {
        if (item is Message text && text.Topic == Topic.Forecast(settings.Group))
        {
            Volatile.Write(ref forecast, Encoding.UTF8.GetString(text.Payload).TrimStart('\uFEFF'));
            Changed?.Invoke();
            return true;
        }

        // The nodes hold a later death against this birth, and only a new connection may have a later time.
        if (item is SessionEvent.Ping)
            return heard.IsOnline || heard.TimestampMs <= state.TimestampMs;

        Message? answer = item switch
        {
            Outgoing outgoing => CommandTo(outgoing.TankId, outgoing.Metrics),
            Message message when message.Topic == Topic.State(settings.HostId) => TakeOwnState(message),
            Message { IsRetained: false } message => TakeFromNode(message),
            _ => null,
        };
        if (answer is not null)
            await session.PublishAsync(answer);
        return true;
    }

    void ISessionRole.Closed()
    {
        foreach (Peer peer in peers.Values)
            peer.View.Forget();
        Changed?.Invoke();
    }

    // It never falls, since the nodes would take the host for an earlier one after its clock was set back.
    private long NextStateMs() =>
        Math.Max((long)MetricCodec.Milliseconds(DateTime.UtcNow), Math.Max(latestStateMs.Value, heard.TimestampMs) + 1);

    private Message? TakeOwnState(Message message)
    {
        HostState? told = HostState.Parse(message.Payload);
        if (told?.TimestampMs >= heard.TimestampMs)
            heard = told.Value;
        return message.IsRetained || told is { IsOnline: true } ? null : StateMessage(state);
    }

    private Message StateMessage(HostState stated) =>
        new(Topic.State(settings.HostId), stated.ToBytes(), IsRetained: true, AtLeastOnce: true);

    // Null for a tank that has left the network, and for a request that an older edge would not understand.
    private Message? CommandTo(string tankId, MetricSet metrics)
    {
        if (peers.GetValueOrDefault(tankId)?.View is not { } view)
            return null;
        if (metrics.ContainsKey(JournalMetrics.RefillNumber) && !view.Has(JournalMetrics.RefillNumber))
            return null;
        Payload payload = new() { Timestamp = MetricCodec.Milliseconds(DateTime.UtcNow) };
        foreach ((string name, object? value) in metrics)
        {
            Metric metric = MetricCodec.Encode(CommandMetrics.Types.GetValueOrDefault(name, DataType.Boolean), value);
            metric.Timestamp = payload.Timestamp;
            if (view.AliasOf(name) is { } alias)
                metric.Alias = alias;
            else
                metric.Name = name;
            payload.Metrics.Add(metric);
        }

        return new Message(new Topic(settings.Group, Topic.Command, tankId).ToString(), payload.ToByteArray());
    }

    // Returns a request for a rebirth, if one is needed.
    private Message? TakeFromNode(Message message)
    {
        if (Topic.Parse(message.Topic) is not { } topic)
            return null;
        if (!peers.TryGetValue(topic.Node, out Peer? peer) || MetricCodec.Parse(message.Payload) is not { } payload)
        {
            if (peer is null)
                strangers.Note(topic.Node);
            connection.CountDropped();
            return null;
        }

        Message? request = null;
        if (topic.Type == Topic.Birth)
        {
            peer.View.Born(payload);
            Interlocked.Increment(ref births);
        }
        else if (topic.Type == Topic.Death)
        {
            peer.View.Died(payload);
        }
        else if (peer.View.Apply(payload) is { } changes)
        {
            TakeData(topic.Node, peer, changes, MetricCodec.Utc(payload.Timestamp));
        }
        else if (peer.RebirthAskedAt is not { } askedAt || Stopwatch.GetElapsedTime(askedAt) >= RebirthEvery)
        {
            peer.RebirthAskedAt = Stopwatch.GetTimestamp();
            request = CommandTo(topic.Node, new MetricSet { [MetricCodec.Rebirth] = true });
        }

        Changed?.Invoke();
        return request;
    }

    private void TakeData(string tankId, Peer peer, MetricSet changes, DateTime utc)
    {
        bool isTaken =
            JournalMetrics.ReadRecords(changes) is { } records
            && (
                JournalMetrics.ReadRequest(changes) is { } before
                    ? refills.Writer.TryWrite((tankId, new Refill(before, records)))
                    : records.Length == 0 || batches.Writer.TryWrite((tankId, new RecordBatch(records)))
            );
        if (!isTaken)
            connection.CountDropped();

        if (!changes.ContainsKey(ReportMetrics.Number))
            return;
        if (ReportMetrics.Read(tankId, utc, peer.View.Values) is not { } report)
        {
            connection.CountDropped();
            return;
        }

        reports.Writer.TryWrite(report);
        Interlocked.Increment(ref reportsReceived);
        Interlocked.Exchange(ref peer.LatestReport, report.Number);
    }

    private sealed record Outgoing(string TankId, MetricSet Metrics);

    private sealed class Peer
    {
        public long LatestReport;
        public long LatestCommand;

        public NodeView View { get; } = new();

        public long? RebirthAskedAt { get; set; }
    }
}
