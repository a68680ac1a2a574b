namespace TankEdge.FieldIo.Modbus;

/// <summary>A read or a write, as a server understands it. A bit is a cell of 0 or 1.</summary>
public sealed class ClientRequest
{
    private readonly byte[] pdu;

    /// <param name="pdu">At least the function code.</param>
    public ClientRequest(byte[] pdu)
    {
        this.pdu = pdu;
        byte function = pdu[0];
        IsRead = Pdu.IsRead(function);
        Table =
            IsRead ? (ModbusTable)function
            : function is Pdu.WriteCoil or Pdu.WriteCoils ? ModbusTable.Coil
            : ModbusTable.Holding;
        if (function is not (>= 1 and <= Pdu.WriteRegister or Pdu.WriteCoils or Pdu.WriteRegisters))
        {
            Fault = ExceptionCodes.IllegalFunction;
            return;
        }

        if (pdu.Length >= 5)
        {
            Start = Pdu.WordAt(pdu, 1);
            ushort argument = Pdu.WordAt(pdu, 3);
            Written = IsRead ? [] : CellsOf(function, argument);
            Count = IsRead ? argument : Written.Length;
        }

        Fault = Count == 0 || Count > Pdu.CellsPerReadMax(Table) ? ExceptionCodes.IllegalValue : null;
    }

    /// <summary>
    /// One of the <see cref="ExceptionCodes"/> if the request is malformed, or neither read nor write.
    /// </summary>
    public byte? Fault { get; }

    public bool IsRead { get; }

    public ModbusTable Table { get; }

    /// <summary>Counts from 0.</summary>
    public int Start { get; }

    public int Count { get; }

    /// <summary>Empty for a read.</summary>
    public ushort[] Written { get; } = [];

    /// <summary>The answer to a read.</summary>
    public byte[] Reply(ReadOnlySpan<ushort> cells) =>
        [pdu[0], (byte)Pdu.BytesFor(Table, Count), .. Pdu.Pack(Table, cells)];

    /// <summary>The answer to a write.</summary>
    public byte[] Confirmation() => pdu[..5];

    /// <param name="code">One of the <see cref="ExceptionCodes"/>.</param>
    public byte[] Refusal(byte code) => Pdu.Refusal(pdu[0], code);

    private ushort[] CellsOf(byte function, ushort argument) =>
        function switch
        {
            Pdu.WriteCoil => argument is 0 or Pdu.CoilOn ? [(ushort)(argument >> 15)] : [],
            Pdu.WriteRegister => [argument],
            _ => pdu.Length == 6 + Pdu.BytesFor(Table, argument) ? Pdu.Unpack(Table, pdu.AsSpan(6), argument) : [],
        };
}
