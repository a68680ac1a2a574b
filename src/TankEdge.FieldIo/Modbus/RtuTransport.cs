using System.Runtime.InteropServices;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Modbus RTU. A reply to a read does not say which request it answers, so one that comes late could pass for the
/// answer to the next read of that length. After a timeout, a read of a length that is otherwise unused therefore goes
/// first as a fence: a device answers in order, so once the fence is answered no late reply is left.
/// </summary>
internal sealed class RtuTransport(ModbusLine settings) : IModbusTransport
{
    private const int HeardMax = 1024;

    private static readonly TimeSpan AfterFence = TimeSpan.FromMilliseconds(50);

    // The silence of 3.5 characters that separates frames.
    private readonly TimeSpan gap = TimeSpan.FromMilliseconds(
        Math.Ceiling(Math.Max(38_500.0 / settings.Serial.Baud, 1.75))
    );
    private readonly HashSet<byte> unitsOwingReplies = [];
    private readonly HashSet<(byte Unit, byte Function, int Length)> usedLengths = [];
    private ByteLine? line;

    public async Task<byte[]> ExchangeAsync(ModbusUnit unit, byte[] request, CancellationTokenSource deadline)
    {
        if (line?.IsBroken == true)
            Dispose();
        line ??= await ByteLine.OpenAsync(settings, deadline.Token);
        if (RtuFrame.IsRead(request))
        {
            usedLengths.Add((unit.Id, request[0], RtuFrame.ReplyLength(request)));
            if (unitsOwingReplies.Contains(unit.Id))
            {
                await AskAsync(line, unit.Id, FenceFor(unit.Id, request), deadline.Token);
                deadline.CancelAfter(unit.Timeout + AfterFence);
                await line.DrainAsync(AfterFence, deadline.Token);
                unitsOwingReplies.Remove(unit.Id);
            }
        }

        return await AskAsync(line, unit.Id, request, deadline.Token);
    }

    // A serial server that has lost power leaves a socket that looks open for ever, so that is made anew.
    public void Abandon(ModbusUnit unit)
    {
        unitsOwingReplies.Add(unit.Id);
        if (settings.Framing == ModbusFraming.RtuOverTcp)
            Dispose();
    }

    public void Dispose()
    {
        line?.Dispose();
        line = null;
    }

    private byte[] FenceFor(byte unit, byte[] request)
    {
        for (int count = 1; ; count++)
        {
            byte[] fence = [.. request.AsSpan(0, 3), .. Pdu.Words((ushort)count)];
            if (!usedLengths.Contains((unit, fence[0], RtuFrame.ReplyLength(fence))))
                return fence;
        }
    }

    private async Task<byte[]> AskAsync(ByteLine open, byte unit, byte[] request, CancellationToken deadline)
    {
        byte[] frame = RtuFrame.Wrap(unit, request);
        await open.DrainAsync(gap, deadline);
        await open.WriteAsync(frame, deadline);
        List<byte> heard = [];
        bool awaitsEcho = settings.Serial.Echoes;
        while (true)
        {
            heard.AddRange(await open.ReadAsync(deadline));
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
}
