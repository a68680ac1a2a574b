namespace TankEdge.Simulation.Plant;

/// <summary>Counts the moves of a valve or gate, and the starts of pumps that are only watched.</summary>
internal sealed class OutletWear
{
    private (double? Gate, int Pumps)? before;
    private int direction;

    /// <summary>How often the valve set off, from rest or in the other direction.</summary>
    public long ValveMoves { get; private set; }

    /// <summary>The valve's whole way, in full strokes.</summary>
    public double ValveStrokes { get; private set; }

    public long PumpStarts { get; private set; }

    public void Note(double? gateSetting, int runningPumps)
    {
        NoteMove((gateSetting - before?.Gate) ?? 0);
        PumpStarts += Math.Max(runningPumps - (before?.Pumps ?? runningPumps), 0);
        before = (gateSetting, runningPumps);
    }

    /// <param name="move">One step's change of the opening, which is 0 at rest.</param>
    public void NoteMove(double move)
    {
        ValveMoves += move != 0 && Math.Sign(move) != direction ? 1 : 0;
        ValveStrokes += Math.Abs(move);
        direction = Math.Sign(move);
    }
}
