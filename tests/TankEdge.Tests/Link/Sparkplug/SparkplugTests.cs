using System.Net;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Link;
using TankEdge.Link.Metrics;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Sparkplug;
using TankEdge.Rig;

namespace TankEdge.Tests.Link.Sparkplug;

public sealed class SparkplugTests : IAsyncLifetime
{
    private static readonly TankReport Report = new()
    {
        TankId = "T2",
        Boot = 77,
        Number = 1,
        Utc = new DateTime(2024, 6, 1, 12, 0, 0, DateTimeKind.Utc),
        Mode = Mode.Autonomous,
        Reason = "Höhe <ok>",
        LevelM = Reading.Of(1.84),
        OutflowM3s = Reading.Of(0.25),
        PlanEcho = new CommandEcho(5, 3, Verdict.Limited, "why"),
        Prediction = new Prediction([1.9, 2.1], 1200, 35),
        Alarms = [new AlarmStatus(AlarmKind.HighLevel, AlarmState.Shelved)],
        Spills = new SpillTotals(true, 3, 120, 0.99),
    };

    private static readonly Plan Plan = new()
    {
        CoordinatorEpoch = 5,
        Number = 4,
        EdgeBoot = 77,
        AnswersReport = 1,
        Kind = SetPointKind.Outflow,
        LeaseS = 900,
        StepS = 300,
        SetPoints = [0.125, 0.5],
        Explanation = "because",
    };

    private readonly ChangeSignal changes = new();
    private readonly RecordingLog log = new();
    private EmbeddedBroker broker = null!;
    private Eavesdropper wire = null!;

