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
/// An edge as a Sparkplug B node, which reports by exception. It is born once the coordinator is online, or at once
/// where a SCADA is to see it without one.
/// </summary>
public sealed class SparkplugNode : IEdgeLink, ISessionRole, IAsyncDisposable
{
    private const int QueueLength = 256;
    private const int CommandsMax = 32;

    // After so many pings without a word from the coordinator, a node looks for it at the next broker: soon while it
    // has not tried them all, and then seldom, so that a SCADA is not disturbed.
    private const int SearchPingsMax = 3;
    private const int UnansweredPingsMax = 24;

    private readonly LinkSettings settings;
    private readonly string nodeId;
    private readonly BrokerConnection connection;
    private readonly Channel<EdgeCommand> commands;
    private readonly Channel<Watermark> confirmations = LatestOnly();
    private readonly Channel<Watermark> refillRequests = LatestOnly();
    private readonly HostWatch host = new();
    private readonly TagWrites tags;
    private readonly NodePayloads payloads;
    private readonly StoredNumber birthDeathSequence;
    private volatile TankReport? latest;
    private volatile bool isBorn;
    private volatile bool isOnline;
    private int? unansweredPings;
    private int brokersUntried;
    private bool hasHeardHost;
    private long latestCommandNumber;

    /// <summary>Starts connecting in the background.</summary>
    public SparkplugNode(LinkSettings settings, string nodeId, ILogger log)
    {
        this.settings = settings;
        this.nodeId = nodeId;
        tags = new TagWrites(mayCommand: settings.Scada == ScadaRole.Commands, TimeProvider.System);
        brokersUntried = settings.Broker.Each.Count();
        payloads = new NodePayloads(tags);
        birthDeathSequence = new StoredNumber(settings.StateFolder, "bdseq", first: -1);
        connection = new BrokerConnection(settings.Broker, $"{settings.Group}:{nodeId}", QueueLength, this, log);
        commands = Channel.CreateBounded<EdgeCommand>(
            new BoundedChannelOptions(CommandsMax) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => connection.CountDropped()
        );
        connection.Start();
    }

    /// <summary>Raised on a background thread after a command arrives or <see cref="IsOnline"/> changes.</summary>
    public event Action? Changed;

    public bool IsOnline => isOnline;

    public bool IsListenedTo => isBorn;

    public long LatestCommandNumber => Interlocked.Read(ref latestCommandNumber);

    /// <inheritdoc cref="BrokerConnection.Dropped"/>
    public long MessagesDropped => connection.Dropped;

    /// <summary>Why the link is down, or null.</summary>
    public string? Trouble => isOnline ? null : connection.Trouble ?? "Waiting for the coordinator to come online.";

    private static ulong NowMs => MetricCodec.Milliseconds(DateTime.UtcNow);

    private long NextBirthDeathSequence => (birthDeathSequence.Value + 1) % 256;

    private bool MayBeBorn =>
        (host.IsOnline || settings.Scada != ScadaRole.None) && (latest is not null || !settings.AwaitsReport);

    /// <summary>Gives the present values for the next birth. Nothing is published.</summary>
    public void Show(TankReport report)
    {
        bool isFirst = latest is null;
        latest = report;
        if (isFirst)
            connection.Post(SessionEvent.Wake);
    }

    public void Send(TankReport report)
    {
        latest = report;
        connection.Post(report);
    }

    public bool TryReceive([NotNullWhen(true)] out EdgeCommand? command) => commands.Reader.TryRead(out command);

    public void Send(RecordBatch batch) => connection.Post(batch);

    public void Send(Refill refill) => connection.Post(refill);

    public Watermark? TakeConfirmation() => confirmations.Reader.TryRead(out Watermark stored) ? stored : null;

    public Watermark? TakeRefillRequest() => refillRequests.Reader.TryRead(out Watermark before) ? before : null;

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    Message ISessionRole.NextWill()
    {
        Payload death = new()
        {
            Metrics =
            {
                MetricCodec.Named(MetricCodec.BirthDeathSequence, DataType.Int64, NextBirthDeathSequence, NowMs),
            },
        };
        return new Message(TopicOf(Topic.Death), death.ToByteArray(), AtLeastOnce: true);
    }

    void ISessionRole.WillSent() => birthDeathSequence.Value = NextBirthDeathSequence;

    Task ISessionRole.OpenAsync(BrokerSession session) =>
        session.SubscribeAsync(TopicOf(Topic.Command), Topic.State(settings.HostId));

