using System.Diagnostics.CodeAnalysis;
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
/// An edge as a Sparkplug B node. It is born once the coordinator is online, and reports by exception.
/// </summary>
public sealed class SparkplugNode : IEdgeLink, ISessionRole, IAsyncDisposable
{
    private const int QueueLength = 256;
    private const int CommandsMax = 32;

    private readonly LinkSettings settings;
    private readonly string nodeId;
    private readonly BrokerConnection connection;
    private readonly Channel<EdgeCommand> commands;

    private readonly Channel<Watermark> confirmations = Channel.CreateBounded<Watermark>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private SiteMetrics site = SiteMetrics.None;
    private object?[] published = new object?[SiteMetrics.None.All.Count];
    private volatile bool isBorn;
    private long birthDeathSequence = -1;
    private byte sequence;
    private long hostOnlineSinceMs;
    private long latestCommandNumber;

    /// <summary>Starts connecting in the background.</summary>
    public SparkplugNode(LinkSettings settings, string nodeId, ILogger log)
    {
        this.settings = settings;
        this.nodeId = nodeId;
        connection = new BrokerConnection(settings.Broker, $"{settings.Group}:{nodeId}", QueueLength, this, log);
        commands = Channel.CreateBounded<EdgeCommand>(
            new BoundedChannelOptions(CommandsMax) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => connection.CountDropped()
        );
        connection.Start();
    }

    /// <summary>Raised on a background thread after a command arrives or <see cref="IsOnline"/> changes.</summary>
    public event Action? Changed;

    public bool IsOnline => isBorn;

    public long LatestCommandNumber => Interlocked.Read(ref latestCommandNumber);

    /// <inheritdoc cref="BrokerConnection.Dropped"/>
    public long MessagesDropped => connection.Dropped;

    /// <summary>Why the link is down, or null.</summary>
    public string? Trouble => isBorn ? null : connection.Trouble ?? "Waiting for the coordinator to come online.";

    private static ulong NowMs => MetricCodec.Milliseconds(DateTime.UtcNow);

    public void Send(TankReport report) => connection.Post(report);

    public bool TryReceive([NotNullWhen(true)] out EdgeCommand? command) => commands.Reader.TryRead(out command);

    public void Send(RecordBatch batch) => connection.Post(batch);

    public Watermark? TakeConfirmation() => confirmations.Reader.TryRead(out Watermark stored) ? stored : null;

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    Message ISessionRole.NextWill()
    {
        birthDeathSequence = (birthDeathSequence + 1) % 256;
        Payload death = new()
        {
            Metrics = { MetricCodec.Named(MetricCodec.BirthDeathSequence, DataType.Int64, birthDeathSequence, NowMs) },
        };
        return new Message(TopicOf(Topic.Death), death.ToByteArray(), AtLeastOnce: true);
    }

    Task ISessionRole.OpenAsync(BrokerSession session) =>
        session.SubscribeAsync(TopicOf(Topic.Command), Topic.State(settings.HostId));

    async Task<bool> ISessionRole.HandleAsync(BrokerSession session, object item)
    {
        switch (item)
        {
            case TankReport report when isBorn && !site.Fits(report):
                // A birth lists every metric, so other outlets or points need a new one.
                site = new SiteMetrics(report);
                published = new object?[site.All.Count];
                await PublishBirthAsync(session);
                await PublishChangesAsync(session, report);
                break;
            case TankReport report when isBorn:
                await PublishChangesAsync(session, report);
                break;
            case RecordBatch batch when isBorn:
                Payload backfill = new()
                {
                    Timestamp = NowMs,
                    Seq = unchecked(++sequence),
                    Metrics = { JournalMetrics.Of(batch) },
                };
                await session.PublishAsync(new Message(TopicOf(Topic.Data), backfill.ToByteArray()));
                break;
            case Message message when message.Topic == TopicOf(Topic.Command):
                await TakeCommandAsync(session, message);
                break;
            case Message message:
                return await FollowHostAsync(session, HostState.Parse(message.Payload));
        }

        return true;
    }

    void ISessionRole.Closed()
    {
        isBorn = false;
        hostOnlineSinceMs = 0;
        Array.Clear(published);
        Changed?.Invoke();
    }

    private string TopicOf(string type) => new Topic(settings.Group, type, nodeId).ToString();

    private async Task<bool> FollowHostAsync(BrokerSession session, HostState? parsed)
    {
        if (parsed is not { } state)
        {
            connection.CountDropped();
            return true;
        }

        if (state.TimestampMs < hostOnlineSinceMs)
            return true;
        if (!state.IsOnline)
            return !isBorn;
        bool isNewHost = !isBorn || state.TimestampMs > hostOnlineSinceMs;
        hostOnlineSinceMs = state.TimestampMs;
        if (isNewHost)
            await PublishBirthAsync(session);
        return true;
    }

    private async Task TakeCommandAsync(BrokerSession session, Message message)
    {
        // A retained command was meant for another time.
        MetricSet metrics =
            !message.IsRetained && MetricCodec.Parse(message.Payload) is { } payload ? MetricSet.Of(payload) : [];
        if (metrics.Flag(MetricCodec.Rebirth))
        {
            if (isBorn)
                await PublishBirthAsync(session);
        }
        else if (JournalMetrics.ReadConfirmation(metrics) is { } stored)
        {
            confirmations.Writer.TryWrite(stored);
            Changed?.Invoke();
        }
        else if (CommandMetrics.Read(metrics) is { } command)
        {
            commands.Writer.TryWrite(command);
            Interlocked.Exchange(ref latestCommandNumber, command.Number);
            Changed?.Invoke();
        }
        else
        {
            connection.CountDropped();
        }
    }

    private async Task PublishBirthAsync(BrokerSession session)
    {
        ulong nowMs = NowMs;
        Payload birth = new() { Timestamp = nowMs, Seq = sequence = 0 };
        birth.Metrics.Add(MetricCodec.Named(MetricCodec.BirthDeathSequence, DataType.Int64, birthDeathSequence, nowMs));
        birth.Metrics.Add(MetricCodec.Named(MetricCodec.Rebirth, DataType.Boolean, false, nowMs));
        for (int index = 0; index < published.Length; index++)
        {
            birth.Metrics.Add(Aliased(index, nowMs));
            birth.Metrics[^1].Name = site.All[index].Name;
        }

        birth.Metrics.Add(MetricCodec.Named(JournalMetrics.Records, DataType.Bytes, null, nowMs));
        birth.Metrics.Add(
            CommandMetrics.Types.Select(metric => MetricCodec.Named(metric.Key, metric.Value, null, nowMs))
        );
        await session.PublishAsync(new Message(TopicOf(Topic.Birth), birth.ToByteArray()));
        isBorn = true;
        Changed?.Invoke();
    }

    private Task PublishChangesAsync(BrokerSession session, TankReport report)
    {
        Payload data = new() { Timestamp = MetricCodec.Milliseconds(report.Utc), Seq = unchecked(++sequence) };
        for (int index = 0; index < published.Length; index++)
        {
            object? value = site.All[index].From(report);
            if (Equals(value, published[index]))
                continue;
            published[index] = value;
            data.Metrics.Add(Aliased(index, data.Timestamp));
        }

        return session.PublishAsync(new Message(TopicOf(Topic.Data), data.ToByteArray()));
    }

    private Metric Aliased(int index, ulong timestampMs)
    {
        Metric metric = MetricCodec.Encode(site.All[index].Type, published[index]);
        metric.Alias = (ulong)index + 1;
        metric.Timestamp = timestampMs;
        return metric;
    }
}
