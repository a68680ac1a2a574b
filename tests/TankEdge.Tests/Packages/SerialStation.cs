using System.Net;
using System.Net.Sockets;
using TankEdge.FieldIo.Modbus;
using TankEdge.Rig;

namespace TankEdge.Tests.Packages;

/// <summary>A level sensor and a pump, as a Modbus RTU device at the far end of a guest's serial port.</summary>
internal sealed class SerialStation : IDisposable
{
    // Every read, and every write of a single value, has this length.
    private const int RequestBytes = 8;
    private const byte Unit = 1;

    private static readonly ModbusPoint Level = new(ModbusTable.Holding, 0);
    private static readonly ModbusPoint Pump = new(ModbusTable.Coil, 0);

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly RegisterBank registers = new();
    private readonly ChangeSignal changes = new();
    private int requests;

    public SerialStation()
    {
        registers.Set(Pump, 0);
        SetLevel(0.5);
        listener.Start();
        _ = AcceptAsync();
    }

    public EndPoint Address => listener.LocalEndpoint;

    /// <summary>The device holds its replies back until this has ended.</summary>
    public Task Answering { get; set; } = Task.CompletedTask;

    public int Requests => Volatile.Read(ref requests);

    public bool IsPumping => registers.Get(Pump) == 1;

    public void SetLevel(double levelM) => registers.Set(Level, levelM * 1000);

    public async Task PumpAsync(bool isOn) =>
        Assert.True(
            await changes.UntilAsync(() => IsPumping == isOn, Guest.WaitLimit),
            $"The pump is not {(isOn ? "on" : "off")}."
        );

    public async Task RequestAfterAsync(int count) =>
        Assert.True(await changes.UntilAsync(() => Requests > count, Guest.WaitLimit), "The edge asks for nothing.");

    public void Dispose() => listener.Dispose();

    // Each boot of the guest makes a new connection.
    private async Task AcceptAsync()
    {
        while (true)
            _ = ServeAsync(await listener.AcceptSocketAsync());
    }

    private async Task ServeAsync(Socket socket)
    {
        socket.NoDelay = true;
        await using NetworkStream line = new(socket, ownsSocket: true);
        byte[] heard = new byte[RequestBytes];
        while (true)
        {
            // Going on byte by byte passes over the half of a request that a killed edge leaves behind.
            heard.AsSpan(1).CopyTo(heard);
            await line.ReadExactlyAsync(heard.AsMemory(RequestBytes - 1));
            byte[] request = heard[1..^2];
            if (!heard.SequenceEqual(RtuFrame.Wrap(Unit, request)))
                continue;

            Interlocked.Increment(ref requests);
            changes.Raise();
            await Answering;
            await line.WriteAsync(RtuFrame.Wrap(Unit, registers.Answer(request)));
            changes.Raise();
        }
    }
}
