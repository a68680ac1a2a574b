using TankEdge.Core.Field;
using TankEdge.FieldIo;
using TankEdge.Tests.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo;

/// <summary>A field bus that a test takes through cycles of one second, on made-up time.</summary>
internal sealed class CycledBus(Hardware hardware, params DeviceSettings[] devices) : IAsyncDisposable
{
    private const int CyclesMax = 600;

    private int second;

    public CycledBus(params DeviceSettings[] devices)
        : this(new Hardware(), devices) { }

    public FieldBus Bus { get; } = new(devices, new RecordingLog(), hardware);

    public FieldInputs Inputs { get; private set; } = new();

    public FieldOutputs Outputs { get; } = new();

    /// <summary>Null unless the latest cycle read a good value.</summary>
    public double? Fresh(InputPoint point) => Inputs[point].AgeS == 0 ? Inputs[point].Reading.OrNull() : null;

    public async Task CycleAsync(int count = 1)
    {
        for (int cycle = 0; cycle < count; cycle++)
        {
            Inputs = await ModbusTcpFaultTests.CycleAsync(Bus, second++);
            Bus.Apply(Outputs);
            await Bus.FlushAsync().Patiently();
        }
    }

    /// <summary>Cycles at least once.</summary>
    public async Task UntilAsync(Func<bool> isReached)
    {
        int last = second + CyclesMax;
        do
        {
            await CycleAsync();
            Assert.True(second < last, $"It did not come about. {string.Join(' ', Bus.Troubles)}");
        } while (!isReached());
    }

    public ValueTask DisposeAsync() => Bus.DisposeAsync();
}
