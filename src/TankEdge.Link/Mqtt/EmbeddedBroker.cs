using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using MQTTnet.Server;
using TankEdge.Link.Security;

namespace TankEdge.Link.Mqtt;

/// <summary>An MQTT broker inside this process, for a laptop or a small network.</summary>
public sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int PendingPerClientMax = 20_000;

    private readonly MqttServerOptions options = new() { MaxPendingMessagesPerClient = PendingPerClientMax };
    private readonly MqttServer server;
    private readonly BrokerAccessControl? accessControl;
    private readonly BrokerSecurity? security;
    private long refusals;

    private EmbeddedBroker(IPEndPoint endPoint, BrokerSecurity? security)
    {
        this.security = security;
        accessControl = security is null ? null : new BrokerAccessControl(security, CountRefusal);

        // With TLS outside, the coordinator in this process comes in through a plain port on loopback.
        Listen(options.DefaultEndpointOptions, UsesTls ? new IPEndPoint(IPAddress.Loopback, 0) : endPoint);
        if (UsesTls)
        {
            Listen(options.TlsEndpointOptions, endPoint);
            bool asksForCertificate = this.security.Own.AuthorityFile is not null;
            options.TlsEndpointOptions.CertificateProvider = accessControl;
            options.TlsEndpointOptions.ClientCertificateRequired = asksForCertificate;
            options.TlsEndpointOptions.RemoteCertificateValidationCallback = (_, presented, _, _) =>
                !asksForCertificate || accessControl.AcceptsCertificate(presented);
        }

        server = new MqttServerFactory().CreateMqttServer(options);
        if (security?.Authenticates == true)
            accessControl?.Guard(server);
        server.InterceptingPublishAsync += DropOversized;
        server.ValidatingConnectionAsync += login =>
        {
            login.AssignedClientIdentifier = string.IsNullOrEmpty(login.ClientId)
                ? $"unnamed-{Guid.NewGuid():N}"
                : null;
            return Task.CompletedTask;
        };
    }

    /// <summary>The port for the sites.</summary>
    public int Port => UsesTls ? options.TlsEndpointOptions.Port : options.DefaultEndpointOptions.Port;

    /// <summary>Logins, subscriptions and messages that were refused, oversized ones included.</summary>
    public long Refusals => Interlocked.Read(ref refusals);

    /// <summary>
    /// Users who have lately logged in rightly, and were refused because the network file lacks them.
    /// </summary>
    public IEnumerable<string> UnknownUsers => accessControl?.Strangers.Recent(accessControl.Rights.Knows) ?? [];

    /// <summary>How the coordinator in this process gets in.</summary>
    public BrokerAccess OwnAccess
    {
        get
        {
            MqttServerTcpEndpointOptions plain = options.DefaultEndpointOptions;
            IPAddress bound = plain.BoundInterNetworkAddress.Equals(IPAddress.None)
                ? plain.BoundInterNetworkV6Address
                : plain.BoundInterNetworkAddress;
            IPAddress address =
                bound.Equals(IPAddress.Any) ? IPAddress.Loopback
                : bound.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
                : bound;
            return new BrokerAccess(address.ToString(), plain.Port)
            {
                Credentials = new Credentials { UserName = security?.Rights.HostId },
                PasswordInMemory = accessControl?.OwnPassword,
            };
        }
    }

    [MemberNotNullWhen(true, nameof(security), nameof(accessControl))]
    private bool UsesTls => accessControl is not null && security?.Own.CertificateFile is not null;

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <exception cref="SocketException">The port is taken.</exception>
    /// <exception cref="ArgumentException">The address is beyond loopback, and nobody would have to log in.</exception>
    public static async Task<EmbeddedBroker> StartAsync(IPEndPoint endPoint, BrokerSecurity? security = null)
    {
        if (!IPAddress.IsLoopback(endPoint.Address) && security?.Authenticates != true)
            throw new ArgumentException("Listening beyond loopback needs authentication.", nameof(security));
        EmbeddedBroker broker = new(endPoint, security);
        try
        {
            await broker.server.StartAsync();
            return broker;
        }
        catch
        {
            broker.server.Dispose();
            throw;
        }
    }

    /// <summary>Takes the rights of a changed network file. Whoever is no longer in it is thrown off.</summary>
    public void SetRights(TopicRights rights)
    {
        accessControl?.Rights = rights;
        _ = Task.Run(async () =>
        {
            foreach (MqttClientStatus client in await server.GetClientsAsync())
            {
                if (BrokerAccessControl.UserOf(client) is { } user && !rights.Knows(user))
                    await client.DisconnectAsync();
            }
        });
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    private static void Listen(MqttServerTcpEndpointBaseOptions listener, IPEndPoint endPoint)
    {
        bool isVersion6 = endPoint.AddressFamily == AddressFamily.InterNetworkV6;
        listener.IsEnabled = true;
        listener.Port = endPoint.Port;
        listener.ConnectionBacklog = 1024;
        listener.BoundInterNetworkAddress = isVersion6 ? IPAddress.None : endPoint.Address;
        listener.BoundInterNetworkV6Address = isVersion6 ? endPoint.Address : IPAddress.None;
    }

    private void CountRefusal() => Interlocked.Increment(ref refusals);

    private Task DropOversized(InterceptingPublishEventArgs message)
    {
        if (message.ApplicationMessage.Payload.Length > 2 * BrokerConnection.PayloadBytesMax)
        {
            message.ProcessPublish = false;
            CountRefusal();
        }

        return Task.CompletedTask;
    }
}