    async Task<bool> ISessionRole.HandleAsync(BrokerSession session, object item)
    {
        switch (item)
        {
            case TankReport report when isBorn:
                if (!payloads.Fits(report))
                    await PublishBirthAsync(session, report);
                await PublishAsync(session, payloads.Changes(report));
                break;
            case RecordBatch batch when isOnline:
                unansweredPings ??= 0;
                await PublishAsync(session, payloads.Records(batch.Records, null, NowMs));
                break;
            case Refill refill when isOnline:
                await PublishAsync(session, payloads.Records(refill.Records, refill.Before, NowMs));
                break;
            case Message message when message.Topic == TopicOf(Topic.Command):
                await TakeCommandAsync(session, message);
                break;
            case Message message when HostState.Parse(message.Payload) is { } state:
                return !host.Hear(state) || await FollowHostAsync(session);
            case Message:
                connection.CountDropped();
                break;
            case SessionEvent.Wake when !isBorn && MayBeBorn:
                await BeBornAsync(session);
                break;
            case SessionEvent.Ping:
                return await PingAsync(session);
        }

        return true;
    }

    void ISessionRole.Closed()
    {
        isBorn = isOnline = false;
        unansweredPings = null;
        hasHeardHost = false;
        host.Disconnect((long)NowMs);
        Changed?.Invoke();
    }

    private static Channel<Watermark> LatestOnly() =>
        Channel.CreateBounded<Watermark>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private string TopicOf(string type) => new Topic(settings.Group, type, nodeId).ToString();

    private Task PublishAsync(BrokerSession session, Payload data) =>
        session.PublishAsync(new Message(TopicOf(Topic.Data), data.ToByteArray()));

    // After the host has come, gone or started anew. False ends the session.
    private async Task<bool> FollowHostAsync(BrokerSession session)
    {
        unansweredPings = null;
        if (host.IsOnline)
        {
            if (MayBeBorn)
                await BeBornAsync(session);
            return true;
        }

        isOnline = false;
        Changed?.Invoke();
        return settings.Scada != ScadaRole.None;
    }

    // False moves on to the next broker, where the coordinator may be.
    private async Task<bool> PingAsync(BrokerSession session)
    {
        if (tags.Expire() && isBorn)
            await PublishAsync(session, payloads.Tags(NowMs));
        if (host.Ping())
            return await FollowHostAsync(session);
        unansweredPings = host.IsOnline ? unansweredPings + 1 : (unansweredPings ?? 0) + 1;
        bool isSearching = brokersUntried > 0 && !(hasHeardHost && host.IsOnline);
        int pingsMax =
            !isBorn || (isSearching && !host.IsOnline) ? 1
            : isSearching ? SearchPingsMax
            : UnansweredPingsMax;
        if (settings.Broker.Next is null || host.IsInDoubt || !(unansweredPings >= pingsMax))
            return true;
        brokersUntried = Math.Max(brokersUntried - 1, 0);
        return false;
    }

    private void NoteHostHeard()
    {
        unansweredPings = null;
        hasHeardHost = true;
        brokersUntried = settings.Broker.Each.Count();
    }

    private async Task TakeCommandAsync(BrokerSession session, Message message)
    {
        // A retained command was meant for another time.
        Payload? payload = message.IsRetained ? null : MetricCodec.Parse(message.Payload);
        MetricSet written = payload is null ? [] : ServiceMetrics.Read(payload, payloads.NameOf);
        if (written.Count == 0)
        {
            connection.CountDropped();
        }
        else if (written.ContainsKey(MetricCodec.Rebirth))
        {
            if (isBorn && written.Flag(MetricCodec.Rebirth))
                await BeBornAsync(session);
        }
        else if (JournalMetrics.ReadConfirmation(written) is { } stored)
        {
            NoteHostHeard();
            confirmations.Writer.TryWrite(stored);
        }
        else if (JournalMetrics.ReadRequest(written) is { } before)
        {
            refillRequests.Writer.TryWrite(before);
        }
        else if (CommandMetrics.Read(written) is { } command)
        {
            NoteHostHeard();
            commands.Writer.TryWrite(command);
            Interlocked.Exchange(ref latestCommandNumber, command.Number);
        }
        else if (isBorn)
        {
            foreach (
                EdgeCommand gathered in tags.Write(
                    written,
                    payload?.Timestamp > 0 ? MetricCodec.Utc(payload.Timestamp) : null
                )
            )
            {
                commands.Writer.TryWrite(gathered);
            }
            await PublishAsync(session, payloads.Tags(NowMs));
        }

        Changed?.Invoke();
    }

    // A coordinator takes reports from data alone, and need not wait for the next one if this one is current.
    private async Task BeBornAsync(BrokerSession session)
    {
        TankReport? report = latest;
        await PublishBirthAsync(session, report);
        if (settings.AwaitsReport && report is not null)
            await PublishAsync(session, payloads.Changes(report));
    }

    private async Task PublishBirthAsync(BrokerSession session, TankReport? report)
    {
        Payload birth = payloads.Birth(birthDeathSequence.Value, report, NowMs);
        await session.PublishAsync(new Message(TopicOf(Topic.Birth), birth.ToByteArray()));
        isBorn = true;
        isOnline = host.IsOnline;
        Changed?.Invoke();
    }
}
