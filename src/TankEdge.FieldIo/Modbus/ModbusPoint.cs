namespace TankEdge.FieldIo.Modbus;

/// <summary>Where a device says whether a measurement is sound. A whole register is on if it is not 0.</summary>
public sealed record StatusBit(ModbusPoint Point, bool IsGoodWhenOn = false);

/// <summary>Where one value lies in a device. <paramref name="Address"/> counts from 0.</summary>
public sealed record ModbusPoint(ModbusTable Table, ushort Address, RegisterFormat Format = default)
{
    /// <summary>Set for a contact that is one bit of a register; 0 is the lowest.</summary>
    public int? Bit { get; init; }

    /// <summary>For an input: the bit that makes its reading failed.</summary>
    public StatusBit? Status { get; init; }

    /// <summary>
    /// For an input: the numbers that make its reading failed. Null takes <see cref="ErrorCodes.UsualFor"/> for all but
    /// contacts and counters, and then only where the number is reached by a jump.
    /// </summary>
    public ErrorCodes? ErrorCodes { get; init; }

    /// <summary>The number of registers, or 1 in a table of bits.</summary>
    public int Length => IsInBitTable ? 1 : Format.Words;

    /// <summary>
    /// The address that is meant if this one is a reference number from a manual, such as 40001; else null.
    /// </summary>
    public int? IfReferenceNumber =>
        (Table, Address) switch
        {

            (ModbusTable.Discrete, > 10000 and < 20000)
            or
            (ModbusTable.Input, > 30000 and < 40000)
            or (ModbusTable.Holding, > 40000 and < 50000) => (Address % 10000) - 1,
            _ => null,
        };

    internal bool IsBitOfRegister => Bit is not null && !IsInBitTable;

    private bool IsInBitTable => Pdu.HoldsBits(Table);

    // The top bit of an int16 is beyond that type's largest number.
    private RegisterFormat Unsigned =>
        Format.Type == RegisterType.Int16 ? Format with { Type = RegisterType.Uint16 } : Format;

    /// <param name="cells">From this point's address on. A bit is a cell of 0 or 1.</param>
    public double Decode(ReadOnlySpan<ushort> cells) =>
        IsInBitTable ? cells[0]
        : Bit is { } bit ? ((long)Format.Decode(cells) >> bit) & 1
        : Format.Decode(cells);

    public ushort[] Encode(double value) =>
        IsInBitTable ? [(ushort)(value != 0 ? 1 : 0)]
        : Bit is { } bit ? Unsigned.Encode(value != 0 ? 1L << bit : 0)
        : Format.Encode(value);

    /// <summary>A status bit that lies in the value's own registers is no part of the number.</summary>
    internal double DecodeWithoutStatus(ReadOnlySpan<ushort> cells)
    {
        if (Status?.Point is not { IsBitOfRegister: true } status || status.Table != Table)
            return Decode(cells);
        ushort[] mask = status.Encode(1);
        ushort[] masked = cells.ToArray();
        for (int index = 0; index < mask.Length; index++)
        {
            int at = status.Address + index - Address;
            if (at >= 0 && at < masked.Length)
                masked[at] &= (ushort)~mask[index];
        }

        return Decode(masked);
    }
}
