using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

/// <summary>Devices that answer, but with values that are not to be believed.</summary>
public sealed class ModbusHealthTests : IDisposable
{
    private const ModbusTable Holding = ModbusTable.Holding;

    private static readonly InputPoint Level = new(Input.Level);
    private static readonly InputPoint HighFloat = new(Input.HighFloat);

    private readonly QuirkyDevice plc = new();

    private ModbusDeviceSettings Unit => plc.Unit(1, Patience.Limit);

    public void Dispose() => plc.Dispose();

    [Fact]
    public async Task All_inputs_are_stale_until_the_life_counter_moves_and_while_it_stands_still()
    {
        ModbusDeviceSettings watched = Unit with { LifeCounter = new(new(Holding, 99), StillS: 5) };
        await using CycledBus field = new(
            watched.With(Level, new(Holding, 0)).With(HighFloat, new(ModbusTable.Discrete, 0))
        );
        (Quality, Quality) Qualities() =>
            (field.Inputs[Level].Reading.Quality, field.Inputs[HighFloat].Reading.Quality);

        await field.CycleAsync();
        Assert.Equal((Quality.Stale, Quality.Stale), Qualities());
        plc[Holding, 99] = 7;
        await field.CycleAsync(5);
        Assert.Equal((Quality.Good, Quality.Good), Qualities());

        await field.CycleAsync();
        Assert.Equal((Quality.Stale, Quality.Stale), Qualities());
        Assert.Contains("PLC is in RUN", Assert.Single(field.Bus.Troubles), StringComparison.Ordinal);

        plc[Holding, 99] = 1;
        await field.CycleAsync();
        Assert.Equal((Quality.Good, Quality.Good), Qualities());
        Assert.Empty(field.Bus.Troubles);
    }

    [Theory]
    [InlineData(false, 0b0111, Quality.Good)]
    [InlineData(false, 0b1000, Quality.Failed)]
    [InlineData(true, 0b1000, Quality.Good)]
    [InlineData(true, 0b0111, Quality.Failed)]
    public async Task A_status_bit_fails_its_reading(bool isGoodWhenOn, int status, Quality expected)
    {
        plc[Holding, 50] = status;
        StatusBit bit = new(new(Holding, 50) { Bit = 3 }, isGoodWhenOn);
        await using CycledBus field = new(Unit.With(Level, new(Holding, 0) { Status = bit }));
        await field.CycleAsync();
        Assert.Equal(expected, field.Inputs[Level].Reading.Quality);
    }

    [Theory]
    [InlineData(true, 0x8000 + 1500, 1500)]
    [InlineData(true, 0x8000, 0)]
    [InlineData(true, 1500, null)]
    [InlineData(false, 1500, 1500)]
    [InlineData(false, 0x8000 + 1500, null)]
    public async Task A_status_bit_in_the_readings_own_register_is_no_part_of_the_number(
        bool isGoodWhenOn,
        int register,
        int? expected
    )
    {
        plc[Holding, 0] = register;
        StatusBit bit = new(new(Holding, 0) { Bit = 15 }, isGoodWhenOn);
        await using CycledBus field = new(Unit.With(Level, new(Holding, 0) { Status = bit }));
        await field.CycleAsync();
        Assert.Equal(expected, field.Inputs[Level].Reading.OrNull());
    }

    [Theory]
    [InlineData(Input.Level, RegisterType.Uint16, 2000, 0xFFFF, Quality.Failed)]
    [InlineData(Input.Outflow, RegisterType.Uint16, 2000, 0x7FFF, Quality.Failed)]
    [InlineData(Input.Ammonium, RegisterType.Int16, 2000, 0x8000, Quality.Failed)]
    [InlineData(Input.Level, RegisterType.Int16, 2000, 0xFFFF, Quality.Good)]
    [InlineData(Input.Level, RegisterType.Uint16, 0x7F00, 0x8000, Quality.Good)]
    [InlineData(Input.RainTotal, RegisterType.Uint16, 2000, 0xFFFF, Quality.Good)]
    public async Task A_jump_to_an_end_of_the_type_is_an_error_code_but_in_a_counter(
        Input kind,
        RegisterType type,
        int before,
        int after,
        Quality expected
    )
    {
        await using CycledBus field = new(Unit.With(new InputPoint(kind), new(Holding, 0, new(type))));
        plc[Holding, 0] = before;
        await field.CycleAsync();
        plc[Holding, 0] = after;
        await field.CycleAsync(3);
        Assert.Equal(expected, field.Inputs[new InputPoint(kind)].Reading.Quality);
    }

    [Fact]
    public async Task Listed_error_codes_take_the_place_of_the_usual_ones()
    {
        await using CycledBus field = new(Unit.With(Level, new(Holding, 0) { ErrorCodes = new([9999]) }));
        plc[Holding, 0] = 9999;
        await field.CycleAsync();
        Assert.Null(field.Fresh(Level));
        Assert.Contains("error code 9999", Assert.Single(field.Bus.Troubles), StringComparison.Ordinal);

        plc[Holding, 0] = 0xFFFF;
        await field.CycleAsync();
        Assert.Equal(0xFFFF, field.Fresh(Level));
    }
}
