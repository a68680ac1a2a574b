using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Plant;

/// <summary>The sensors and actuators of one simulated tank, speaking the raw units that its site file expects.</summary>
public sealed class SimulatedSite : IFieldPort
{
    private readonly SewerModel sewer;
    private readonly NodeState tank;
    private readonly NodeState? downstream;
    private readonly int gauge;
    private readonly Imperfections flaws;
    private readonly RandomSource random;
    private readonly SignalSettings[] signals;
    private readonly OutputSettings[] actuators;
    private readonly (bool IsOn, double Speed)[] pumps;
    private readonly SimulatedProbes probes;
    private readonly TreatmentPlant? plant;
    private int direction;

    internal SimulatedSite(Site site, Scenario scenario, SewerModel sewer, Downstream? beyond, long seed)
    {
        int index = scenario.Network.IndexOf(site.Id);
        (Site, this.sewer, flaws) = (site, sewer, scenario.Imperfections);
        (tank, downstream) = (sewer.Nodes[index], sewer.Nodes.ElementAtOrDefault(scenario.Network.DownstreamOf(index)));
        gauge = scenario.Network.Gauges.ToList().IndexOf(tank.Node.Gauge ?? "");
        random = new RandomSource(seed, $"sensors of {site.Id}");
        Faults = new SiteFaults(new RandomSource(seed, $"faults of {site.Id}"));
        (signals, actuators) = ([.. site.Control.Signals], [.. site.Control.Outputs]);
        pumps = [.. Enumerable.Repeat((false, 1.0), site.Control.Pumps?.Count ?? 0)];
        probes = new SimulatedProbes(
            sewer.Quality,
            beyond,
            index,
            scenario.System?.ReachOf.GetValueOrDefault(site.Id) ?? 0
        );
        plant = beyond?.Plant;
    }

    public Site Site { get; }

    public bool IsWriteFailing => false;

    /// <summary>The true filling degree, for display.</summary>
    public double Filling => tank.Node.Tank?.Storage.FillingAt(tank.LevelM) ?? 0;

    public double OverflowM3 => tank.OverflowM3;

    /// <summary>While true, the valve stays where it is, and no pump runs.</summary>
    public bool IsOutletJammed
    {
        get => Faults.IsOutletJammed;
        set => Faults.IsOutletJammed = value;
    }

    internal SiteFaults Faults { get; }

    internal double TrueLevelM => tank.LevelM;

    internal double? TrueDownstreamLevelM => downstream?.LevelM;

    /// <summary>What the outlet would pass now if it were fully open.</summary>
    internal double TrueCapacityM3s => tank.Node.Tank?.Outlet.CapacityM3sAt(tank.LevelM) ?? 0;

    /// <summary>The valve's whole way, in full strokes.</summary>
    internal double ValveStrokes { get; private set; }

    /// <summary>How often the valve set off, from rest or in the other direction.</summary>
    internal long ValveMoves { get; private set; }

    internal long PumpStarts { get; private set; }

    public void Capture(FieldInputs inputs, Moment now)
    {
        foreach (SignalSettings signal in signals)
        {
            if (signal.Point.IsContact)
            {
                inputs[signal.Point] = new RawInput(Reading.Of(IsOn(signal) != signal.Inverted));
                continue;
            }

            (double value, double ageS) = Faults.Read(signal.Point.Kind, Measure(signal.Point.Kind), now.MonotonicS);
            inputs[signal.Point] = new RawInput(Reading.Of(signal.Scaling.ToRaw(value)), ageS);
        }
    }

    /// <summary>Has a sensor repeat its last value as if it were new, or mends it.</summary>
    public void SetSensorFrozen(Input input, bool isFrozen) => Faults.Set(input, isFrozen ? SensorState.Frozen : null);

    public void Apply(FieldOutputs outputs)
    {
        foreach (OutputSettings actuator in actuators)
        {
            if (outputs[actuator.Point] is not { } raw)
                continue;
            if (actuator.Point.Kind == Output.OxygenSetPoint)
                plant?.OxygenSetPointGM3 = Math.Max(actuator.ToFraction(raw) * actuator.FullMgL, 0);
            else
                Drive(actuator.Point, Math.Clamp(actuator.ToFraction(raw), 0, 1));
        }

        if (Site.Control.Pumps is { } station && Site.Control.Tank.Controlled)
            tank.Opening = Math.Min(pumps.Sum(pump => pump.IsOn ? pump.Speed : 0) / station.Stages.Count, 1);
    }

    /// <param name="pump">Counted from 0.</param>
    internal bool IsPumpRunning(int pump) => pumps[pump].IsOn;

    internal void StopPumps()
    {
        Array.Fill(pumps, (false, 1.0));
        tank.Opening = pumps.Length > 0 && Site.Control.Tank.Controlled ? 0 : tank.Opening;
    }

    private double Measure(Input kind) =>
        kind switch
        {
            Input.Level or Input.SecondLevel => tank.LevelM + random.Noise(flaws.LevelNoiseM),
            Input.Outflow => tank.OutflowM3s * 1000 * (1 + random.Noise(flaws.FlowNoise)),
            Input.SewerFlow => tank.BypassedM3s * 1000 * (1 + random.Noise(flaws.FlowNoise)),
            Input.ValvePosition => tank.Opening,
            Input.DownstreamLevel => (downstream?.LevelM ?? 0) + random.Noise(flaws.LevelNoiseM),
            Input.RainTotal => gauge < 0 ? double.NaN : sewer.RainTotalMm(gauge),
            _ => probes.Measure(kind),
        };

    private bool IsOn(SignalSettings contact) =>
        contact.Point.Kind switch
        {
            Input.HighFloat => tank.LevelM > (contact.FloatLevelM ?? (0.9 * Site.Control.Tank.Storage.DepthM)),
            Input.LowFloat => tank.LevelM > (contact.FloatLevelM ?? Site.Control.Pumps?.DryRunLevelM ?? 0),
            Input.PumpRunning => pumps[contact.Point.Pump].IsOn,
            Input.PumpFault => Faults.TrippedPumps.Contains(contact.Point.Pump),
            Input.PumpAuto => true,
            _ => false,
        };

    private void Drive(OutputPoint point, double command)
    {
        switch (point.Kind)
        {
            case Output.Valve when !Faults.IsOutletJammed:
                int heading = Math.Sign(command - tank.Opening);
                ValveMoves += heading != 0 && heading != direction ? 1 : 0;
                ValveStrokes += Math.Abs(command - tank.Opening);
                (tank.Opening, direction) = (command, heading);
                break;
            case Output.PumpRun:
                command = Faults.IsOutletJammed || Faults.TrippedPumps.Contains(point.Pump) ? 0 : command;
                PumpStarts += command > 0.5 && !pumps[point.Pump].IsOn ? 1 : 0;
                pumps[point.Pump].IsOn = command > 0.5;
                break;
            case Output.PumpSpeed:
                pumps[point.Pump].Speed = command;
                break;
        }
    }
}
