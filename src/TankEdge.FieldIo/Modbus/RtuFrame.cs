namespace TankEdge.FieldIo.Modbus;

/// <summary>A unit id, a protocol data unit and a checksum.</summary>
internal static class RtuFrame
{
    private const int Overhead = 3;

    public static byte[] Wrap(byte unit, ReadOnlySpan<byte> pdu)
    {
        ushort check = Crc([unit, .. pdu]);
        return [unit, .. pdu, (byte)check, (byte)(check >> 8)];
    }

    /// <summary>Looks for a whole reply to the request anywhere in the bytes, past noise and other replies.</summary>
    public static byte[]? FindReply(ReadOnlySpan<byte> heard, byte unit, byte[] request)
    {
        for (; heard.Length > Overhead + 1; heard = heard[1..])
        {
            bool isException = heard[1] == (request[0] | Pdu.ExceptionFlag);
            int length = Overhead + (isException ? 2 : ReplyLength(request));
            if (
                heard[0] != unit
                || (heard[1] != request[0] && !isException)
                || heard.Length < length
                || Crc(heard[..length]) != 0
            )
            {
                continue;
            }

            if (isException || Pdu.IsRead(request[0]) || heard[1..6].SequenceEqual(request.AsSpan(0, 5)))
                return heard[1..(length - 2)].ToArray();
        }

        return null;
    }

    /// <summary>Looks for a whole reply of the unit to whatever read.</summary>
    public static byte[]? FindAnyReadReply(ReadOnlySpan<byte> heard, byte unit)
    {
        for (; heard.Length > Overhead + 2; heard = heard[1..])
        {
            int length = Overhead + 2 + heard[2];
            bool isWhole = heard[0] == unit && Pdu.IsRead(heard[1]) && heard.Length >= length;
            if (isWhole && heard[2] > 0 && Crc(heard[..length]) == 0)
                return heard[1..(length - 2)].ToArray();
        }

        return null;
    }

    private static int ReplyLength(byte[] request) =>
        Pdu.IsRead(request[0]) ? 2 + Pdu.BytesFor((ModbusTable)request[0], Pdu.WordAt(request, 3)) : 5;

    // CRC-16/MODBUS. Over a frame together with its checksum it gives 0.
    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
        }

        return (ushort)crc;
    }
}
