using System.IO.Ports;
using System.Net.Sockets;
using System.Threading.Channels;

namespace TankEdge.FieldIo.Modbus;

/// <summary>An open serial port or socket that is always being read, so that stray bytes can be thrown away.</summary>
internal sealed class ByteLine : IDisposable
{
    private const int PiecesMax = 256;

    private readonly IDisposable owner;
    private readonly IDisposable? portLock;
    private readonly Stream stream;
    private readonly CancellationTokenSource closing = new();
    private readonly Channel<byte[]> pieces = Channel.CreateBounded<byte[]>(
        new BoundedChannelOptions(PiecesMax) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private ByteLine(IDisposable owner, Stream stream, IDisposable? portLock = null)
    {
        this.owner = owner;
        this.portLock = portLock;
        this.stream = stream;
        _ = ListenAsync(closing.Token);
    }

    /// <summary>True once the other end has closed, or the adapter is unplugged.</summary>
    public bool IsBroken { get; private set; }

    public static async Task<ByteLine> OpenAsync(ModbusLine line, CancellationToken deadline)
    {
        if (line.Framing == ModbusFraming.Rtu)
            return OpenPort(line.Host, line.Serial);
        TcpClient socket = new() { NoDelay = true };
        try
        {
            await socket.ConnectAsync(line.Host, line.Port, deadline);
            return new ByteLine(socket, socket.GetStream());
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public ValueTask WriteAsync(byte[] bytes, CancellationToken deadline) => stream.WriteAsync(bytes, deadline);

    public async Task<byte[]> ReadAsync(CancellationToken deadline) =>
        await pieces.Reader.WaitToReadAsync(deadline) && pieces.Reader.TryRead(out byte[]? piece)
            ? piece
            : throw new EndOfStreamException();

    /// <summary>Throws away what arrives until the line has been quiet for a while.</summary>
    public async Task DrainAsync(TimeSpan quiet, CancellationToken deadline)
    {
        bool hasHeard;
        do
        {
            await Task.Delay(quiet, deadline);
            for (hasHeard = false; pieces.Reader.TryRead(out _); )
                hasHeard = true;
        } while (hasHeard);
    }

    public void Dispose()
    {
        closing.Cancel();
        owner.Dispose();
        portLock?.Dispose();
        closing.Dispose();
    }

    private static ByteLine OpenPort(string name, SerialFormat format)
    {
        IDisposable? portLock = SerialPortLock.Take(name);
        SerialPort port = new(name, format.Baud, format.Parity, 8, format.StopBits == 2 ? StopBits.Two : StopBits.One);
        try
        {
            port.Open();
            return new ByteLine(port, port.BaseStream, portLock);
        }
        catch (Exception error)
        {
            port.Dispose();
            portLock?.Dispose();
            if (error is not (UnauthorizedAccessException or ArgumentException))
                throw;
            throw new InvalidDataException(
                $"The port {name} cannot be opened. Check its name, its rights, and that no other program has it.",
                error
            );
        }
    }

    private async Task ListenAsync(CancellationToken closed)
    {
        byte[] buffer = new byte[256];
        try
        {
            for (int count; (count = await stream.ReadAsync(buffer, closed)) > 0; )
                pieces.Writer.TryWrite(buffer[..count]);
        }
        catch (Exception error)
            when (error
                    is IOException
                        or OperationCanceledException
                        or InvalidOperationException
                        or UnauthorizedAccessException
            )
        {
            // Whoever waits for a reply finds the line ended.
        }

        IsBroken = true;
        pieces.Writer.Complete();
    }
}
