namespace TankEdge.Simulation.Plant;

/// <summary>Counts the moves of a gate and the starts of pumps that are only watched.</summary>
internal sealed class OutletWear
{
    private (double? Gate, int Pumps)? before;
    private int direction;

    /// <inheritdoc cref="SimulatedOutlet.ValveMoves"/>
    public long ValveMoves { get; private set; }

    /// <inheritdoc cref="SimulatedOutlet.ValveStrokes"/>
    public double ValveStrokes { get; private set; }

    public long PumpStarts { get; private set; }

    public void Note(double? gateSetting, int runningPumps)
    {
        double move = (gateSetting - before?.Gate) ?? 0;
        ValveMoves += move != 0 && Math.Sign(move) != direction ? 1 : 0;
        ValveStrokes += Math.Abs(move);
        direction = Math.Sign(move);
        PumpStarts += Math.Max(runningPumps - (before?.Pumps ?? runningPumps), 0);
        before = (gateSetting, runningPumps);
    }
}
