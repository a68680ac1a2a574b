using TankEdge.Core.Time;

namespace TankEdge.FieldIo.Modbus;

/// <summary>The cells of one whole value. Several contacts may lie in the same one.</summary>
internal readonly record struct CellRange(ModbusTable Table, ushort Start, int Count)
{
    public int End => Start + Count;

    public static CellRange Of(ModbusPoint point) => new(point.Table, point.Address, point.Length);
}

/// <summary>Whole values that are read with one request, and how the device has taken that request.</summary>
internal sealed class ReadBlock(CellRange[] values)
{
    // Reading a few unused cells is cheaper than another round trip.
    private const int GapMax = 16;
    private const int SilencesToSuspect = 2;

    private readonly Backoff rest = new(TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(30));

    public IReadOnlyList<CellRange> Values => values;

    public CellRange Cells { get; } = values[0] with { Count = values.Max(value => value.End) - values[0].Start };

    public bool WasAnswered { get; private set; }

    /// <summary>In a row.</summary>
    public int Silences { get; private set; }

    public bool IsSuspect => Silences >= SilencesToSuspect;

    public double RestsUntilS { get; private set; } = double.NegativeInfinity;

    /// <summary>As few blocks as cover the values.</summary>
    public static List<ReadBlock> Plan(IEnumerable<CellRange> values, int gapMax = GapMax)
    {
        List<ReadBlock> blocks = [];
        foreach (CellRange value in values.Distinct().OrderBy(value => (value.Table, value.Start, value.Count)))
        {
            if (blocks.Count > 0 && blocks[^1].CanTake(value, gapMax))
                blocks[^1] = new ReadBlock([.. blocks[^1].Values, value]);
            else
                blocks.Add(new ReadBlock([value]));
        }

        return blocks;
    }

    public List<ReadBlock> Halves() => [new(values[..(values.Length / 2)]), new(values[(values.Length / 2)..])];

    /// <summary>The runs between the gaps, or else each value alone. Halving would cost many more timeouts.</summary>
    public List<ReadBlock> Pieces() =>
        Plan(values, gapMax: 0) is { Count: > 1 } runs ? runs : [.. values.Select(value => new ReadBlock([value]))];

    public void NoteAnswer()
    {
        WasAnswered = true;
        Silences = 0;
        RestsUntilS = double.NegativeInfinity;
        rest.Reset();
    }

    public void NoteSilence() => Silences++;

    /// <summary>Leaves the block out for a while, so that its timeouts do not hold up the device's others.</summary>
    public void Rest(double nowS) => RestsUntilS = nowS + rest.Next().TotalSeconds;

    private bool CanTake(CellRange next, int gapMax) =>
        Cells.Table == next.Table
        && next.Start - Cells.End <= gapMax
        && next.End - Cells.Start <= Pdu.CellsPerReadMax(next.Table);
}
