using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// The connections of a Modbus TCP server. There is always room for a new one: at the limit it takes the place of one
/// that has never asked, or else of the one that has been silent for longest. Thread-safe.
/// </summary>
public sealed class ModbusListener : IDisposable
{
    // A peer that has vanished is noticed after a minute and a half of silence.
    private const int KeepAliveAfterS = 60;
    private const int KeepAliveEveryS = 10;
    private const int KeepAliveProbes = 3;

    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly List<Connection> connections = [];
    private readonly Socket listener;
    private readonly int connectionsMax;
    private readonly Func<IPAddress, bool> admits;
    private readonly Func<IPAddress, TcpFrame, byte[]> answer;
    private volatile bool isClosed;

    /// <param name="endPoint">Port 0 takes a free one. The address <c>[::]</c> serves IPv4 too.</param>
    /// <param name="admits">A client for which this is false is closed before anything is read.</param>
    /// <param name="answer">Gives the reply's protocol data unit. Called on any thread.</param>
    /// <exception cref="SocketException">The port is taken, or the address is not this machine's.</exception>
    public ModbusListener(
        IPEndPoint endPoint,
        int connectionsMax,
        Func<IPAddress, bool> admits,
        Func<IPAddress, TcpFrame, byte[]> answer
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(connectionsMax);
        this.connectionsMax = connectionsMax;
        this.admits = admits;
        this.answer = answer;
        listener = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (endPoint.Address.Equals(IPAddress.IPv6Any))
                listener.DualMode = true;
            listener.Bind(endPoint);
            listener.Listen();
        }
        catch
        {
            listener.Dispose();
            throw;
        }

        Port = ((IPEndPoint)listener.LocalEndPoint!).Port;
        Ended = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    /// <summary>Ends after disposal, once no request is being answered any more.</summary>
    public Task Ended { get; }

    public int Connections
    {
        get
        {
            lock (gate)
                return connections.Count;
        }
    }

    /// <summary>Closes the connections of the clients that are no longer admitted.</summary>
    public void CloseUnadmitted() => Close(connection => !admits(connection.Client));

    public void Dispose()
    {
        isClosed = true;
        listener.Dispose();
        Close(_ => true);
    }

    private void Close(Predicate<Connection> isUnwanted)
    {
        lock (gate)
        {
            foreach (Connection connection in connections.FindAll(isUnwanted))
                Close(connection);
        }
    }

    private void Close(Connection connection)
    {
        lock (gate)
            connections.Remove(connection);
        connection.Socket.Dispose();
    }

    private async Task AcceptAsync()
    {
        List<Task> served = [];
        while (!isClosed)
        {
            try
            {
                if (Admit(await listener.AcceptAsync()) is not { } connection)
                    continue;
                served.RemoveAll(task => task.IsCompleted);
                served.Add(Task.Run(() => ServeAsync(connection)));
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // The client has left already, or the process is out of handles for now.
                if (!isClosed)
                    await Task.Delay(PauseAfterFailure);
            }
        }

        await Task.WhenAll(served);
    }

    private Connection? Admit(Socket socket)
    {
        IPAddress? client = (socket.RemoteEndPoint as IPEndPoint)?.Address;
        client = client is { IsIPv4MappedToIPv6: true } ? client.MapToIPv4() : client;
        lock (gate)
        {
            if (isClosed || client is null || !admits(client))
            {
                socket.Dispose();
                return null;
            }

            if (connections.Count == connectionsMax)
                Close(connections.MinBy(open => (open.HasAsked, open.HeardAt))!);
            connections.Add(new Connection(socket, client));
            return connections[^1];
        }
    }

    private async Task ServeAsync(Connection connection)
    {
        try
        {
            Socket socket = connection.Socket;
            socket.NoDelay = true;
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, KeepAliveAfterS);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, KeepAliveEveryS);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, KeepAliveProbes);
            await using NetworkStream stream = new(socket);
            while (true)
            {
                TcpFrame request = await TcpFrame.ReadAsync(stream, CancellationToken.None);
                lock (gate)
                {
                    connection.HasAsked = true;
                    connection.HeardAt = Stopwatch.GetTimestamp();
                }

                await stream.WriteAsync((request with { Pdu = answer(connection.Client, request) }).ToBytes());

                // A client that sends without pause must not keep a thread to itself.
                if (socket.Available > 0)
                    await Task.Yield();
            }
        }
        catch (Exception error)
            when (error is IOException or SocketException or InvalidDataException or ObjectDisposedException)
        {
            // The client has left, has been closed, or does not speak Modbus.
        }
        finally
        {
            Close(connection);
        }
    }

    private sealed class Connection(Socket socket, IPAddress client)
    {
        public Socket Socket => socket;

        public IPAddress Client => client;

        public bool HasAsked { get; set; }

        public long HeardAt { get; set; } = Stopwatch.GetTimestamp();
    }
}
