using System.Net;
using System.Net.Sockets;
using TankEdge.Link.Mqtt;

namespace TankEdge.Rig;

/// <summary>The cable between one edge and the broker: a loopback relay that can be cut.</summary>
internal sealed class LinkRelay : IAsyncDisposable
{
    private readonly BrokerAccess broker;
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stopping = new();
    private readonly HashSet<TcpClient> open = [];
    private readonly Task accepting;
    private long bytes;

    public LinkRelay(BrokerAccess broker)
    {
        this.broker = broker;
        listener.Start();
        Entrance = broker with { Host = "127.0.0.1", Port = ((IPEndPoint)listener.LocalEndpoint).Port };
        accepting = AcceptAsync();
    }

    /// <summary>What the edge takes for the broker.</summary>
    public BrokerAccess Entrance { get; }

    /// <summary>The MQTT bytes that have passed, both ways.</summary>
    public long Bytes => Interlocked.Read(ref bytes);

    /// <summary>While set, connections are dropped and new ones are closed at once.</summary>
    public bool IsCut
    {
        get;
        set
        {
            lock (open)
            {
                field = value;
                foreach (TcpClient edge in value ? open.ToArray() : [])
                    edge.Dispose();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        listener.Dispose();
        stopping.Dispose();
    }

    private async Task AcceptAsync()
    {
        List<Task> relays = [];
        try
        {
            while (true)
            {
                relays.Add(RelayAsync(await listener.AcceptTcpClientAsync(stopping.Token)));
                relays.RemoveAll(relay => relay.IsCompleted);
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(relays);
        }
    }

    private async Task CarryAsync(NetworkStream from, NetworkStream to)
    {
        byte[] buffer = new byte[16384];
        for (int count; (count = await from.ReadAsync(buffer, stopping.Token)) > 0; Interlocked.Add(ref bytes, count))
            await to.WriteAsync(buffer.AsMemory(0, count), stopping.Token);
    }

    private async Task RelayAsync(TcpClient accepted)
    {
        using TcpClient edge = accepted;
        using TcpClient onward = new() { NoDelay = true };
        lock (open)
        {
            if (IsCut)
                return;
            open.Add(edge);
        }

        try
        {
            edge.NoDelay = true;
            await onward.ConnectAsync(broker.Host, broker.Port, stopping.Token);
            await Task.WhenAny(
                CarryAsync(edge.GetStream(), onward.GetStream()),
                CarryAsync(onward.GetStream(), edge.GetStream())
            );
        }
        catch (Exception error)
            when (error is SocketException or OperationCanceledException or InvalidOperationException)
        {
            // The broker is down or the cable was cut. The edge sees its connection close.
        }

        lock (open)
            open.Remove(edge);
    }
}
