using System.Buffers;
using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using TankEdge.Core.Time;

namespace TankEdge.Link.Mqtt;

/// <summary>
/// Keeps a role connected to one of its brokers: it tries them in turn with backoff, and pings to notice a frozen one.
/// It speaks MQTT 5, or 3.1.1 once a broker has refused that.
/// </summary>
internal sealed partial class BrokerConnection(
    BrokerAccess brokers,
    string clientId,
    int queueLength,
    ISessionRole role,
    ILogger log
) : IAsyncDisposable
{
    public const int PayloadBytesMax = 128 * 1024;

    private const string TakenOver = "Another box has connected with this id.";

    // The library asks for 8 KiB. A burst from a thousand nodes closes so small a TCP window, which then opens only by
    // a few messages at each of the sender's probes: too slowly even for a ping to get through.
    private const int SocketBufferBytes = 1 << 20;

    // MQTT 3.1.1, section 3.2.2.3: "unacceptable protocol version". MQTT 5 has no such code, so the library has no
    // name.
    private const MqttClientConnectResultCode VersionRefusedBy311 = (MqttClientConnectResultCode)1;

    private static readonly TimeSpan FarewellTimeout = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource stopping = new();
    private readonly Backoff backoff = new(brokers.RetryMax / 60, brokers.RetryMax);
    private readonly BrokerAccess[] listed = [.. brokers.Each];
    private BrokerAccess broker = brokers.Each.First();
    private bool speaksVersion5 = true;
    private Task running = Task.CompletedTask;
    private volatile BrokerSession? session;
    private long dropped;

    /// <summary>
    /// Messages thrown away because they were too large, malformed, or came faster than they could be handled.
    /// </summary>
    public long Dropped => Interlocked.Read(ref dropped);

    /// <summary>Why the latest attempt failed; null while connected.</summary>
    public string? Trouble { get; private set; }

    public static MqttClientOptions WithRoomyBuffers(MqttClientOptions options)
    {
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = SocketBufferBytes;
        return options;
    }

    public void Start() => running = Task.Run(RunAsync);

    public void CountDropped() => Interlocked.Increment(ref dropped);

    /// <summary>Hands something to the role. Without a session it is lost, as it would be on the wire.</summary>
    public void Post(object item)
    {
        if (session?.Queue.Writer.TryWrite(item) == false)
            CountDropped();
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await running;
        stopping.Dispose();
    }

    private async Task RunAsync()
    {
        string?[] logged = new string?[listed.Length];
        for (int index = 0; !stopping.IsCancellationRequested; )
        {
            broker = listed[index];
            bool spokeVersion5 = speaksVersion5;
            string? trouble = await RunSessionAsync();
            if (spokeVersion5 && !speaksVersion5)
                continue;
            if (
                trouble is not null
                && (trouble != logged[index] || Trouble is null)
                && !stopping.IsCancellationRequested
            )
            {
                LogTrouble(log, broker, trouble);
            }
            Trouble = logged[index] = trouble;
            index = (index + 1) % listed.Length;

            // The spread keeps a thousand nodes from returning in the same instant.
            TimeSpan wait = index == 0 ? backoff.Next() : brokers.RetryMax / 60;
            await Task.Delay(wait * (0.5 + (Random.Shared.NextDouble() / 2)), stopping.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // Returns what went wrong, or null if the session was ended on purpose.
    private async Task<string?> RunSessionAsync()
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        BrokerSession opened = new(client, queueLength, ended.Token);
        client.ApplicationMessageReceivedAsync += arrived => Receive(opened, arrived.ApplicationMessage);
        bool isTakenOver = false;
        client.DisconnectedAsync += closed =>
        {
            isTakenOver = closed.Reason == MqttClientDisconnectReason.SessionTakenOver;
            return Task.FromResult(opened.Queue.Writer.TryComplete());
        };
        Message? will = role.NextWill();
        Task watching = Task.CompletedTask;
        try
        {
            await ConnectAsync(client, will, ended.Token);
            watching = WatchAsync(client, opened, ended);
            await role.OpenAsync(opened);
            if (Trouble is not null || listed.Length > 1)
                LogConnected(log, broker);
            session = opened;
            Trouble = null;
            Post(SessionEvent.Wake);
            if (!await ServeAsync(opened, ended.Token))
                return isTakenOver ? TakenOver : "The connection was closed.";
            backoff.Reset();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever happens on the link, control goes on and the link is tried again.
            if (!stopping.IsCancellationRequested)
            {
                return isTakenOver ? TakenOver
                    : error is OperationCanceledException ? "The broker does not answer."
                    : $"{error.GetBaseException().Message.TrimEnd('.')}.";
            }
        }
        finally
        {
            session = null;
            role.Closed();
            await ended.CancelAsync();
            await watching;
        }

        await LeaveAsync(client, opened, will);
        return null;
    }

    private async Task<bool> ServeAsync(BrokerSession opened, CancellationToken ended)
    {
        await foreach (object item in opened.Queue.Reader.ReadAllAsync(ended))
        {
            if (!await role.HandleAsync(opened, item))
                return true;
        }

        return false;
    }

    private async Task ConnectAsync(IMqttClient client, Message? will, CancellationToken ended)
    {
        // Each packet is one write. Otherwise a stop can come between head and payload, and the will takes its place.
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithoutPacketFragmentation()
            .WithTcpServer(broker.Host, broker.Port)
            .WithProtocolVersion(speaksVersion5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithCleanStart()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(Math.Ceiling(broker.PingEvery.TotalSeconds * 3)));
        if (speaksVersion5)
            options.WithSessionExpiryInterval(0).WithMaximumPacketSize(2 * PayloadBytesMax);
        if (will is not null)
        {
            options
                .WithWillTopic(will.Topic)
                .WithWillPayload(will.Payload)
                .WithWillRetain(will.IsRetained)
                .WithWillQualityOfServiceLevel(will.Quality);
        }

        if (
            broker.Credentials.UserName is { } user
            && (broker.PasswordInMemory ?? broker.Credentials.ReadPassword()) is { } password
        )
        {
            options.WithCredentials(user, password);
        }

        if (broker.UsesTls)
            options.WithTlsOptions(Secure);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ended);
        deadline.CancelAfter(broker.PingEvery);
        MqttClientConnectResult result;
        try
        {
            result = await client.ConnectAsync(WithRoomyBuffers(options.Build()), deadline.Token);
        }
        catch (MqttConnectingFailedException)
        {
            // An older broker may hang up on a version that it does not know, or answer in its own.
            role.WillSent();
            speaksVersion5 ^= !deadline.IsCancellationRequested;
            throw;
        }

        role.WillSent();
        speaksVersion5 ^=
            result.ResultCode is MqttClientConnectResultCode.UnsupportedProtocolVersion or VersionRefusedBy311;
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException(
                $"The broker refused the login ({result.ResultCode}). "
                    + "Check the user name, and the password or certificate."
            );
        }
    }

    // A private authority publishes no revocation lists, and a site could not reach them.
    private void Secure(MqttClientTlsOptionsBuilder tls)
    {
        tls.UseTls()
            .WithTargetHost(broker.Host)
            .WithRevocationMode(X509RevocationMode.NoCheck)
            .WithCertificateValidationHandler(check =>
            {
                string faults = string.Join(", ", check.Chain?.ChainStatus.Select(fault => fault.Status) ?? []);
                return check.SslPolicyErrors == SslPolicyErrors.None
                    ? true
                    : throw new AuthenticationException(
                        "The broker's certificate is not trusted "
                            + $"({(faults.Length > 0 ? faults : check.SslPolicyErrors)}). "
                            + "Check caFile, the broker's name, and this box's clock."
                    );
            });
        if (broker.Credentials.ReadAuthorities() is { } authorities)
            tls.WithTrustChain(authorities);
        if (broker.Credentials.ReadCertificate() is { } own)
            tls.WithClientCertificates([own]);
    }

    // A client that keeps publishing never pings by itself, and so would never notice a frozen broker.
    private async Task WatchAsync(IMqttClient client, BrokerSession opened, CancellationTokenSource ended)
    {
        while (true)
        {
            await Task.Delay(broker.PingEvery, ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ended.Token);
            deadline.CancelAfter(broker.PingEvery);
            if (ended.IsCancellationRequested || !await client.TryPingAsync(deadline.Token))
                break;
            backoff.Reset();
            opened.Queue.Writer.TryWrite(SessionEvent.Ping);
        }

        await ended.CancelAsync();
    }

    private Task Receive(BrokerSession opened, MqttApplicationMessage message)
    {
        if (
            message.Payload.Length > PayloadBytesMax
            || !opened.Queue.Writer.TryWrite(new Message(message.Topic, message.Payload.ToArray(), message.Retain))
        )
        {
            CountDropped();
        }

        return Task.CompletedTask;
    }

    // Sparkplug has a node leave with its will. A host must not, since that would replace its later farewell.
    private async Task LeaveAsync(IMqttClient client, BrokerSession opened, Message? will)
    {
        try
        {
            using CancellationTokenSource deadline = new(FarewellTimeout);
            Message? farewell = role.Farewell();
            if ((farewell ?? will) is { } last)
                await opened.PublishAsync(last, deadline.Token);
            MqttClientDisconnectOptions options = new()
            {
                Reason =
                    speaksVersion5 && farewell is null
                        ? MqttClientDisconnectOptionsReason.DisconnectWithWillMessage
                        : MqttClientDisconnectOptionsReason.NormalDisconnection,
            };
            await client.DisconnectAsync(options, deadline.Token);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The connection is gone already, and the broker sends the will itself.
        }
    }

    [LoggerMessage(LogLevel.Warning, "No link to the broker at {Broker}: {Trouble} Trying again.")]
    private static partial void LogTrouble(ILogger log, BrokerAccess broker, string trouble);

    [LoggerMessage(LogLevel.Information, "Connected to the broker at {Broker}.")]
    private static partial void LogConnected(ILogger log, BrokerAccess broker);
}
