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
    internal byte[] Answer(byte[] pdu)
    {
        Asked?.Invoke();
        ClientRequest request = new(pdu);
        if (request.Fault is { } fault)
            return request.Refusal(fault);
        if (request.IsRead && Read(request.Table, request.Start, request.Count) is { } found)
            return request.Reply(found);
        return !request.IsRead && TryWrite(request.Table, request.Start, request.Written)
            ? request.Confirmation()
            : request.Refusal(ExceptionCodes.IllegalAddress);
    }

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
