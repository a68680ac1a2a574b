using System.Collections.Concurrent;
using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Modbus;

/// <summary>Writes a device's outputs. One that is a bit of a register leaves the other bits as they are.</summary>
internal sealed class OutputWriter(
    IModbusClient client,
    ModbusUnit unit,
    IReadOnlyDictionary<OutputPoint, ModbusPoint> outputs,
    SemaphoreSlim bitWriting
)
{
    private const int ReadsMax = 4;

    private readonly ConcurrentDictionary<OutputPoint, bool> commandedBits = [];
    private readonly Dictionary<CellRange, ushort[]> lastWritten = [];

    public async Task<ModbusReply> WriteAsync(OutputPoint output, double value, CancellationToken stop)
    {
        ModbusPoint point = outputs[output];
        if (!point.IsBitOfRegister)
            return await client.WriteAsync(unit, point.Table, point.Address, point.Encode(value), stop);

        commandedBits[output] = value != 0;
        await bitWriting.WaitAsync(stop);
        try
        {
            ModbusReply read = await ReadSurelyAsync(point, stop);
            if (read.Trouble is not null)
                return read with { Trouble = $"Its register must be read to keep the other bits. {read.Trouble}" };
            SetCommandedBits(read.Cells, CellRange.Of(point));
            lastWritten[CellRange.Of(point)] = read.Cells;
            return await client.WriteAsync(unit, point.Table, point.Address, read.Cells, stop);
        }
        finally
        {
            bitWriting.Release();
        }
    }

    public void Release(OutputPoint output) => commandedBits.TryRemove(output, out _);

    public void Withdraw(OutputPoint output) => commandedBits.TryUpdate(output, false, true);

    // A gateway that has just fallen behind answers with another register, which must not be written into this one. So
    // news is read until it comes twice. A register that never stands still is taken as it was last read.
    private async Task<ModbusReply> ReadSurelyAsync(ModbusPoint point, CancellationToken stop)
    {
        ushort[]? expected = lastWritten.GetValueOrDefault(CellRange.Of(point));
        for (int reads = 1; ; reads++)
        {
            ModbusReply read = await client.ReadAsync(unit, point.Table, point.Address, point.Length, stop);
            if (read.Trouble is not null || reads == ReadsMax || read.Cells.AsSpan().SequenceEqual(expected))
                return read;
            expected = read.Cells;
        }
    }

    // All of them, since a PLC may show a write only after its next scan, and one bit must not undo the one before.
    private void SetCommandedBits(ushort[] cells, CellRange register)
    {
        foreach ((OutputPoint output, bool isOn) in commandedBits)
        {
            if (CellRange.Of(outputs[output]) != register)
                continue;
            ushort[] mask = outputs[output].Encode(1);
            for (int word = 0; word < cells.Length; word++)
                cells[word] = (ushort)(isOn ? cells[word] | mask[word] : cells[word] & ~mask[word]);
        }
    }
}
