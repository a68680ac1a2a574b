using System.Diagnostics;
using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// The timing of one socket or serial port: when it is opened and given up, the pauses, and the wait for each answer.
/// Used by one caller at a time.
/// </summary>
internal sealed class ModbusConnection(ModbusLine line, ReadLedger ledger) : IDisposable
{
    // How long a gateway that drops the first requests of a connection is given to wake.
    private static readonly TimeSpan WakingMax = TimeSpan.FromSeconds(20);

    private readonly IModbusTransport transport =
        line.Framing == ModbusFraming.Tcp ? new TcpTransport(line) : new RtuTransport(line);
    private readonly RequestPacing pacing = new();
    private long openedAt;
    private long? repliedAt;

    // Since anything was last heard.
    private int openings;

    public UnitRoster Units { get; } = new(TimeProvider.System);

    /// <summary>True if the latest request found the line closed or unusable.</summary>
    public bool IsDown { get; private set; }

    public async Task<ModbusReply> AskAsync(ModbusUnit unit, byte[] request, CancellationToken stop)
    {
        TimeSpan wait = Units.GrantWait(unit);
        TimeSpan gap = await PauseAsync(unit, stop);
        ModbusReply reply = await TryAsync(unit, request, wait, stop);
        if (reply.IsFromDevice)
        {
            pacing.NoteAnswered(gap);
        }
        else if (reply.Failure == ModbusFailure.Silence && gap < RequestPacing.Longest && wait == unit.Timeout)
        {
            // The device may still have been deaf from the reply before. By now it is not.
            TimeSpan secondWait = Units.HasAnswered(unit.Id) ? Units.GrantWait(unit) : wait;
            reply = await TryAsync(unit, request, secondWait, stop);
            if (reply.IsFromDevice)
                pacing.NoteTooSoon(gap);
        }

        if (!reply.IsFromPeer && !IsWorthKeeping(unit, reply.Failure))
            transport.Dispose();
        return reply;
    }

    /// <summary>Closes the line until the next request.</summary>
    public void Dispose() => transport.Dispose();

    // A peer that has lost power leaves a socket that looks open for ever, so silence is a reason for a new one. But
    // if a new one has not helped, the peer may be slow to wake, and each further one would only start that over.
    private bool IsWorthKeeping(ModbusUnit unit, ModbusFailure failure)
    {
        if (line.Framing == ModbusFraming.Rtu)
            return true;
        bool mayBeWaking = openings > 1 && Stopwatch.GetElapsedTime(openedAt) < WakingMax;
        return failure == ModbusFailure.Silence && (mayBeWaking || Units.IsAnotherAnswering(unit.Id));
    }

    /// <summary>Returns the time since the reply before, which is endless if the request before had none.</summary>
    private async Task<TimeSpan> PauseAsync(ModbusUnit unit, CancellationToken stop)
    {
        if (repliedAt is not { } since)
            return TimeSpan.MaxValue;
        TimeSpan pause = unit.Pause > pacing.Pause ? unit.Pause : pacing.Pause;
        await WaitOutAsync(pause, since, stop);
        return Stopwatch.GetElapsedTime(since);
    }

    // A timer may fire a little early, and a pause is a minimum.
    private static async Task WaitOutAsync(TimeSpan pause, long since, CancellationToken stop)
    {
        while (pause - Stopwatch.GetElapsedTime(since) is { Ticks: > 0 } left)
            await Task.Delay((int)Math.Ceiling(left.TotalMilliseconds), stop);
    }

    private async Task<ModbusReply> TryAsync(ModbusUnit unit, byte[] request, TimeSpan wait, CancellationToken stop)
    {
        ModbusReply reply;
        try
        {
            reply = await OpenAsync(unit, stop) ?? await ExchangeAsync(unit, request, wait, stop);
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or SocketException or UnauthorizedAccessException)
        {
            reply = ModbusReply.Failed(ModbusFailure.Line, ModbusAdvice.OnError(error));
        }

        IsDown = reply.Failure == ModbusFailure.Line && !reply.IsFromPeer;
        if (reply.IsFromPeer)
            openings = 0;
        bool isHeard = reply.IsFromDevice || reply.Failure == ModbusFailure.Misfit;
        repliedAt = isHeard ? Stopwatch.GetTimestamp() : null;
        if (!isHeard)
        {
            Units.NoteSilence(unit.Id);
            ledger.Doubt(unit.Id);
        }

        return reply;
    }

    /// <summary>Null on success.</summary>
    private async Task<ModbusReply?> OpenAsync(ModbusUnit unit, CancellationToken stop)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task<bool> opening = transport.OpenAsync(deadline.Token);
        if (!opening.IsCompleted)
            deadline.CancelAfter(unit.Timeout);
        try
        {
            if (await opening)
            {
                openedAt = Stopwatch.GetTimestamp();
                openings++;
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return ModbusReply.Failed(ModbusFailure.Line, ModbusAdvice.OnNoConnection(unit.Timeout));
        }

        await WaitOutAsync(unit.ConnectPause, openedAt, stop);
        return null;
    }

    private async Task<ModbusReply> ExchangeAsync(
        ModbusUnit unit,
        byte[] request,
        TimeSpan wait,
        CancellationToken stop
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(wait);
        long askedAt = Stopwatch.GetTimestamp();
        try
        {
            var reply = ModbusReply.To(request, await transport.ExchangeAsync(unit.Id, request, deadline.Token));
            if (reply.IsFromDevice)
                Units.NoteAnswer(unit.Id, Stopwatch.GetElapsedTime(askedAt));
            return reply;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return ModbusReply.Failed(ModbusFailure.Silence, ModbusAdvice.OnSilence(line, wait));
        }
    }
}
