namespace TankEdge.FieldIo.Modbus;

/// <summary>Reads and writes on one connection, one at a time, in whichever way each unit turns out to need.</summary>
internal sealed class ModbusClient(ModbusLine line, ReadLedger ledger) : IModbusClient
{
    private const int LagMax = 8;
    private const int WriteRepeatsMax = 3;

    private readonly SemaphoreSlim turn = new(1);
    private readonly Dictionary<(byte Unit, ModbusTable Table), WriteHabit> habits = [];

    public ModbusConnection Connection { get; } = new(line, ledger);

    /// <summary>True if the latest fence on this connection showed that replies come behind their requests.</summary>
    public bool IsBehind { get; private set; }

    public async Task<ModbusReply> ReadAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort start,
        int count,
        CancellationToken stop
    )
    {
        ReadRequest read = new(unit.Id, table, start, count);
        ledger.Expect(read);
        await turn.WaitAsync(stop);
        try
        {
            ModbusReply reply = await SendAsync(unit, read, stop);
            bool needsFence = reply.IsFromDevice
                ? ledger.NeedsFence(read, reply)
                : reply.Failure == ModbusFailure.Misfit;
            if (needsFence)
                reply = await FenceAsync(unit, read, reply, stop);
            if (reply.Trouble is null)
                ledger.NoteBelieved(read, reply.Cells);
            return reply;
        }
        finally
        {
            turn.Release();
        }
    }

    public async Task<ModbusReply> WriteAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort start,
        ushort[] cells,
        CancellationToken stop
    )
    {
        if (table != ModbusTable.Holding && (table != ModbusTable.Coil || cells.Length != 1))
            throw new ArgumentOutOfRangeException(nameof(table), table, "Expected one coil, or holding registers.");
        await turn.WaitAsync(stop);
        try
        {
            return cells is [var cell]
                ? await WriteCellAsync(unit, table, start, cell, stop)
                : await SendWriteAsync(unit, Pdu.WriteMany(table, start, cells), stop);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Closes the connection until the next request.</summary>
    public async Task DisconnectAsync(CancellationToken stop)
    {
        await turn.WaitAsync(stop);
        Connection.Dispose();
        turn.Release();
    }

    public void Dispose()
    {
        Connection.Dispose();
        turn.Dispose();
    }

    private async Task<ModbusReply> SendAsync(ModbusUnit unit, ReadRequest read, CancellationToken stop)
    {
        byte[] request = read.ToPdu();
        int sends = ledger.SendsFor(read);
        ModbusReply reply;
        do
        {
            reply = await Connection.AskAsync(unit, request, stop);
        } while (--sends > 0 && (reply.IsFromDevice || reply.Failure == ModbusFailure.Misfit));

        if (reply.Failure == ModbusFailure.Misfit)
            ledger.Doubt(unit.Id);
        return reply;
    }

    /// <summary>Finds out how far the replies lag, and reads again if that casts doubt on the first reply.</summary>
    private async Task<ModbusReply> FenceAsync(
        ModbusUnit unit,
        ReadRequest read,
        ModbusReply first,
        CancellationToken stop
    )
    {
        if (ledger.FenceAfter(read) is not { } fence)
        {
            ledger.NoteUnchecked(read, ignoredFence: null);
            return await SendAsync(unit, read, stop);
        }

        for (int lag = 0; lag <= LagMax; lag++)
        {
            ModbusReply reply = await Connection.AskAsync(unit, fence.ToPdu(), stop);
            if (reply.IsFromDevice)
            {
                // Many a gateway catches up with a new connection.
                if (lag > 0 && !IsBehind && line.Framing != ModbusFraming.Rtu)
                    Connection.Dispose();
                IsBehind = lag > 0;
                return ledger.NoteLag(fence, lag) ? await SendAsync(unit, read, stop) : first;
            }

            if (reply.Failure is ModbusFailure.Silence or ModbusFailure.Line && lag == 0)
            {
                ledger.NoteUnchecked(read, fence);
                return await SendAsync(unit, read, stop);
            }

            if (reply.Failure != ModbusFailure.Misfit)
                return reply;
        }

        // No gateway holds so many replies. This device sends a length of its own choice, whatever it is asked for.
        Connection.Dispose();
        ledger.NoteUnchecked(read, fence);
        return await SendAsync(unit, read, stop);
    }

    // Some devices take only functions 15 and 16, even for one cell, and refuse or ignore 5 and 6.
    private async Task<ModbusReply> WriteCellAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort address,
        ushort cell,
        CancellationToken stop
    )
    {
        Task<ModbusReply> SendAsAsync(bool many) =>
            SendWriteAsync(
                unit,
                many ? Pdu.WriteMany(table, address, [cell]) : Pdu.WriteOne(table, address, cell),
                stop
            );

        WriteHabit habit = habits.GetValueOrDefault((unit.Id, table));
        bool wasSilent = Connection.Units.IsSilent(unit.Id);
        ModbusReply reply = await SendAsAsync(habit.UsesMany);
        if (reply.Trouble is null)
        {
            habits[(unit.Id, table)] = habit with { IsProven = true };
            return reply;
        }

        bool isRefused = reply.Failure == ModbusFailure.Refusal && reply.ExceptionCode != ExceptionCodes.DeviceBusy;
        bool isIgnored = reply.Failure == ModbusFailure.Silence;
        if (isIgnored && (wasSilent || !Connection.Units.HasAnswered(unit.Id)))
        {
            // A unit that may well be dead costs one wait for each write, so the two functions take turns.
            if (wasSilent && !habit.IsProven)
                habits[(unit.Id, table)] = habit with { UsesMany = !habit.UsesMany };
            return reply;
        }

        if (!isRefused && !isIgnored)
            return reply;
        ModbusReply other = await SendAsAsync(!habit.UsesMany);
        if (other.Trouble is null)
        {
            habits[(unit.Id, table)] = new WriteHabit(!habit.UsesMany, IsProven: true);
            return other;
        }

        // The function that the device knows tells what is really wrong.
        bool isOtherKnown = other.IsFromDevice && other.ExceptionCode != ExceptionCodes.IllegalFunction;
        return isOtherKnown && (isIgnored || reply.ExceptionCode == ExceptionCodes.IllegalFunction) ? other : reply;
    }

    // A write's reply names its address and can be told from any other. To repeat a write does no harm.
    private async Task<ModbusReply> SendWriteAsync(ModbusUnit unit, byte[] request, CancellationToken stop)
    {
        ModbusReply reply = await Connection.AskAsync(unit, request, stop);
        if (reply.Failure == ModbusFailure.Misfit && !ledger.IsBehind)
            ledger.Doubt(unit.Id);
        for (int repeat = 0; repeat < WriteRepeatsMax && reply.Failure == ModbusFailure.Misfit; repeat++)
            reply = await Connection.AskAsync(unit, request, stop);
        return reply;
    }

    private readonly record struct WriteHabit(bool UsesMany, bool IsProven);
}
