using System.Buffers.Binary;

namespace TankEdge.FieldIo.Modbus;

#pragma warning disable CA1720 // These are the names in every device manual.
public enum RegisterType
{
    Uint16,
    Int16,
    Uint32,
    Int32,
    Float32,
    Uint64,
    Int64,
    Float64,
}
#pragma warning restore CA1720

/// <summary>Which half comes first: of the words in a value, or of the bytes in a word.</summary>
public enum PartOrder
{
    HighFirst,
    LowFirst,
}

/// <summary>How a number lies in 16-bit registers.</summary>
public readonly record struct RegisterFormat(
    RegisterType Type,
    PartOrder WordOrder = PartOrder.HighFirst,
    PartOrder ByteOrder = PartOrder.HighFirst
)
{
    public int Words =>
        Type switch
        {
            RegisterType.Uint16 or RegisterType.Int16 => 1,
            RegisterType.Uint32 or RegisterType.Int32 or RegisterType.Float32 => 2,
            _ => 4,
        };

    public double Decode(ReadOnlySpan<ushort> registers)
    {
        ulong bits = 0;
        for (int word = 0; word < Words; word++)
            bits = (bits << 16) | InByteOrder(registers[PlaceOf(word)]);
        return Type switch
        {
            RegisterType.Int16 => (short)bits,
            RegisterType.Int32 => (int)bits,
            RegisterType.Int64 => (long)bits,
            RegisterType.Float32 => BitConverter.UInt32BitsToSingle((uint)bits),
            RegisterType.Float64 => BitConverter.UInt64BitsToDouble(bits),
            _ => bits,
        };
    }

    /// <summary>For an integer type, the nearest value that fits: a command must never wrap around.</summary>
    public ushort[] Encode(double value)
    {
        double whole = Math.Round(value, MidpointRounding.AwayFromZero);
        ulong bits = Type switch
        {
            RegisterType.Uint16 => ushort.CreateSaturating(whole),
            RegisterType.Int16 => (ulong)short.CreateSaturating(whole),
            RegisterType.Uint32 => uint.CreateSaturating(whole),
            RegisterType.Int32 => (ulong)int.CreateSaturating(whole),
            RegisterType.Uint64 => ulong.CreateSaturating(whole),
            RegisterType.Int64 => (ulong)long.CreateSaturating(whole),
            RegisterType.Float32 => BitConverter.SingleToUInt32Bits((float)value),
            _ => BitConverter.DoubleToUInt64Bits(value),
        };
        ushort[] registers = new ushort[Words];
        for (int word = Words - 1; word >= 0; word--, bits >>= 16)
            registers[PlaceOf(word)] = InByteOrder((ushort)bits);
        return registers;
    }

    private int PlaceOf(int word) => WordOrder == PartOrder.HighFirst ? word : Words - 1 - word;

    private ushort InByteOrder(ushort word) =>
        ByteOrder == PartOrder.HighFirst ? word : BinaryPrimitives.ReverseEndianness(word);
}
