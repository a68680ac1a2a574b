using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

/// <summary>What a gateway that takes one client does with a second.</summary>
public enum SecondClient
{
    Served,
    Closed,
    LeftWaiting,
    ReplacesTheFirst,
}

/// <param name="Connection">Counts from 1.</param>
/// <param name="OnConnection">The request's number on its connection, from 1.</param>
internal sealed record SeenRequest(byte Unit, byte[] Pdu, int Connection, int OnConnection)
{
    public long At { get; } = Stopwatch.GetTimestamp();

    public byte Function => Pdu[0];

    public int Start => (Pdu[1] << 8) | Pdu[2];

    public int Count => (Pdu[3] << 8) | Pdu[4];
}

/// <summary>A device on loopback, with 200 cells in each table, whose answers a test can bend.</summary>
internal sealed class QuirkyDevice : IDisposable
{
    private readonly Lock gate = new();
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stopping = new();
    private readonly RegisterBank bank = new();
    private readonly bool isRtu;

    public QuirkyDevice(bool isRtu = false)
    {
        this.isRtu = isRtu;
        foreach (ModbusTable table in Enum.GetValues<ModbusTable>())
        {
            for (ushort address = 0; address < 200; address++)
                this[table, address] = 0;
        }

        Quirk = Soundly;
        listener.Start();
        Line = ModbusLine.Parse($"{(isRtu ? "rtu+tcp" : "tcp")}://{listener.LocalEndpoint}")!;
        _ = AcceptAsync(stopping.Token);
    }

    public ModbusLine Line { get; }

    /// <summary>
    /// Gives the reply to a request: null for silence, and an empty one to hang up. It is called for one request at a
    /// time.
    /// </summary>
    public Func<SeenRequest, byte[]?> Quirk { get; set; }

    public SecondClient SecondClient { get; set; }

    public ConcurrentQueue<SeenRequest> Requests { get; } = [];

    public double this[ModbusTable table, ushort address]
    {
        get => bank.Get(new ModbusPoint(table, address));
        set => bank.Set(new ModbusPoint(table, address), value);
    }

    public byte[] Soundly(SeenRequest request) => bank.Answer(request.Pdu);

    public ModbusDeviceSettings Unit(byte id, TimeSpan timeout) =>
        new()
        {
            Id = $"unit{id}",
            Line = Line,
            Unit = id,
            Timeout = timeout,
        };

    public void Dispose()
    {
        stopping.Cancel();
        listener.Dispose();
        stopping.Dispose();
    }

    private static async Task<TcpFrame> ReadRtuAsync(NetworkStream stream, CancellationToken stop)
    {
        byte[] head = new byte[7];
        await stream.ReadExactlyAsync(head, stop);
        byte[] tail = new byte[head[1] is 15 or 16 ? head[6] + 2 : 1];
        await stream.ReadExactlyAsync(tail, stop);
        byte[] frame = [.. head, .. tail];
        return new TcpFrame(0, frame[0], frame[1..^2]);
    }

    private async Task AcceptAsync(CancellationToken stop)
    {
        TcpClient? present = null;
        Task served = Task.CompletedTask;
        for (int connection = 1; ; connection++)
        {
            if (SecondClient == SecondClient.LeftWaiting)
                await served.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            TcpClient client = await listener.AcceptTcpClientAsync(stop);
            if (SecondClient == SecondClient.Closed && !served.IsCompleted)
            {
                client.Dispose();
                continue;
            }

            if (SecondClient == SecondClient.ReplacesTheFirst)
                present?.Dispose();
            present = client;
            served = ServeAsync(client, connection, stop);
        }
    }

    private async Task ServeAsync(TcpClient accepted, int connection, CancellationToken stop)
    {
        using TcpClient client = accepted;
        client.NoDelay = true;
        NetworkStream stream = client.GetStream();
        for (int number = 1; ; number++)
        {
            TcpFrame frame = isRtu ? await ReadRtuAsync(stream, stop) : await TcpFrame.ReadAsync(stream, stop);
            SeenRequest request = new(frame.Unit, frame.Pdu, connection, number);
            Requests.Enqueue(request);
            byte[]? reply;
            lock (gate)
                reply = Quirk(request);
            if (reply is null)
                continue;
            if (reply is [])
                return;
            await stream.WriteAsync(
                isRtu ? RtuFrame.Wrap(frame.Unit, reply) : (frame with { Pdu = reply }).ToBytes(),
                stop
            );
        }
    }
}
