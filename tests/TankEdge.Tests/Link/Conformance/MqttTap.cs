using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace TankEdge.Tests.Link.Conformance;

/// <summary>What one client sent on one connection.</summary>
internal sealed class TappedConnection(int port, TcpClient client)
{
    /// <summary>That of the tap which it went through.</summary>
    public int Port => port;

    public ConcurrentQueue<MqttPacket> Sent { get; } = [];

    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public MqttPacket Connect => Sent.First();

    public Publication Will => Connect.Message!;

    public Publication[] Published => [.. Sent.Where(one => one.Type == PacketType.Publish).Select(one => one.Message!)];

    public void Cut() => client.Dispose();
}

/// <summary>A port in front of a broker that notes each packet of its clients.</summary>
internal sealed class MqttTap : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    /// <param name="versionMax">4 has it refuse MQTT 5, as an older broker does.</param>
    /// <param name="connections">Gets each connection with its CONNECT.</param>
    public MqttTap(int brokerPort, int versionMax, ConcurrentQueue<TappedConnection> connections)
    {
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        _ = AcceptAsync();

        async Task AcceptAsync()
        {
            while (true)
                _ = ServeAsync(await listener.AcceptTcpClientAsync(), brokerPort, versionMax, connections);
        }
    }

    public int Port { get; }

    public void Dispose() => listener.Dispose();

    private static async Task<(byte[] Head, byte[] Body)> ReadAsync(Stream stream)
    {
        List<byte> head = [];
        byte[] next = new byte[1];
        do
        {
            await stream.ReadExactlyAsync(next);
            head.Add(next[0]);
        } while (head.Count < 2 || head[^1] >= 128);
        int at = 1;
        byte[] body = new byte[ProtoFields.Varint([.. head], ref at)];
        if (body.Length > 0)
            await stream.ReadExactlyAsync(body);
        return ([.. head], body);
    }

    private async Task ServeAsync(TcpClient accepted, int brokerPort, int versionMax, ConcurrentQueue<TappedConnection> connections)
    {
        using TcpClient client = accepted;
        using TcpClient broker = new() { NoDelay = true };
        client.NoDelay = true;
        TappedConnection tapped = new(Port, client);
        NetworkStream stream = client.GetStream();
        try
        {
            await broker.ConnectAsync(IPAddress.Loopback, brokerPort);
            _ = broker.GetStream().CopyToAsync(stream);
            for (int version = 0; ; )
            {
                (byte[] head, byte[] body) = await ReadAsync(stream);
                MqttPacket packet = new(head[0], body, version);
                tapped.Sent.Enqueue(packet);
                if (packet.Type == PacketType.Connect)
                    connections.Enqueue(tapped);
                if ((version = packet.Version) > versionMax)
                    await stream.WriteAsync(new byte[] { 0x20, 2, 0, 1 });
                else
                    await broker.GetStream().WriteAsync((byte[])[.. head, .. body]);
            }
        }
        finally
        {
            tapped.Ended.SetResult();
        }
    }
}
