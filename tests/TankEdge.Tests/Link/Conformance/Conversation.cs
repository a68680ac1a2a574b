using System.Collections.Concurrent;
using System.Net;
using System.Text;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Rig;

namespace TankEdge.Tests.Link.Conformance;

/// <summary>
/// All that a node and its host sent through two taps while they met every situation that Sparkplug has a rule for.
/// </summary>
internal sealed class Conversation(int version)
{
    public const string StateTopic = "spBv1.0/STATE/town-coordinator";
    private const string CommandTopic = "spBv1.0/town/NCMD/T2";

    private static readonly ConcurrentDictionary<int, Lazy<Task<Conversation>>> Held = [];

    private readonly ConcurrentQueue<TappedConnection> connections = [];
    private readonly ChangeSignal changes = new();
    private readonly RecordingLog log = new();
    private long number;

    /// <summary>4 for MQTT 3.1.1, or 5.</summary>
    public int Version => version;

    public long BeganMs { get; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public long HostStoppedMs { get; private set; }

    /// <summary>With those that were refused for their version.</summary>
    public TappedConnection[] NodeAttempts => [.. connections.Where(one => one.Connect.ClientId == "town:T2")];

    public TappedConnection[] Nodes => [.. NodeAttempts.Where(one => one.Connect.Version == version)];

    public TappedConnection[] Hosts => [.. connections.Except(NodeAttempts).Where(one => one.Connect.Version == version)];

    public bool WasBornWithoutHost { get; private set; }

    public bool WasBornOnOutdatedState { get; private set; }

    public bool WasOnlineAfterOutdatedDeath { get; private set; }

    public bool WasStaleAfterWill { get; private set; }

    /// <summary>The node's connection on which it heard its host leave.</summary>
    public TappedConnection AtHostsStop { get; private set; } = null!;

    public static Task<Conversation> OfAsync(int version) =>
        Held.GetOrAdd(version, _ => new Lazy<Task<Conversation>>(() => new Conversation(version).HoldAsync())).Value;

    public Publication[] Sent(string verb) => [.. connections.SelectMany(one => one.Published).Where(one => one.Verb == verb)];

    private static byte[] State(bool isOnline, long timestamp) =>
        Encoding.UTF8.GetBytes($$"""{"online": {{(isOnline ? "true" : "false")}}, "timestamp": {{timestamp}}}""");

    private async Task<Conversation> HoldAsync()
    {
        using ScratchFolder folder = new();
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0));
        using MqttTap first = new(broker.Port, version, connections);
        using MqttTap second = new(broker.Port, version, connections);
        using Eavesdropper other = await Eavesdropper.ConnectAsync(broker.Port);
        BrokerAccess brokers = BrokerAccess.Parse($"127.0.0.1:{first.Port} 127.0.0.1:{second.Port}")! with
        {
            RetryMax = TimeSpan.FromSeconds(0.2),
            PingEvery = Patience.Limit,
        };
        LinkSettings settings = new(brokers, "town") { StateFolder = folder.Root, AwaitsReport = true };

        SparkplugNode node = Node(settings);
        await other.PublishAsync("spBv1.0/STATE/another", State(true, BeganMs), retain: true);
        await other.PublishAsync(StateTopic, State(false, 1), retain: true);
        await CaughtUpAsync(node, other);
        WasBornWithoutHost = node.IsListenedTo;

        SparkplugHost host = Host(settings);
        await UntilAsync(() => node.IsOnline && host.IsOnline("T2"));
        await WorkAsync(node, host);
        await DisturbAsync(node, host, other);

        AtHostsStop = Nodes[^1];
        HostStoppedMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        await host.DisposeAsync();
        await AtHostsStop.Ended.Task.Patiently();
        await CaughtUpAsync(node, other);
        await other.PublishAsync(StateTopic, State(true, BeganMs));
        await CaughtUpAsync(node, other);
        WasBornOnOutdatedState = node.IsListenedTo;

        await using (host = Host(settings))
        {
            await UntilAsync(() => node.IsOnline);
            await node.DisposeAsync();
            await using (node = Node(settings))
                await UntilAsync(() => node.IsOnline);
        }

        await Task.WhenAll(connections.Select(one => one.Ended.Task)).Patiently();
        return this;
    }

    private async Task WorkAsync(SparkplugNode node, SparkplugHost host)
    {
        JournalRecord sample = new() { Kind = RecordKind.Sample, Utc = DateTime.UtcNow, UptimeS = 0, LevelM = 1 };
        node.Send(new RecordBatch([sample]));
        for (int count = 0; count < 260; count++)
            await ReportAsync(node, host);
        host.Confirm("T2", new Watermark(1, 1));
        host.Send("T2", new ManualCommand { CoordinatorEpoch = 5, Number = 1, EdgeBoot = 77, AnswersReport = 1, Operator = "night shift", DurationS = 60 });
        await UntilAsync(() => node.LatestCommandNumber == 1);
    }

    // An outdated death of the host, a gap in the sequence, and a cut cable.
    private async Task DisturbAsync(SparkplugNode node, SparkplugHost host, Eavesdropper other)
    {
        await other.PublishAsync(StateTopic, State(false, 2));
        await CaughtUpAsync(node, other);
        WasOnlineAfterOutdatedDeath = node.IsOnline;

        await other.PublishAsync("spBv1.0/town/NDATA/T2", [0x18, 100]);
        await UntilAsync(() => Sent("NBIRTH").Length == 2 && host.IsOnline("T2"));
        await ReportAsync(node, host);

        void Note() => WasStaleAfterWill |= !host.IsOnline("T2");
        host.Changed += Note;
        Nodes[^1].Cut();
        await UntilAsync(() => Sent("NBIRTH").Length == 3 && node.IsOnline && host.IsOnline("T2"));
        host.Changed -= Note;
    }

    private TankReport NextReport() =>
        new()
        {
            TankId = "T2",
            Boot = 77,
            Number = ++number,
            Utc = DateTime.UtcNow,
            Mode = Mode.Autonomous,
            Reason = "",
            LevelM = Reading.Of(number),
        };

    private async Task ReportAsync(SparkplugNode node, SparkplugHost host)
    {
        node.Send(NextReport());
        await UntilAsync(() => host.LatestReportFrom("T2") == number);
    }

    // A node takes its messages in order, so it has dealt with all before one that it shows. The bytes write
    // to the aliases 5019 and 5020, which is a confirmation.
    private async Task CaughtUpAsync(SparkplugNode node, Eavesdropper other)
    {
        byte mark = (byte)(++number % 100);
        using CancellationTokenSource patience = Patience.Start();
        while (node.TakeConfirmation()?.Number != mark)
        {
            patience.Token.ThrowIfCancellationRequested();
            await other.PublishAsync(CommandTopic, [0x12, 5, 0x10, 0x9B, 0x27, 0x58, 1, 0x12, 5, 0x10, 0x9C, 0x27, 0x58, mark]);
        }
    }

    private SparkplugNode Node(LinkSettings settings)
    {
        SparkplugNode node = new(settings, "T2", log);
        node.Changed += changes.Raise;
        node.Show(NextReport());
        return node;
    }

    private SparkplugHost Host(LinkSettings settings)
    {
        SparkplugHost host = new(settings, ["T2"], log);
        host.Changed += changes.Raise;
        return host;
    }

    private async Task UntilAsync(Func<bool> condition) =>
        Assert.True(await changes.UntilAsync(condition, Patience.Limit), string.Join('\n', log.Lines));
}
