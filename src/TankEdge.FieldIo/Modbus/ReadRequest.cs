namespace TankEdge.FieldIo.Modbus;

/// <summary>One read of a run of cells.</summary>
internal readonly record struct ReadRequest(byte Unit, ModbusTable Table, ushort Start, int Count)
{
    public byte[] ToPdu() => [(byte)Table, .. Pdu.Words(Start, (ushort)Count)];

    /// <summary>True if the two replies look alike, since a reply tells only its table and its length.</summary>
    public bool LooksLike(ReadRequest other) =>
        Table == other.Table && Pdu.BytesFor(Table, Count) == Pdu.BytesFor(Table, other.Count);

    /// <summary>
    /// Reads from the same address whose replies have other lengths, and which halve no 32-bit value.
    /// </summary>
    public IEnumerable<ReadRequest> Variants()
    {
        int wordStep = Count % 2 == 0 ? 2 : 1;
        int step = Pdu.HoldsBits(Table) ? 8 : wordStep;
        int countMax = Math.Min(Pdu.CellsPerReadMax(Table), ushort.MaxValue + 1 - Start);
        if (Count > step)
            yield return new ReadRequest(Unit, Table, Start, Count - step);
        for (int count = Count + step; count <= countMax; count += step)
            yield return new ReadRequest(Unit, Table, Start, count);
    }
}
