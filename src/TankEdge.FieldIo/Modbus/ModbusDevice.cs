using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Modbus;

/// <summary>Reads a device's points in as few requests as it allows, and writes its outputs.</summary>
internal sealed class ModbusDevice : IFieldDevice
{
    // Reading a few unused cells is cheaper than another round trip.
    private const int GapMax = 16;

    private readonly ModbusDeviceSettings settings;
    private readonly IModbusClient client;
    private readonly ModbusUnit unit;
    private readonly List<KeyValuePair<InputPoint, ModbusPoint>[]> blocks = [];

    public ModbusDevice(ModbusDeviceSettings settings, IModbusClient client)
    {
        this.settings = settings;
        this.client = client;
        unit = new ModbusUnit(settings.Unit, settings.Timeout);
        foreach (var input in settings.Inputs.OrderBy(input => (input.Value.Table, input.Value.Address)))
        {
            if (blocks.Count > 0 && Joins(blocks[^1], input.Value))
                blocks[^1] = [.. blocks[^1], input];
            else
                blocks.Add([input]);
        }
    }

    public IEnumerable<InputPoint> Inputs => settings.Inputs.Keys;

    public IEnumerable<OutputPoint> Outputs => settings.Outputs.Keys;

    public async Task<DeviceTrouble?> PollAsync(Action<InputPoint, Reading> found, CancellationToken stop)
    {
        DeviceTrouble? trouble = null;
        for (int index = 0; index < blocks.Count; index++)
        {
            var block = blocks[index];
            ModbusPoint first = block[0].Value;
            ModbusReply reply = await client.ReadAsync(
                unit,
                first.Table,
                first.Address,
                EndOf(block) - first.Address,
                stop
            );
            if (reply.Trouble is null)
            {
                foreach ((InputPoint input, ModbusPoint point) in block)
                    found(input, Reading.Of(point.Decode(reply.Cells.AsSpan(point.Address - first.Address))));
            }
            else if (!reply.IsFromDevice)
            {
                return new DeviceTrouble(reply.Trouble, IsUnreachable: true);
            }
            else if (reply.ExceptionCode == ModbusReply.DeviceBusy)
            {
                trouble ??= new DeviceTrouble(reply.Trouble, IsUnreachable: false);
            }
            else if (block.Length > 1)
            {
                // Some devices refuse a read that touches a gap or a failed channel. The halves are tried now, and kept
                // from here on.
                blocks[index] = block[(block.Length / 2)..];
                blocks.Insert(index--, block[..(block.Length / 2)]);
            }
            else
            {
                found(block[0].Key, Reading.Bad(Quality.Failed));
                trouble ??= new DeviceTrouble($"{block[0].Key}: {reply.Trouble}", IsUnreachable: false);
            }
        }

        return trouble;
    }

    public async Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop)
    {
        ModbusPoint point = settings.Outputs[output];
        ModbusReply reply = await client.WriteAsync(unit, point.Table, point.Address, point.Encode(value), stop);
        return reply.Trouble is null ? null : new DeviceTrouble($"{output}: {reply.Trouble}", !reply.IsFromDevice);
    }

    public void Dispose()
    {
        // The line may be shared, and belongs to Hardware.
    }

    private static int EndOf(KeyValuePair<InputPoint, ModbusPoint>[] block) =>
        block.Max(input => input.Value.Address + input.Value.Length);

    private static bool Joins(KeyValuePair<InputPoint, ModbusPoint>[] block, ModbusPoint next) =>
        block[0].Value.Table == next.Table
        && next.Address - EndOf(block) <= GapMax
        && next.Address + next.Length - block[0].Value.Address <= Pdu.CellsPerReadMax(next.Table);
}
