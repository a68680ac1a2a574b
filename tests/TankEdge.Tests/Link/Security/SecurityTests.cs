using System.Net;
using Google.Protobuf;
using MQTTnet;
using MQTTnet.Protocol;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;
using TankEdge.Link.Sparkplug;
using TankEdge.Rig;

namespace TankEdge.Tests.Link.Security;

/// <summary>On the embedded broker, and on Mosquitto with the shipped configuration.</summary>
public sealed class SecurityTests : IAsyncDisposable
{
    private const string Coordinator = "valley-coordinator";

    private readonly ScratchFolder folder = new();
    private readonly RecordingLog log = new();
    private readonly ChangeSignal changes = new();
    private readonly TestAuthority authority;
    private readonly Credentials brokers;
    private (int ForPasswords, int ForCertificates) ports = (Peers.FreePort(), Peers.FreePort());
    private EmbeddedBroker? embedded;
    private ChildProcess? mosquitto;

    public SecurityTests()
    {
        authority = new TestAuthority(folder, "ca");
        brokers = authority.Issue("broker", "broker");
        foreach (string user in (string[])["T1", "T2", Coordinator, "watcher", "scada"])
            PasswordFile.Set(folder.PathTo("users"), user, $"secret of {user}");
    }

    public async ValueTask DisposeAsync()
    {
        mosquitto?.Dispose();
        await (embedded?.DisposeAsync() ?? ValueTask.CompletedTask);
        authority.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Sites_get_in_by_password_or_by_certificate(bool onMosquitto)
    {
        await StartAsync(onMosquitto);
        await using SparkplugHost host = Host();
        await using SparkplugNode first = Node("T1", ByPassword("T1"));
        await using SparkplugNode second = Node("T2", ByCertificate(authority.Issue("T2", "T2")));
        await UntilAsync(() => host.IsOnline("T1") && host.IsOnline("T2"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_wrong_password_or_certificate_is_refused_and_mending_the_file_is_enough(bool onMosquitto)
    {
        await StartAsync(onMosquitto);
        using TestAuthority stranger = new(folder, "stranger");
        await using SparkplugHost host = Host();
        await using SparkplugNode guessing = Node("T1", ByPassword("T1", "a guess"));
        await log.LineWithAsync("refused the login");
        RecordingLog forgersLog = new();
        await using SparkplugNode forging = Node(
            "T2",
            ByCertificate(stranger.Issue("T2", "T2") with { AuthorityFile = authority.File }),
            forgersLog
        );
        await forgersLog.LineWithAsync("No link to the broker");
        Assert.Equal((false, false), (host.IsOnline("T1"), host.IsOnline("T2")));

        ByPassword("T1");
        authority.Issue("T2", "T2");
        await UntilAsync(() => host.IsOnline("T1") && host.IsOnline("T2"));
        Assert.DoesNotContain(log.Lines, line =>
            line.Contains("secret", StringComparison.Ordinal) || line.Contains("a guess", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_site_cannot_speak_for_another_or_command_not_even_by_its_will(bool onMosquitto)
    {
        await StartAsync(onMosquitto);
        TaskCompletionSource<string> firstHeard = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using IMqttClient coordinator = await LogInAsync(Coordinator, Coordinator);
        coordinator.ApplicationMessageReceivedAsync += heard =>
            Task.FromResult(firstHeard.TrySetResult(heard.ApplicationMessage.Topic));
        await coordinator.SubscribeAsync("spBv1.0/valley/#", cancellationToken: TestContext.Current.CancellationToken);
        using (IMqttClient site = await LogInAsync("T1", "valley:T1", will: "spBv1.0/valley/NCMD/T2"))
        {
            foreach (
                string topic in (string[])
                    [
                        "valley/NDATA/T2",
                        "valley/NDEATH/T2",
                        "valley/NCMD/T2",
                        "valley/NCMD/T1",
                        "STATE/valley-coordinator",
                        "other/NDATA/T1",
                    ]
            )
            {
                Assert.Equal(MqttClientPublishReasonCode.NotAuthorized, (await PublishAsync(site, topic)).ReasonCode);
            }

            await site.DisconnectAsync(
                MqttClientDisconnectOptionsReason.DisconnectWithWillMessage,
                cancellationToken: TestContext.Current.CancellationToken
            );
        }

        using IMqttClient again = await LogInAsync("T1", "valley:T1");
        Assert.True((await PublishAsync(again, "valley/NDATA/T1")).IsSuccess);
        Assert.Equal("spBv1.0/valley/NDATA/T1", await firstHeard.Task.Patiently());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_site_cannot_throw_another_off_by_taking_its_client_id(bool onMosquitto)
    {
        await StartAsync(onMosquitto);
        using IMqttClient victim = await LogInAsync("T2", "valley:T2");
        using IMqttClient rival = await LogInAsync("T1", "valley:T2");
        Assert.True((await PublishAsync(victim, "valley/NDATA/T2")).IsSuccess);
    }

    [Fact]
    public async Task A_watcher_only_asks_for_births_and_cannot_take_the_place_of_a_commander_who_cannot_plan()
    {
        await StartAsync(onMosquitto: false);
        using IMqttClient scada = await LogInAsync("scada", "HMI-1");
        using IMqttClient intruder = await LogInAsync("watcher", "HMI-1");
        using IMqttClient watcher = await LogInAsync("watcher", "HMI-2");
        List<bool> allowed = [intruder.IsConnected];
        foreach (IMqttClient client in (IMqttClient[])[watcher, scada])
        {
            foreach (
                string tag in (string[])["Node Control/Rebirth", "Manual/SetPoint", "Command/Epoch", "Plan/LeaseS"]
            )
            {
                byte[] write = new Payload
                {
                    Metrics = { MetricCodec.Named(tag, DataType.Boolean, true, 0) },
                }.ToByteArray();
                allowed.Add(
                    (
                        await client.PublishBinaryAsync(
                            "spBv1.0/valley/NCMD/T1",
                            write,
                            MqttQualityOfServiceLevel.AtLeastOnce,
                            cancellationToken: TestContext.Current.CancellationToken
                        )
                    ).IsSuccess
                );
            }
        }

        Assert.Equal([false, true, false, false, false, true, true, false, false], allowed);
    }

    [Fact]
    public async Task A_site_refuses_a_broker_of_another_authority_until_the_broker_has_a_good_certificate()
    {
        using TestAuthority stranger = new(folder, "stranger");
        stranger.Issue("broker", "broker");
        await StartAsync(onMosquitto: false);
        await using SparkplugHost host = Host();
        await using SparkplugNode node = Node("T1", ByPassword("T1"));
        await log.LineWithAsync("certificate is not trusted");
        authority.Issue("broker", "broker");
        await UntilAsync(() => host.IsOnline("T1"));
    }

    [Fact]
    public async Task A_box_whose_clock_is_behind_the_certificate_connects_once_it_is_not()
    {
        await StartAsync(onMosquitto: false);
        authority.Issue("broker", "broker", fromS: 86400);
        await using SparkplugHost host = Host();
        await using SparkplugNode node = Node("T1", ByPassword("T1"));
        await log.LineWithAsync("(NotTimeValid). Check caFile, the broker's name, and this box's clock.");
        authority.Issue("broker", "broker", fromS: 2);
        await UntilAsync(() => host.IsOnline("T1"));
    }

    [Theory]
    [InlineData(29, true)]
    [InlineData(31, false)]
    public void A_certificate_counts_as_expiring_thirty_days_ahead(double days, bool isExpiring) =>
        Assert.Equal(isExpiring, authority.Issue("T1", "T1", forDays: days).IsExpiring(DateTime.UtcNow));

    [Theory]
    [InlineData("network.yaml", "  listen: 127.0.0.1:1883", "  listen: 0.0.0.0:1883", "add a usersFile or a caFile")]
    [InlineData("gravity-tank.yaml", "link:", "status: {listen: '0.0.0.0:9480'}\nlink:", "add a tokenFile")]
    [InlineData(
        "gravity-tank.yaml",
        "  network: valley",
        "  network: valley\n  password: hunter2",
        "Unknown key 'password'"
    )]
    [InlineData("gravity-tank.yaml", "127.0.0.1:1883", "mqtt://me:hunter2@127.0.0.1", "without a password in it")]
    public async Task An_open_door_or_a_secret_in_the_file_is_refused(
        string example,
        string sound,
        string faulty,
        string message
    )
    {
        string text = await File.ReadAllTextAsync(
            Repository.PathTo($"firmware-config/examples/{example}"),
            TestContext.Current.CancellationToken
        );
        ToolResult result = await Tool.RunAsync(
            "check",
            folder.Write(example, text.Replace(sound, faulty, StringComparison.Ordinal))
        );
        Assert.Equal(
            (2, true, false),
            (
                result.Status,
                result.Errors.Contains(message, StringComparison.Ordinal),
                result.Errors.Contains("hunter2", StringComparison.Ordinal)
            )
        );
    }

    private static Task<MqttClientPublishResult> PublishAsync(IMqttClient client, string topic) =>
        client.PublishBinaryAsync($"spBv1.0/{topic}", [1], MqttQualityOfServiceLevel.AtLeastOnce);

    private async Task StartAsync(bool onMosquitto)
    {
        if (!onMosquitto)
        {
            TopicRights rights = new("valley", new HashSet<string> { "T1", "T2" }, new HashSet<string> { "watcher" })
            {
                Commanders = new HashSet<string> { "scada" },
            };
            embedded = await EmbeddedBroker.StartAsync(
                new IPEndPoint(IPAddress.Loopback, 0),
                new BrokerSecurity(brokers, folder.PathTo("users"), rights)
            );
            ports = (embedded.Port, embedded.Port);
            return;
        }

        File.Copy(Repository.PathTo("firmware-config/mosquitto/acl"), folder.PathTo("acl"));
        string settings = File.ReadAllText(Repository.PathTo("firmware-config/mosquitto/tankedge.conf"))
            .Replace("/etc/mosquitto/tankedge", folder.Root, StringComparison.Ordinal)
            .Replace("listener 8883", $"listener {ports.ForPasswords} 127.0.0.1", StringComparison.Ordinal)
            .Replace("listener 8884", $"listener {ports.ForCertificates} 127.0.0.1", StringComparison.Ordinal);
        mosquitto = await PeerPrograms.MosquittoAsync(folder, Peers.FreePort(), settings);
    }

    private BrokerAccess ByPassword(string user, string? password = null) =>
        ByCertificate(
            new Credentials
            {
                AuthorityFile = authority.File,
                UserName = user,
                PasswordFile = folder.Write($"{user}.password", $"{password ?? $"secret of {user}"}\n"),
            }
        ) with
        {
            Port = ports.ForPasswords,
        };

    private BrokerAccess ByCertificate(Credentials credentials) =>
        new("127.0.0.1", ports.ForCertificates)
        {
            UsesTls = true,
            Credentials = credentials,
            RetryMax = TimeSpan.FromSeconds(0.3),
        };

    private SparkplugHost Host()
    {
        SparkplugHost host = new(
            new LinkSettings(embedded?.OwnAccess ?? ByPassword(Coordinator), "valley"),
            ["T1", "T2"],
            log
        );
        host.Changed += changes.Raise;
        return host;
    }

    private SparkplugNode Node(string id, BrokerAccess access, RecordingLog? own = null) =>
        new(new LinkSettings(access, "valley"), id, own ?? log);

    private async Task<IMqttClient> LogInAsync(string user, string clientId, string? will = null)
    {
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", ports.ForPasswords)
            .WithClientId(clientId)
            .WithCredentials(user, $"secret of {user}")
            .WithTlsOptions(tls => tls.WithTrustChain(brokers.ReadAuthorities()).WithRevocationMode(default));
        await client.ConnectAsync((will is null ? options : options.WithWillTopic(will).WithWillPayload("x")).Build());
        return client;
    }

    private async Task UntilAsync(Func<bool> condition) =>
        Assert.True(await changes.UntilAsync(condition, Patience.Limit), string.Join('\n', log.Lines));
}
