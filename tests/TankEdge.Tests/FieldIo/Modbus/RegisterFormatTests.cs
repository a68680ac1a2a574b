using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

public sealed class RegisterFormatTests
{
    [Fact]
    public void A_float_with_the_low_word_first_reads_as_its_device_means_it() =>
        Assert.Equal(
            77.51,
            new RegisterFormat(RegisterType.Float32, PartOrder.LowFirst).Decode([0x077A, 0x429B]),
            0.005
        );

    // The registers are those of Python's struct.pack, reordered by hand.
    [Theory]
    [InlineData(RegisterType.Int16, PartOrder.HighFirst, PartOrder.HighFirst, -87, "FFA9")]
    [InlineData(RegisterType.Uint16, PartOrder.HighFirst, PartOrder.LowFirst, 0x1234, "3412")]
    [InlineData(RegisterType.Uint32, PartOrder.HighFirst, PartOrder.HighFirst, 0xF1020304, "F102 0304")]
    [InlineData(RegisterType.Uint32, PartOrder.LowFirst, PartOrder.HighFirst, 0x01020304, "0304 0102")]
    [InlineData(RegisterType.Uint32, PartOrder.HighFirst, PartOrder.LowFirst, 0x01020304, "0201 0403")]
    [InlineData(RegisterType.Int32, PartOrder.LowFirst, PartOrder.LowFirst, -2, "FEFF FFFF")]
    [InlineData(RegisterType.Float32, PartOrder.HighFirst, PartOrder.HighFirst, -2.5, "C020 0000")]
    [InlineData(RegisterType.Int64, PartOrder.LowFirst, PartOrder.HighFirst, -65537, "FFFF FFFE FFFF FFFF")]
    [InlineData(
        RegisterType.Uint64,
        PartOrder.HighFirst,
        PartOrder.LowFirst,
        0x0001000200030004,
        "0100 0200 0300 0400"
    )]
    [InlineData(RegisterType.Float64, PartOrder.LowFirst, PartOrder.HighFirst, Math.PI, "2D18 5444 21FB 4009")]
    public void Every_type_goes_both_ways_in_every_order(
        RegisterType type,
        PartOrder words,
        PartOrder bytes,
        double value,
        string hex
    )
    {
        RegisterFormat format = new(type, words, bytes);
        ushort[] registers = [.. hex.Split(' ').Select(word => Convert.ToUInt16(word, 16))];
        Assert.Equal(value, format.Decode(registers));
        Assert.Equal(registers, format.Encode(value));
    }

    [Fact]
    public void A_command_that_does_not_fit_saturates_instead_of_wrapping()
    {
        Assert.Equal([0xFFFF], new RegisterFormat(RegisterType.Uint16).Encode(70000));
        Assert.Equal([0], new RegisterFormat(RegisterType.Uint16).Encode(-1));
    }
}
