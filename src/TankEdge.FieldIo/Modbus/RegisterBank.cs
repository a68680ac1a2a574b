namespace TankEdge.FieldIo.Modbus;

/// <summary>The memory of a simulated Modbus device. A cell exists once it has been set. Thread-safe.</summary>
public sealed class RegisterBank
{
    private readonly Lock gate = new();
    private readonly Dictionary<(ModbusTable Table, int Address), ushort> cells = [];

    /// <summary>Raised on the server's thread as a request arrives.</summary>
    public event Action? Asked;

    public void Set(ModbusPoint point, double value)
    {
        ushort[] words = point.Encode(value);
        ushort[]? mask = point.Bit is null ? null : point.Encode(1);
        lock (gate)
        {
            for (int word = 0; word < words.Length; word++)
            {
                (ModbusTable, int) key = (point.Table, point.Address + word);
                cells[key] = (ushort)(words[word] | (mask is null ? 0 : cells.GetValueOrDefault(key) & ~mask[word]));
            }
        }
    }

    /// <exception cref="ArgumentException">The point was never set.</exception>
    public double Get(ModbusPoint point) =>
        point.Decode(
            Read(point.Table, point.Address, point.Length) ?? throw new ArgumentException("Never set.", nameof(point))
        );

    /// <summary>Answers one request as a device does.</summary>
    internal byte[] Answer(byte[] request)
    {
        Asked?.Invoke();
        byte function = request[0];
        if (function is not (>= 1 and <= Pdu.WriteRegister or Pdu.WriteCoils or Pdu.WriteRegisters))
            return Refusal(function, ModbusReply.IllegalFunction);
        if (request.Length < 5)
            return Refusal(function, ModbusReply.IllegalValue);
        ushort start = Pdu.WordAt(request, 1);
        ushort argument = Pdu.WordAt(request, 3);
        if (function < Pdu.WriteCoil)
            return AnswerRead((ModbusTable)function, start, argument);

        ModbusTable table = function is Pdu.WriteCoil or Pdu.WriteCoils ? ModbusTable.Coil : ModbusTable.Holding;
        ushort[]? written = function switch
        {
            Pdu.WriteCoil => argument is 0 or Pdu.CoilOn ? [(ushort)(argument >> 15)] : null,
            Pdu.WriteRegister => [argument],
            _ => argument > 0 && request.Length == 6 + Pdu.BytesFor(table, argument)
                ? Pdu.Unpack(table, request.AsSpan(6), argument)
                : null,
        };
        return written is null ? Refusal(function, ModbusReply.IllegalValue)
            : TryWrite(table, start, written) ? request[..5]
            : Refusal(function, ModbusReply.IllegalAddress);
    }

    internal static byte[] Refusal(byte function, byte code) => [(byte)(function | Pdu.ExceptionFlag), code];

    private byte[] AnswerRead(ModbusTable table, ushort start, int count) =>
        count == 0 || count > Pdu.CellsPerReadMax(table) ? Refusal((byte)table, ModbusReply.IllegalValue)
        : Read(table, start, count) is { } found
            ? [(byte)table, (byte)Pdu.BytesFor(table, count), .. Pdu.Pack(table, found)]
        : Refusal((byte)table, ModbusReply.IllegalAddress);

    private ushort[]? Read(ModbusTable table, int start, int count)
    {
        ushort[] found = new ushort[count];
        lock (gate)
        {
            for (int cell = 0; cell < count; cell++)
            {
                if (!cells.TryGetValue((table, start + cell), out found[cell]))
                    return null;
            }
        }

        return found;
    }

    private bool TryWrite(ModbusTable table, int start, ushort[] written)
    {
        lock (gate)
        {
            if (Read(table, start, written.Length) is null)
                return false;
            for (int cell = 0; cell < written.Length; cell++)
                cells[(table, start + cell)] = written[cell];
            return true;
        }
    }
}
