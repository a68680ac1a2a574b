using TankEdge.Control.Outlets;
using TankEdge.Core.Field;

namespace TankEdge.Simulation.Plant;

/// <summary>The valve or the pumps of one outlet of a simulated tank.</summary>
/// <param name="believed">The outlet as its site file describes it.</param>
internal sealed class SimulatedOutlet(SiteOutlet believed, NodeState tank)
{
    private readonly int index = believed.Owner?.Index ?? 0;
    private readonly (bool IsOn, double Speed)[] pumps =
    [
        .. Enumerable.Repeat((false, 1.0), believed.Settings.Pumps?.Count ?? 0),
    ];
    private int direction;

    public SiteOutlet Believed => believed;

    /// <summary>The valve stays where it is, and no pump runs.</summary>
    public bool IsJammed { get; set; }

    /// <summary>Counted from 0.</summary>
    public HashSet<int> TrippedPumps { get; } = [];

    public double Opening => tank.Openings[index];

    public double OutflowM3s => tank.OutflowM3sOf(index);

    /// <summary>What it would pass now if it were fully open.</summary>
    public double CapacityM3s => tank.CapacityM3sOf(index);

    /// <summary>The valve's whole way, in full strokes.</summary>
    public double ValveStrokes { get; private set; }

    /// <summary>How often the valve set off, from rest or in the other direction.</summary>
    public long ValveMoves { get; private set; }

    public long PumpStarts { get; private set; }

    /// <summary>Counted from 1.</summary>
    public IEnumerable<int> RunningPumps => Enumerable.Range(1, pumps.Length).Where(pump => pumps[pump - 1].IsOn);

    /// <param name="pump">Counted from 0.</param>
    public bool IsPumpRunning(int pump) => pumps[pump].IsOn;

    public void Drive(OutputPoint point, double command)
    {
        switch (point.Kind)
        {
            case Output.Valve when !IsJammed:
                int heading = Math.Sign(command - Opening);
                ValveMoves += heading != 0 && heading != direction ? 1 : 0;
                ValveStrokes += Math.Abs(command - Opening);
                tank.Openings[index] = command;
                direction = heading;
                break;
            case Output.PumpRun:
                bool runs = command > 0.5 && !IsJammed && !TrippedPumps.Contains(point.Pump);
                PumpStarts += runs && !pumps[point.Pump].IsOn ? 1 : 0;
                pumps[point.Pump].IsOn = runs;
                break;
            case Output.PumpSpeed:
                pumps[point.Pump].Speed = command;
                break;
        }
    }

    /// <summary>Lets the water follow the pumps, once all of a cycle's commands have been given.</summary>
    public void Pump()
    {
        if (believed.Settings.Pumps is { } station && believed.Tank.Controlled)
            tank.Openings[index] = Math.Min(pumps.Sum(pump => pump.IsOn ? pump.Speed : 0) / station.Stages.Count, 1);
    }

    public void StopPumps()
    {
        Array.Fill(pumps, (false, 1.0));
        Pump();
    }
}
