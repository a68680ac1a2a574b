namespace TankEdge.Hosting.Scada;

/// <summary>The registers that one request reads. It may start or end in the middle of a value.</summary>
internal sealed class RegisterWindow(int start, int count)
{
    public ushort[] Cells { get; } = [.. Enumerable.Repeat(MapEntry.Unknown, count)];

    public bool Overlaps(int address, int length) => address < start + Cells.Length && address + length > start;

    /// <summary>Takes those of the words that fall inside.</summary>
    public void Put(int address, ReadOnlySpan<ushort> words)
    {
        for (int word = 0; word < words.Length; word++)
        {
            if (Overlaps(address + word, 1))
                Cells[address + word - start] = words[word];
        }
    }
}
