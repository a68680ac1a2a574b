namespace TankEdge.FieldIo.Modbus;

/// <summary>Reads a device's values in as few requests as it allows.</summary>
/// <param name="nameOf">What a message calls the points that lie in a value.</param>
internal sealed class BlockReader(
    IModbusClient client,
    ModbusUnit unit,
    List<ReadBlock> blocks,
    Func<CellRange, string> nameOf
)
{
    /// <summary>True if the device answered anything in the latest poll.</summary>
    public bool IsAnswering { get; private set; }

    /// <param name="found">Gets each value's cells as they come in, or null if the device refuses that value.</param>
    public async Task<DeviceTrouble?> PollAsync(double nowS, Action<CellRange, ushort[]?> found, CancellationToken stop)
    {
        // Blocks that go unanswered come last, so that one wrong address does not hide the whole device.
        List<ReadBlock> due = [.. blocks.OrderBy(block => block.IsSuspect ? block.Silences : 0)];
        DeviceTrouble? trouble = null;
        bool hasAnswered = false;
        bool isAlive = false;
        for (int index = 0; index < due.Count; index++)
        {
            ReadBlock block = due[index];
            if (hasAnswered && nowS < block.RestsUntilS)
            {
                trouble ??= TroubleOf(block, ModbusAdvice.IgnoredRead);
                continue;
            }

            (ModbusReply reply, List<ReadBlock>? parts) = await ReadOrSplitAsync(block, stop);
            if (parts is not null)
            {
                // The parts are tried now, and kept from here on.
                blocks.InsertRange(blocks.IndexOf(block), parts);
                blocks.Remove(block);
                due.InsertRange(index + 1, parts);
            }
            else if (reply.IsFromDevice)
            {
                DeviceTrouble? refusal = Take(block, reply, found);
                trouble ??= refusal;
            }
            else if (isAlive && reply.Failure == ModbusFailure.Silence)
            {
                if (block.IsSuspect)
                    block.Rest(nowS);
                trouble ??= TroubleOf(block, block.IsSuspect ? ModbusAdvice.IgnoredRead : reply.Trouble);
            }
            else
            {
                IsAnswering = hasAnswered;
                return new DeviceTrouble(reply.Trouble ?? "", IsUnreachable: true);
            }

            isAlive = parts is not null || reply.IsFromDevice;
            hasAnswered |= isAlive;
        }

        IsAnswering = hasAnswered;
        return trouble;
    }

    // Some devices refuse, and others ignore, a read that touches a gap, a failed channel or more than one value.
    private async Task<(ModbusReply Reply, List<ReadBlock>? Parts)> ReadOrSplitAsync(
        ReadBlock block,
        CancellationToken stop
    )
    {
        bool canSplit = block.Values.Count > 1;
        ModbusReply reply = await ReadAsync(block.Cells, stop);
        if (reply.Failure == ModbusFailure.Silence)
        {
            bool mayBeTooWide = canSplit && (!block.WasAnswered || block.IsSuspect);
            CellRange sample = block.Values[block.Silences % block.Values.Count];
            block.NoteSilence();
            if (!mayBeTooWide || !(await ReadAsync(sample, stop)).IsFromDevice)
                return (reply, null);

            // The device may have come back just now, so the whole is given another chance.
            reply = await ReadAsync(block.Cells, stop);
            if (reply.Failure == ModbusFailure.Silence)
                return (reply, block.Pieces());
        }

        bool isRefused = reply.Failure == ModbusFailure.Refusal && reply.ExceptionCode != ExceptionCodes.DeviceBusy;
        return (reply, isRefused && canSplit ? block.Halves() : null);
    }

    private DeviceTrouble? Take(ReadBlock block, ModbusReply reply, Action<CellRange, ushort[]?> found)
    {
        block.NoteAnswer();
        if (reply.ExceptionCode == ExceptionCodes.DeviceBusy)
            return TroubleOf(block, reply.Trouble);
        foreach (CellRange value in block.Values)
        {
            int offset = value.Start - block.Cells.Start;
            found(value, reply.Trouble is null ? reply.Cells[offset..(offset + value.Count)] : null);
        }

        return reply.Trouble is null ? null : TroubleOf(block, reply.Trouble);
    }

    private Task<ModbusReply> ReadAsync(CellRange cells, CancellationToken stop) =>
        client.ReadAsync(unit, cells.Table, cells.Start, cells.Count, stop);

    private DeviceTrouble TroubleOf(ReadBlock block, string? text) =>
        new($"{nameOf(block.Values[0])}: {text}", IsUnreachable: false);
}
