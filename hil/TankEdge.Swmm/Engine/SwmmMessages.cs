namespace TankEdge.Swmm.Engine;

/// <summary>What the child process answers, in the first byte of a message.</summary>
internal enum SwmmReply : byte
{
    /// <summary>With the folder for the run's files.</summary>
    Loaded,

    /// <summary>A sign of life during a long run.</summary>
    Working,

    /// <summary>With the values that <see cref="SwmmRun.Write"/> gives.</summary>
    State,

    /// <summary>With the cause, as a sentence.</summary>
    Failed,
}

/// <summary>
/// Messages over a standard stream. A library may print to the same stream between them, so each begins with a mark
/// that no text holds, and the reader skips what comes before it.
/// </summary>
internal static class SwmmMessages
{
    public const string ModelName = "model.inp";
    public const string ReportName = "model.rpt";

    private const uint Mark = 0xFE00_F5FF;

    public static void Send(Stream stream, Action<BinaryWriter> write)
    {
        using MemoryStream bytes = new();
        using BinaryWriter message = new(bytes);
        message.Write(Mark);
        message.Write(0);
        write(message);
        bytes.Position = sizeof(uint);
        message.Write((int)bytes.Length - sizeof(uint) - sizeof(int));
        bytes.WriteTo(stream);
        stream.Flush();
    }

    /// <returns>Null at the end of the stream.</returns>
    public static BinaryReader? Receive(Stream stream)
    {
        for (uint last = 0; last != Mark; )
        {
            int next = stream.ReadByte();
            if (next < 0)
                return null;
            last = (last >> 8) | ((uint)next << 24);
        }

        byte[] length = new byte[sizeof(int)];
        if (!Fill(stream, length))
            return null;
        byte[] message = new byte[BitConverter.ToInt32(length)];
        return Fill(stream, message) ? new BinaryReader(new MemoryStream(message)) : null;
    }

    private static bool Fill(Stream stream, byte[] bytes) =>
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
