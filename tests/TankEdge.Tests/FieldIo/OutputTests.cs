using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;
using TankEdge.Tests.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo;

public sealed class OutputTests : IDisposable
{
    private const ModbusTable Holding = ModbusTable.Holding;

    private static readonly OutputPoint Valve = new(Output.Valve);
    private static readonly OutputPoint First = new(Output.PumpRun, 0);
    private static readonly OutputPoint Second = new(Output.PumpRun, 1);

    private readonly QuirkyDevice plc = new();

    private ModbusDeviceSettings Unit => plc.Unit(1, Patience.Limit);

    public void Dispose() => plc.Dispose();

    [Fact]
    public async Task A_doubted_output_is_written_again_at_once_and_then_every_two_seconds()
    {
        await using CycledBus field = new(Unit.With(Valve, new(Holding, 0)));
        field.Outputs[Valve] = 25;
        await field.CycleAsync(5);
        Assert.Single(plc.Requests);

        field.Outputs.SetDoubted(Valve, true);
        await field.CycleAsync();
        Assert.Equal(2, plc.Requests.Count);
        await field.CycleAsync(10);
        Assert.Equal(7, plc.Requests.Count);
    }

    [Fact]
    public async Task An_output_that_has_become_null_is_written_neither_periodically_nor_at_a_stop()
    {
        await using CycledBus field = new(Unit.With(Valve, new(Holding, 0)));
        field.Outputs[Valve] = 25;
        await field.CycleAsync();
        field.Outputs[Valve] = null;
        await field.CycleAsync(100);
        await field.Bus.ForceAsync(new FieldOutputs { [Valve] = 25 }, isFinal: true);
        Assert.Single(plc.Requests);
    }

    [Fact]
    public async Task An_output_that_is_commanded_again_is_written_at_once_though_unchanged()
    {
        await using CycledBus field = new(Unit.With(Valve, new(Holding, 0)));
        foreach (double? value in (double?[])[25, null, 25])
        {
            field.Outputs[Valve] = value;
            await field.CycleAsync();
        }

        Assert.Equal(2, plc.Requests.Count);
    }

    [Fact]
    public async Task A_relay_drops_out_before_another_pulls_in()
    {
        await using CycledBus field = new(Unit.With(First, new(Holding, 0)).With(Second, new(Holding, 1)));
        foreach (int running in (int[])[1, 0])
        {
            field.Outputs[First] = 1 - running;
            field.Outputs[Second] = running;
            await field.CycleAsync();
        }

        Assert.Equal([0, 1, 1, 0], plc.Requests.Select(request => request.Start));
    }

    [Fact]
    public async Task A_relay_whose_start_got_no_answer_drops_out_before_another_pulls_in()
    {
        await using CycledBus field = new(Unit.With(First, new(Holding, 0)).With(Second, new(Holding, 1)));
        plc.Quirk = request => [(byte)(request.Function | 0x80), 4];
        field.Outputs[Second] = 1;
        await field.CycleAsync();

        plc.Quirk = plc.Soundly;
        plc.Requests.Clear();
        field.Outputs[First] = 1;
        field.Outputs[Second] = 0;
        await field.UntilAsync(() => plc[Holding, 0] == 1);
        Assert.Equal([1, 0], plc.Requests.Select(request => request.Start));
    }

    [Fact]
    public async Task A_relay_that_only_goes_off_is_failing_until_it_goes_on()
    {
        await using CycledBus field = new(Unit.With(First, new(Holding, 0)));
        plc.Quirk = request => request.Pdu[^1] == 0 ? plc.Soundly(request) : [(byte)(request.Function | 0x80), 4];
        field.Outputs[First] = 1;
        await field.CycleAsync(10);
        field.Outputs[First] = 0;
        await field.CycleAsync(120);
        Assert.True(field.Bus.IsWriteFailing);

        plc.Quirk = plc.Soundly;
        field.Outputs[First] = 1;
        await field.CycleAsync();
        Assert.False(field.Bus.IsWriteFailing);
    }

    [Fact]
    public async Task A_gate_is_not_driven_shut_while_its_opening_relay_will_not_let_go()
    {
        OutputPoint open = new(Output.ValveOpen);
        OutputPoint close = new(Output.ValveClose);
        await using CycledBus field = new(Unit.With(open, new(Holding, 0)).With(close, new(Holding, 1)));
        field.Outputs[open] = 1;
        field.Outputs[close] = 0;
        await field.CycleAsync();

        plc.Quirk = request => request.Start == 0 ? [(byte)(request.Function | 0x80), 6] : plc.Soundly(request);
        field.Outputs[open] = 0;
        field.Outputs[close] = 1;
        await field.CycleAsync(8);
        Assert.Equal((1, 0), (plc[Holding, 0], plc[Holding, 1]));

        plc.Quirk = plc.Soundly;
        await field.UntilAsync(() => (plc[Holding, 0], plc[Holding, 1]) == (0, 1));
    }

    [Fact]
    public async Task Another_registers_value_is_not_written_into_a_shared_one()
    {
        await using CycledBus field = new(Unit.With(First, new(Holding, 7) { Bit = 0 }));
        plc[Holding, 7] = 0x8000;
        field.Outputs[First] = 0;
        await field.CycleAsync();

        byte[] late = [3, 2, 0x03, 0xEA];
        plc.Quirk = request =>
            request.Function == 3 ? Interlocked.Exchange(ref late, plc.Soundly(request)) : plc.Soundly(request);
        field.Outputs[First] = 1;
        await field.CycleAsync();
        Assert.Equal(0x8001, plc[Holding, 7]);
    }

    [Fact]
    public async Task A_start_that_never_arrived_is_not_carried_along_once_it_is_taken_back()
    {
        ModbusPoint register = new(Holding, 7);
        await using CycledBus field = new(
            Unit.With(Second, register with { Bit = 1 }).With(First, register with { Bit = 0 })
        );
        plc[Holding, 7] = 0;
        plc.Quirk = request => [(byte)(request.Function | 0x80), 4];
        field.Outputs[First] = 1;
        await field.CycleAsync(20);
        field.Outputs[First] = 0;
        field.Outputs[Second] = 1;
        plc.Requests.Clear();
        plc.Quirk = plc.Soundly;
        await field.CycleAsync(40);
        Assert.All(plc.Requests.Where(request => request.Function != 3), write => Assert.Equal(0, write.Pdu[^1] & 1));
        Assert.Equal(2, plc[Holding, 7]);
    }

    [Theory]
    [InlineData(RegisterType.Uint16)]
    [InlineData(RegisterType.Int16)]
    public async Task Output_bits_leave_the_other_bits_of_their_register_alone(RegisterType type)
    {
        ModbusPoint register = new(Holding, 7, new(type));
        await using CycledBus field = new(
            Unit.With(First, register with { Bit = 0 }).With(Second, register with { Bit = 15 })
        );
        plc[Holding, 7] = 0x0F01;
        field.Outputs[First] = 0;
        field.Outputs[Second] = 1;
        await field.CycleAsync();
        Assert.Equal(0x8F00, plc[Holding, 7]);

        // The panel takes over the first pump and starts it.
        field.Outputs[First] = null;
        field.Outputs[Second] = 0;
        plc[Holding, 7] = 0x80F1;
        await field.CycleAsync();
        Assert.Equal(0x00F1, plc[Holding, 7]);
    }
}
