namespace TankEdge.FieldIo.Modbus;

/// <summary>Function codes and cell packing of the Modbus application protocol, for client and server.</summary>
public static class Pdu
{
    public const byte WriteCoil = 5;
    public const byte WriteRegister = 6;
    public const byte WriteCoils = 15;
    public const byte WriteRegisters = 16;
    public const byte ExceptionFlag = 0x80;
    public const ushort CoilOn = 0xFF00;

    public static bool IsRead(byte function) => function < WriteCoil;

    /// <param name="code">One of the <see cref="ExceptionCodes"/>.</param>
    public static byte[] Refusal(byte function, byte code) => [(byte)(function | ExceptionFlag), code];

    /// <summary>Function 5 or 6.</summary>
    public static byte[] WriteOne(ModbusTable table, ushort address, ushort cell) =>
        HoldsBits(table)
            ? [WriteCoil, .. Words(address, cell != 0 ? CoilOn : (ushort)0)]
            : [WriteRegister, .. Words(address, cell)];

    /// <summary>Function 15 or 16.</summary>
    public static byte[] WriteMany(ModbusTable table, ushort start, ReadOnlySpan<ushort> cells) =>
        [
            HoldsBits(table) ? WriteCoils : WriteRegisters,
            .. Words(start, (ushort)cells.Length),
            (byte)BytesFor(table, cells.Length),
            .. Pack(table, cells),
        ];

    public static bool HoldsBits(ModbusTable table) => table is ModbusTable.Coil or ModbusTable.Discrete;

    public static int CellsPerReadMax(ModbusTable table) => HoldsBits(table) ? 2000 : 125;

    public static int BytesFor(ModbusTable table, int count) => HoldsBits(table) ? (count + 7) / 8 : count * 2;

    public static byte[] Words(params ReadOnlySpan<ushort> words) => Pack(ModbusTable.Holding, words);

    public static ushort WordAt(ReadOnlySpan<byte> bytes, int offset) =>
        (ushort)((bytes[offset] << 8) | bytes[offset + 1]);

    public static byte[] Pack(ModbusTable table, ReadOnlySpan<ushort> cells)
    {
        byte[] bytes = new byte[BytesFor(table, cells.Length)];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            if (HoldsBits(table))
            {
                bytes[cell / 8] |= (byte)((cells[cell] != 0 ? 1 : 0) << (cell % 8));
            }
            else
            {
                bytes[2 * cell] = (byte)(cells[cell] >> 8);
                bytes[(2 * cell) + 1] = (byte)cells[cell];
            }
        }

        return bytes;
    }

    public static ushort[] Unpack(ModbusTable table, ReadOnlySpan<byte> bytes, int count)
    {
        ushort[] cells = new ushort[count];
        for (int cell = 0; cell < count; cell++)
            cells[cell] = HoldsBits(table) ? (ushort)((bytes[cell / 8] >> (cell % 8)) & 1) : WordAt(bytes, 2 * cell);
        return cells;
    }
}