    public async ValueTask InitializeAsync()
    {
        broker = await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0));
        wire = await Eavesdropper.ConnectAsync(broker.Port);
    }

    public ValueTask DisposeAsync()
    {
        wire.Dispose();
        return broker.DisposeAsync();
    }

    [Fact]
    public async Task Reports_and_commands_arrive_as_they_were_sent()
    {
        await using SparkplugHost host = Host();
        await using SparkplugNode node = await BornAsync(host);
        foreach (
            TankReport sent in (TankReport[])[Report, Report with { Number = 2, LevelM = default, Mode = Mode.Safe }]
        )
        {
            node.Send(sent);
            Assert.Equivalent(sent, await ReportAsync(host, sent.Number));
        }

        ManualCommand manual = new()
        {
            CoordinatorEpoch = 5,
            Number = 5,
            EdgeBoot = 77,
            AnswersReport = 2,
            Operator = "a/#+",
            DurationS = 60,
            Value = 0.5,
        };
        host.Send("T2", Plan);
        host.Send("T2", manual);
        await UntilAsync(() => node.LatestCommandNumber == 5);
        Assert.True(node.TryReceive(out EdgeCommand? first) & node.TryReceive(out EdgeCommand? second));
        Assert.Equivalent(Plan, first);
        Assert.Equal(manual, second);
    }

    [Fact]
    public async Task An_independent_decoder_reads_birth_data_and_death()
    {
        await using SparkplugHost host = Host();
        await using (SparkplugNode node = await BornAsync(host))
        {
            node.Send(Report);
            await ReportAsync(host, 1);
        }

        byte[] signed = new Payload
        {
            Metrics = { MetricCodec.Named("signed", DataType.Int16, -87L, 0) },
        }.ToByteArray();
        JsonElement[] decoded = await PeerPrograms.DecodeSparkplugAsync(
            await wire.NextAsync("town/NBIRTH/T2"),
            await wire.NextAsync("NDATA"),
            await wire.NextAsync("NDEATH"),
            signed
        );
        JsonElement Metric(int message, string key, string value) =>
            decoded[message]
                .GetProperty("metrics")
                .EnumerateArray()
                .Single(metric => metric.TryGetProperty(key, out JsonElement found) && found.ToString() == value);
        string InData(string name) =>
            Metric(1, "alias", Metric(0, "name", name).GetProperty("alias").ToString()).GetProperty("value").ToString();

        Assert.Equal((0, 1), (decoded[0].GetProperty("seq").GetInt32(), decoded[1].GetProperty("seq").GetInt32()));
        Assert.Equal(
            ("1.84", "250", "autonomous", "Höhe <ok>"),
            (InData("Tank/LevelM"), InData("Tank/OutflowLps"), InData("Control/Mode"), InData("Control/Reason"))
        );
        Assert.False(Metric(0, "name", "Node Control/Rebirth").GetProperty("value").GetBoolean());
        Assert.Equal(
            Metric(0, "name", "bdSeq").GetProperty("value").GetInt32(),
            Metric(2, "name", "bdSeq").GetProperty("value").GetInt32()
        );
        Assert.False(decoded[2].TryGetProperty("seq", out _));
        Assert.Equal(-87, Metric(3, "name", "signed").GetProperty("value").GetInt32());
    }

    [Fact]
    public async Task A_node_dies_with_its_coordinator_and_is_born_again_for_the_next()
    {
        SparkplugHost first = Host();
        await using SparkplugNode node = await BornAsync(first);
        await first.DisposeAsync();
        await wire.NextAsync("NDEATH");
        Assert.False(node.IsOnline);
        await using SparkplugHost second = Host();
        await UntilAsync(() => second.IsOnline("T2"));
        Assert.Equal(1, MetricSet.Of(Payload.Parser.ParseFrom(await wire.NextAsync("NBIRTH"))).Whole("bdSeq"));
    }

    [Fact]
    public async Task A_node_that_a_SCADA_watches_goes_on_reporting_without_its_coordinator()
    {
        SparkplugHost host = Host();
        await using SparkplugNode node = await BornAsync(host, Settings() with { Scada = ScadaRole.Watches });
        await host.DisposeAsync();
        await UntilAsync(() => !node.IsOnline);
        node.Send(Report);
        Assert.Contains(Payload.Parser.ParseFrom(await wire.NextAsync("NDATA")).Metrics, metric => metric.DoubleValue == 1.84);

        await using SparkplugHost next = Host();
        await UntilAsync(() => node.IsOnline && next.IsOnline("T2"));
    }

    [Fact]
    public void A_host_whose_clock_was_set_back_is_not_locked_out()
    {
        HostWatch watch = new();
        watch.Hear(new HostState(false, 1_000_000));
        watch.Disconnect(nowMs: 1_000_000);
        Assert.False(watch.Hear(new HostState(true, 5)));
        Assert.Equal(3, Enumerable.Range(0, 9).First(_ => watch.Ping()));

        watch.Hear(new HostState(false, 9_000_000));
        watch.Disconnect(nowMs: 1_000_000);
        Assert.True(watch.Hear(new HostState(true, 1_000_000)));
    }

    [Fact]
    public async Task The_sequence_wraps_and_a_gap_in_it_brings_a_rebirth()
    {
        await using SparkplugHost host = Host();
        await using SparkplugNode node = await BornAsync(host);
        for (int number = 1; number <= 300; number++)
        {
            node.Send(Report with { Number = number });
            await ReportAsync(host, number);
        }

        await wire.PublishAsync("spBv1.0/town/NDATA/T2", new Payload { Seq = 200 }.ToByteArray());
        Assert.True(MetricSet.Of(Payload.Parser.ParseFrom(await wire.NextAsync("NCMD"))).Flag("Node Control/Rebirth"));
        MetricSet birth = MetricSet.Of(Payload.Parser.ParseFrom(await wire.NextAsync("NBIRTH")));
        Assert.Equal((0, 1.84), (birth.Whole("bdSeq"), birth.Number("Tank/LevelM")));
    }

    [Fact]
    public async Task An_old_death_after_a_new_birth_leaves_the_node_online()
    {
        await using SparkplugHost host = Host();
        await using SparkplugNode node = await BornAsync(host);
        await wire.PublishAsync(
            "spBv1.0/town/NDEATH/T2",
            new Payload { Metrics = { MetricCodec.Named("bdSeq", DataType.Int64, 255L, 0) } }.ToByteArray()
        );
        node.Send(Report);
        await ReportAsync(host, 1);
        Assert.True(host.IsOnline("T2"));
    }

    [Fact]
    public async Task Retained_malformed_and_oversized_commands_are_dropped_and_counted()
    {
        const string Commands = "spBv1.0/town/NCMD/T2";
        Payload retained = new()
        {
            Metrics =
            {
                CommandMetrics
                    .Of(Plan)
                    .Select(metric => MetricCodec.Named(metric.Key, CommandMetrics.Types[metric.Key], metric.Value, 0)),
            },
        };
        await wire.PublishAsync(Commands, retained.ToByteArray(), retain: true);
        await using SparkplugHost host = Host();
        await using SparkplugNode node = await BornAsync(host);
        await wire.PublishAsync(Commands, [0xFF, 0xFF, 0xFF]);
        await wire.PublishAsync(Commands, new byte[BrokerConnection.PayloadBytesMax + 1]);
        host.Send("T2", Plan with { Number = 9 });
        await UntilAsync(() => node.LatestCommandNumber == 9);
        Assert.Equal((true, 9, 3), (node.TryReceive(out EdgeCommand? only), only?.Number, node.MessagesDropped));
    }

    [Fact]
    public async Task A_host_that_sees_itself_declared_offline_says_otherwise()
    {
        await using SparkplugHost host = Host();
        string online = Encoding.UTF8.GetString(await wire.NextAsync("STATE/town-coordinator"));
        Assert.StartsWith("""{"online":true,"timestamp":""", online, StringComparison.Ordinal);
        await wire.PublishAsync("spBv1.0/STATE/town-coordinator", new HostState(false, 1).ToBytes());
        await wire.NextAsync("STATE");
        Assert.Equal(online, Encoding.UTF8.GetString(await wire.NextAsync("STATE")));
    }

    [Fact]
    public async Task A_frozen_broker_is_noticed_and_the_link_returns_when_it_thaws()
    {
        using ScratchFolder folder = new();
        int port = Peers.FreePort();
        using ChildProcess mosquitto = await PeerPrograms.MosquittoAsync(folder, port);
        LinkSettings settings = new(
            new BrokerAccess("127.0.0.1", port)
            {
                PingEvery = TimeSpan.FromSeconds(0.5),
                RetryMax = TimeSpan.FromSeconds(0.2),
            },
            "town"
        );
        await using SparkplugHost host = Host(settings);
        await using SparkplugNode node = await BornAsync(host, settings);
        await mosquitto.SignalAsync("STOP");
        await UntilAsync(() => !node.IsOnline && !host.IsOnline("T2"));
        await log.LineWithAsync("does not answer");
        await mosquitto.SignalAsync("CONT");
        await UntilAsync(() => node.IsOnline && host.IsOnline("T2"));
    }

    private LinkSettings Settings() =>
        new(new BrokerAccess("127.0.0.1", broker.Port) { RetryMax = TimeSpan.FromSeconds(0.2) }, "town");

    private SparkplugHost Host(LinkSettings? settings = null)
    {
        SparkplugHost host = new(settings ?? Settings(), ["T2"], log);
        host.Changed += changes.Raise;
        return host;
    }

    private async Task<SparkplugNode> BornAsync(SparkplugHost host, LinkSettings? settings = null)
    {
        SparkplugNode node = new(settings ?? Settings(), "T2", log);
        node.Changed += changes.Raise;
        await UntilAsync(() => node.IsOnline && host.IsOnline("T2"));
        return node;
    }

    private async Task<TankReport?> ReportAsync(SparkplugHost host, long number)
    {
        await UntilAsync(() => host.LatestReportFrom("T2") == number);
        return host.TryReceive(out TankReport? report) ? report : null;
    }

    private async Task UntilAsync(Func<bool> condition) =>
        Assert.True(await changes.UntilAsync(condition, Patience.Limit), string.Join('\n', log.Lines));
}
