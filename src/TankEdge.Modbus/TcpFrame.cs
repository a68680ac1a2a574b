using System.Buffers.Binary;

namespace TankEdge.FieldIo.Modbus;

/// <summary>A protocol data unit behind the MBAP header of Modbus TCP.</summary>
public readonly record struct TcpFrame(ushort Transaction, byte Unit, byte[] Pdu)
{
    private const int HeaderLength = 7;
    private const int PduLengthMax = 253;

    /// <exception cref="InvalidDataException">The header is not Modbus TCP.</exception>
    public static async Task<TcpFrame> ReadAsync(Stream stream, CancellationToken stop)
    {
        byte[] header = new byte[HeaderLength];
        await stream.ReadExactlyAsync(header, stop);
        int pduLength = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(4)) - 1;
        if (header[2] != 0 || header[3] != 0 || pduLength is < 1 or > PduLengthMax)
            throw new InvalidDataException("The answer is not Modbus TCP. Check the port, or try rtu+tcp://.");
        byte[] pdu = new byte[pduLength];
        await stream.ReadExactlyAsync(pdu, stop);
        return new TcpFrame(BinaryPrimitives.ReadUInt16BigEndian(header), header[6], pdu);
    }

    public byte[] ToBytes() =>
        [(byte)(Transaction >> 8), (byte)Transaction, 0, 0, 0, (byte)(Pdu.Length + 1), Unit, .. Pdu];
}
