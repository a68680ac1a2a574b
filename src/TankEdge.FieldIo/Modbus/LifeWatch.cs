namespace TankEdge.FieldIo.Modbus;

/// <summary>Notices when a PLC's life counter stands still: a PLC in STOP goes on answering with old values.</summary>
internal sealed class LifeWatch(LifeCounter counter)
{
    private double? count;
    private double? changedAtS;
    private bool hasMoved;

    public CellRange Needs { get; } = CellRange.Of(counter.Point);

    public string Trouble =>
        $"The life counter has stood still for {counter.StillS:0.###} s or more, so no input is believed. "
        + "Check that the PLC is in RUN.";

    /// <param name="cells">Null if the counter could not be read, which is no sign of life either.</param>
    public void Note(ushort[]? cells, double nowS)
    {
        double? latest = cells is null ? count : counter.Point.Decode(cells);
        hasMoved |= count is not null && !latest.Equals(count);
        if (changedAtS is null || !latest.Equals(count))
            changedAtS = nowS;
        count = latest;
    }

    public bool IsStill(double nowS) => nowS - changedAtS >= counter.StillS;

    /// <summary>
    /// False also until the counter has first been seen to move: the PLC may have been in STOP for days.
    /// </summary>
    public bool IsAlive(double nowS) => hasMoved && !IsStill(nowS);
}
