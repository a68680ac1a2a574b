using TankEdge.Control.Outlets;
using TankEdge.Core.Field;

namespace TankEdge.Simulation.Plant;

/// <summary>The valve or the pumps of one outlet of a simulated tank.</summary>
/// <param name="believed">The outlet as its site file describes it.</param>
internal sealed class SimulatedOutlet(SiteOutlet believed, NodeState tank)
{
    // A gate on relays is this much slower than its site file says.
    private const double GateSlowness = 1.05;

    // Loose rags wash through a valve that is this far open.
    private const double WashingOpening = 0.85;
    private const double CounterStepM3 = 0.1;

    private readonly int index = believed.Owner?.Index ?? 0;
    private readonly OutletWear wear = new();
    private double position = tank.Openings[believed.Owner?.Index ?? 0];
    private double blockedShare;
    private bool isBlockageLoose;
    private bool isOpening;
    private bool isClosing;
    private double passedM3;

    public SiteOutlet Believed => believed;

    public SimulatedPump[] Pumps { get; } =
    [
        .. Enumerable
            .Range(0, believed.Settings.Pumps?.Count ?? 0)
            .Select(pump => new SimulatedPump(ShareOf(believed, pump))),
    ];

    /// <summary>The valve stays where it is, and no pump runs.</summary>
    public bool IsJammed { get; set; }

    public bool IsBlocked => blockedShare > 0;

    /// <summary>Where the valve stands, or the share of the station's flow that its pumps deliver.</summary>
    public double Opening => IsBlocked ? position : tank.Openings[index];

    public double OutflowM3s => tank.OutflowM3sOf(index);

    /// <summary>What a meter's counter shows.</summary>
    public double CountedM3 => Math.Floor(passedM3 / CounterStepM3) * CounterStepM3;

    /// <summary>What it would pass now if it were fully open and clear.</summary>
    public double CapacityM3s => tank.CapacityM3sOf(index);

    /// <inheritdoc cref="OutletWear.ValveStrokes"/>
    public double ValveStrokes => wear.ValveStrokes;

    /// <inheritdoc cref="OutletWear.ValveMoves"/>
    public long ValveMoves => wear.ValveMoves;

    public long PumpStarts => Pumps.Sum(pump => pump.Starts);

    /// <summary>Counted from 1.</summary>
    public IEnumerable<int> RunningPumps => Enumerable.Range(1, Pumps.Length).Where(pump => Pumps[pump - 1].IsTurning);

    public void Drive(OutputPoint point, double command)
    {
        switch (point.Kind)
        {
            case Output.Valve:
                MoveTo(command);
                break;
            case Output.ValveOpen:
                isOpening = command > 0.5;
                break;
            case Output.ValveClose:
                isClosing = command > 0.5;
                break;
            case Output.PumpRun:
                Pumps[point.Pump].IsCalled = command > 0.5;
                break;
            case Output.PumpSpeed:
                Pumps[point.Pump].Speed = command;
                break;
            case Output.PumpReset when command > 0.5:
                Pumps[point.Pump].HasDriveFault = false;
                break;
        }
    }

    /// <summary>Lets the water follow the pumps, once all of a cycle's commands have been given.</summary>
    public void Pump(bool hasSupply)
    {
        if (Pumps.Length == 0 || !believed.Tank.Controlled)
            return;
        double share = 0;
        foreach (SimulatedPump pump in Pumps)
            share += pump.Run(hasSupply && !IsJammed);
        tank.Openings[index] = Math.Min(share / (believed.Settings.Pumps?.Stages.Count ?? 1), 1);
    }

    /// <summary>Moves a gate on relays, and the meter's counter.</summary>
    public void Advance(double stepS)
    {
        passedM3 += OutflowM3s * stepS;
        double stroke = stepS / (GateSlowness * believed.Settings.Valve.StrokeS);
        if (believed.Settings.Valve.IsOnRelays)
        {
            MoveTo(
                Math.Clamp(
                    Opening
                        + (
                            isOpening == isClosing ? 0
                            : isOpening ? stroke
                            : -stroke
                        ),
                    0,
                    1
                )
            );
        }
    }

    /// <param name="share">Of the flow. 0 clears the valve.</param>
    /// <param name="isLoose">True for rags that a wide opening washes through.</param>
    public void Block(double share, bool isLoose)
    {
        position = Opening;
        blockedShare = share;
        isBlockageLoose = isLoose;
        tank.Openings[index] = position * (1 - share);
    }

    /// <summary>As a watchdog or a stopped PLC does. A valve stays where it is.</summary>
    public void DropRelays()
    {
        isOpening = isClosing = false;
        foreach (SimulatedPump pump in Pumps)
        {
            pump.IsCalled = false;
            pump.Speed = 1;
        }
    }

    private static double ShareOf(SiteOutlet outlet, int pump) =>
        outlet.Settings.Pumps is { Sizes.Count: > 0 } station
            ? station.Sizes[pump] * station.Stages.Count / station.Sizes.Take(station.Stages.Count).Sum()
            : 1;

    private void MoveTo(double target)
    {
        if (IsJammed)
            return;
        wear.NoteMove(target - Opening);
        position = target;
        blockedShare = isBlockageLoose && target >= WashingOpening ? 0 : blockedShare;
        tank.Openings[index] = target * (1 - blockedShare);
    }
}
