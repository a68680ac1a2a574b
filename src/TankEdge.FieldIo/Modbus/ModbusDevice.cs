using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Modbus;

/// <summary>One Modbus unit with its inputs, its outputs and its life counter.</summary>
internal sealed class ModbusDevice : IFieldDevice
{
    private readonly ModbusDeviceSettings settings;
    private readonly ModbusInput[] inputs;
    private readonly LifeWatch? life;
    private readonly BlockReader reader;
    private readonly OutputWriter writer;

    public ModbusDevice(ModbusDeviceSettings settings, ModbusBus bus)
    {
        this.settings = settings;
        inputs = [.. settings.Inputs.Select(input => new ModbusInput(input.Key, input.Value))];
        life = settings.LifeCounter is { } counter ? new LifeWatch(counter) : null;

        IEnumerable<CellRange> values = inputs.SelectMany(input => input.Needs);
        List<ReadBlock> blocks = ReadBlock.Plan(life is null ? values : values.Append(life.Needs));
        IEnumerable<CellRange> shared = settings.Outputs.Values.Where(bit => bit.IsBitOfRegister).Select(CellRange.Of);
        foreach (CellRange cells in blocks.Select(block => block.Cells).Concat(shared))
            bus.Ledger.Expect(new ReadRequest(settings.Unit, cells.Table, cells.Start, cells.Count));

        IModbusClient client = bus.Join();
        ModbusUnit unit = new(settings.Unit, settings.Timeout)
        {
            Pause = settings.Pause,
            ConnectPause = settings.ConnectPause,
        };
        reader = new BlockReader(client, unit, blocks, NameOf);
        writer = new OutputWriter(client, unit, settings.Outputs, bus.BitWriting);
    }

    public bool IsPolled => inputs.Length > 0 || life is not null;

    public IEnumerable<OutputPoint> Outputs => settings.Outputs.Keys;

    public async Task<DeviceTrouble?> PollAsync(double nowS, Action<InputPoint, Reading> found, CancellationToken stop)
    {
        Dictionary<CellRange, ushort[]?> cells = [];
        List<ModbusInput> waiting = [.. inputs];

        // Each input is passed on as soon as it can be judged, so that a slow block delays no other.
        void PassOnComplete()
        {
            bool isStill = life?.IsAlive(nowS) == false;
            waiting.RemoveAll(input =>
            {
                bool isComplete = Array.TrueForAll(input.Needs, cells.ContainsKey);
                if (isComplete)
                    found(input.Point, isStill ? Reading.Bad(Quality.Stale) : input.Judge(cells));
                return isComplete;
            });
        }

        void Take(CellRange value, ushort[]? read)
        {
            cells[value] = read;
            if (value == life?.Needs)
                life.Note(read, nowS);
            if (life is null || cells.ContainsKey(life.Needs))
                PassOnComplete();
        }

        DeviceTrouble? trouble = await reader.PollAsync(nowS, Take, stop);
        if (life is not null && !cells.ContainsKey(life.Needs))
            Take(life.Needs, null);

        // A counter that cannot be read is a fault of its own, and the reader has named it.
        bool isStopped = life is not null && life.IsStill(nowS) && cells[life.Needs] is not null;
        if (life is not null && isStopped && trouble is not { IsUnreachable: true })
            return new DeviceTrouble(life.Trouble, IsUnreachable: false);
        string? failed = Array.Find(inputs, input => input.Trouble is not null)?.Trouble;
        return trouble ?? (failed is null ? null : new DeviceTrouble(failed, IsUnreachable: false));
    }

    public async Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop)
    {
        ModbusReply reply = await writer.WriteAsync(output, value, stop);
        if (reply.Trouble is null)
            return null;
        bool isIgnored = reply.Failure == ModbusFailure.Silence && reader.IsAnswering;
        string why = isIgnored ? ModbusAdvice.IgnoredWrite : reply.Trouble;
        return new DeviceTrouble($"{output}: {why}", IsUnreachable: !reply.IsFromDevice);
    }

    public void Release(OutputPoint output) => writer.Release(output);

    public void Withdraw(OutputPoint output) => writer.Withdraw(output);

    public void Dispose()
    {
        // The line may be shared, and belongs to Hardware.
    }

    private string NameOf(CellRange value) =>
        Array.Find(inputs, input => input.Needs[0] == value) is { } measured ? $"{measured.Point}"
        : Array.Find(inputs, input => input.Needs.Contains(value)) is { } judged ? $"{judged.Point}'s statusBit"
        : "lifeCounter";
}
