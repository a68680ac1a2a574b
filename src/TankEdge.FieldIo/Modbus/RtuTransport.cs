using System.Runtime.InteropServices;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Modbus RTU. A late reply is passed over if its length gives it away. <see cref="ReadLedger"/> deals with the rest.
/// </summary>
internal sealed class RtuTransport(ModbusLine settings) : IModbusTransport
{
    private const int HeardMax = 1024;

    // The silence of 3.5 characters that separates frames.
    private readonly TimeSpan gap = TimeSpan.FromMilliseconds(
        Math.Ceiling(Math.Max(38_500.0 / settings.Serial.Baud, 1.75))
    );
    private ByteLine? line;

    public async Task<bool> OpenAsync(CancellationToken deadline)
    {
        if (line is { IsBroken: false })
            return false;
        Dispose();
        line = await ByteLine.OpenAsync(settings, deadline);
        return true;
    }

    public async Task<byte[]> ExchangeAsync(byte unit, byte[] request, CancellationToken deadline)
    {
        ByteLine open = line ?? throw new EndOfStreamException();
        byte[] frame = RtuFrame.Wrap(unit, request);
        await open.DrainAsync(gap, deadline);
        await open.WriteAsync(frame, deadline);
        List<byte> heard = [];
        bool awaitsEcho = settings.Serial.Echoes;
        while (true)
        {
            try
            {
                heard.AddRange(await open.ReadAsync(deadline));
            }
            catch (OperationCanceledException)
                when (!awaitsEcho && RtuFrame.FindAnyReadReply(CollectionsMarshal.AsSpan(heard), unit) is { } other)
            {
                // Only the reply to another request came, which is not the same fault as silence.
                return other;
            }

            if (awaitsEcho && CollectionsMarshal.AsSpan(heard).IndexOf(frame) is >= 0 and var echoAt)
            {
                heard.RemoveRange(0, echoAt + frame.Length);
                awaitsEcho = false;
            }

            if (!awaitsEcho && RtuFrame.FindReply(CollectionsMarshal.AsSpan(heard), unit, request) is { } reply)
                return reply;
            if (heard.Count > HeardMax)
            {
                throw new InvalidDataException(
                    "Only noise comes back. Check the baud rate, the parity and the termination."
                );
            }
        }
    }

    public void Dispose()
    {
        line?.Dispose();
        line = null;
    }
}
