using System.Net;
using System.Net.Sockets;
using MQTTnet.Server;

namespace TankEdge.Link.Mqtt;

/// <summary>An MQTT broker inside this process, for a laptop or a small network.</summary>
public sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int PendingPerClientMax = 20_000;

    private readonly MqttServer server;

    private EmbeddedBroker(MqttServer server, int port) => (this.server, Port) = (server, port);

    public int Port { get; }

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <exception cref="SocketException">The port is taken.</exception>
    public static async Task<EmbeddedBroker> StartAsync(IPEndPoint endPoint)
    {
        bool isVersion6 = endPoint.AddressFamily == AddressFamily.InterNetworkV6;
        MqttServerOptions options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(endPoint.Port)
            .WithDefaultEndpointBoundIPAddress(isVersion6 ? IPAddress.None : endPoint.Address)
            .WithDefaultEndpointBoundIPV6Address(isVersion6 ? endPoint.Address : IPAddress.None)
            .WithConnectionBacklog(1024)
            .WithMaxPendingMessagesPerClient(PendingPerClientMax)
            .Build();
        MqttServer server = new MqttServerFactory().CreateMqttServer(options);
        try
        {
            await server.StartAsync();
            return new EmbeddedBroker(server, options.DefaultEndpointOptions.Port);
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }
}
