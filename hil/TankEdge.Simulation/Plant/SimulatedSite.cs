using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Plant;

internal enum Supply
{
    Mains,
    Generator,
    None,
}

/// <summary>
/// The sensors and actuators of one simulated tank, speaking the raw units that its site file expects.
/// </summary>
public sealed class SimulatedSite : IFieldPort
{
    private readonly Sewer sewer;
    private readonly NodeState tank;
    private readonly NodeState? downstream;
    private readonly int gauge;
    private readonly Imperfections flaws;
    private readonly RandomSource random;
    private readonly SignalSettings[] signals;
    private readonly OutputSettings[] actuators;

    private readonly SimulatedProbes probes;
    private readonly TreatmentPlant? plant;
    private readonly bool countsTime;
    private double capturedAtS;

    internal SimulatedSite(Site site, Scenario scenario, Sewer sewer, Downstream? beyond, long seed)
    {
        int index = scenario.Network.IndexOf(site.Id);
        Site = site;
        this.sewer = sewer;
        flaws = scenario.Imperfections;
        tank = sewer.Nodes[index];
        downstream = sewer.Nodes.ElementAtOrDefault(scenario.Network.DownstreamOf(index));
        gauge = scenario.Network.Gauges.ToList().IndexOf(tank.Node.Gauge ?? "");
        random = new RandomSource(seed, $"sensors of {site.Id}");
        Faults = new SiteFaults(new RandomSource(seed, $"faults of {site.Id}"));
        signals = [.. site.Control.Signals];
        actuators = [.. site.Control.Outputs];
        Outlets = [.. site.Control.AllOutlets().Select(outlet => new SimulatedOutlet(outlet, tank))];
        OwnValues = [.. site.Control.OwnPoints.Select((_, own) => RestingValueOf(own))];
        probes = new SimulatedProbes(
            sewer.Quality,
            beyond,
            index,
            scenario.System?.ReachOf.GetValueOrDefault(site.Id) ?? 0
        );
        plant = beyond?.Plant;
        countsTime =
            site.Control.Has(Input.OutflowTotal) || Outlets.Any(outlet => outlet.Believed.Settings.Valve.IsOnRelays);
    }

    public Site Site { get; }

    public bool IsWriteFailing => false;

    /// <summary>The true filling degree, for display.</summary>
    public double Filling => tank.Node.Tank?.Storage.FillingAt(tank.LevelM) ?? 0;

    public double OverflowM3 => tank.OverflowM3;

    /// <summary>While true, the first outlet's valve stays where it is, or none of its pumps runs.</summary>
    public bool IsOutletJammed
    {
        get => Outlets[0].IsJammed;
        set => Outlets[0].IsJammed = value;
    }

    internal SiteFaults Faults { get; }

    internal Supply Supply { get; set; }

    internal bool IsPanelOnManual { get; set; }

    /// <summary>The river then reads above the weir. No water flows in.</summary>
    internal bool IsRiverHigh { get; set; }

    internal bool IsMixing { get; private set; }

    internal bool IsFlushing { get; private set; }

    internal bool IsSpilling => tank.LatestSpilledM3 > 0;

    internal double TrueLevelM => tank.LevelM;

    internal double? TrueDownstreamLevelM => downstream?.LevelM;

    internal SimulatedOutlet[] Outlets { get; }

    /// <summary>The site's own points, which no model stands behind. A contact is 0 or 1.</summary>
    internal double[] OwnValues { get; }

    public void Capture(FieldInputs inputs, Moment now)
    {
        for (int outlet = 0; countsTime && outlet < Outlets.Length; outlet++)
            Outlets[outlet].Advance(Math.Max(now.MonotonicS - capturedAtS, 0));
        capturedAtS = now.MonotonicS;
        foreach (SignalSettings signal in signals)
        {
            RawInput read = signal.Point.IsContact
                ? new RawInput(Reading.Of(IsOn(signal) != signal.Inverted))
                : Faults.Read(signal, Measure(signal.Point), now.MonotonicS);
            inputs[signal.Point] = Faults.ThroughPlc(signal.Point, read, now.MonotonicS);
        }
    }

    /// <summary>Has a sensor repeat its last value as if it were new, or mends it.</summary>
    public void SetSensorFrozen(Input input, bool isFrozen) =>
        Faults.Set(new InputPoint(input), isFrozen ? SensorState.Frozen : null);

    /// <summary>Has the level sensor saturate at 80 % of the depth, or mends it.</summary>
    public void SetLevelSaturated(bool isSaturated) =>
        Faults.Set(
            new InputPoint(Input.Level),
            isSaturated ? SensorState.Saturated : null,
            0.8 * Site.Control.Tank.Storage.DepthM
        );

    /// <summary>Puts rags into the first outlet's first pump, or loose ones into its valve; or clears them.</summary>
    public void SetOutletRagged(bool isRagged)
    {
        if (Outlets[0].Pumps is [var first, ..])
            first.IsRagged = isRagged;
        else
            Outlets[0].Block(isRagged ? 0.9 : 0, isLoose: true);
    }

    /// <inheritdoc cref="SiteFaults.IsPlcStopped"/>
    public void SetPlcStopped(bool isStopped) => Faults.IsPlcStopped = isStopped;

    /// <summary>Takes the pumps' supply away, or gives it back.</summary>
    public void SetMainsCut(bool isCut) => Supply = isCut ? Supply.None : Supply.Mains;

    public void Apply(FieldOutputs outputs)
    {
        if (Faults.IsPlcStopped)
        {
            DropRelays();
            return;
        }

        foreach (OutputSettings actuator in actuators)
        {
            if (outputs[actuator.Point] is not { } raw)
                continue;
            double fraction = (raw - actuator.RawAtZero) / (actuator.RawAtFull - actuator.RawAtZero);
            if (actuator.Point.Kind == Output.OxygenSetPoint)
                plant?.OxygenSetPointGM3 = Math.Max(fraction * actuator.FullMgL, 0);
            else if (actuator.Point.Kind == Output.Mixer)
                IsMixing = fraction > 0.5;
            else if (actuator.Point.Kind == Output.FlushingGate)
                IsFlushing = fraction > 0.5;
            else
                OutletOf(actuator.Point.Owner).Drive(actuator.Point, Math.Clamp(fraction, 0, 1));
        }

        foreach (SimulatedOutlet outlet in Outlets)
            outlet.Pump(Supply != Supply.None);
    }

    /// <summary>As a watchdog or a stopped PLC does. A valve stays where it is.</summary>
    internal void DropRelays()
    {
        IsMixing = IsFlushing = false;
        foreach (SimulatedOutlet outlet in Outlets)
        {
            outlet.DropRelays();
            outlet.Pump(Supply != Supply.None);
        }
    }

    /// <param name="owner">Null for a tank's only outlet.</param>
    internal SimulatedOutlet OutletOf(PointOwner? owner) => Outlets[owner?.Index ?? 0];

    /// <summary>What one of the site's own points reads until a script sets it: a value that raises no alarm.</summary>
    internal double RestingValueOf(int own)
    {
        OwnPointSettings point = Site.Control.OwnPoints[own];
        if (point.Point.IsContact)
            return point.Below is null ? 0 : 1;

        SignalSettings signal = signals.First(one => one.Point.IsOwn && one.Point.Owner?.Index == own);
        (double At4mA, double At20mA)? loop = signal.Scaling.Loop;
        double? low = (
            (double?[])
                [point.Below + point.DeadBand, signal.Min, loop?.At4mA < loop?.At20mA ? loop?.At4mA : loop?.At20mA]
        ).Max();
        double? high = (
            (double?[])
                [point.Above - point.DeadBand, signal.Max, loop?.At4mA < loop?.At20mA ? loop?.At20mA : loop?.At4mA]
        ).Min();
        return !(low > 0 || high < 0) ? 0 : ((low + high) / 2) ?? (low + 1) ?? (high - 1) ?? 0;
    }

    private double Measure(InputPoint point) =>
        point.Kind switch
        {
            Input.Level or Input.SecondLevel => tank.LevelM + random.Noise(flaws.LevelNoiseM),
            Input.Outflow => (point.Owner is null ? tank.OutflowM3s : OutletOf(point.Owner).OutflowM3s)
                * 1000
                * (1 + random.Noise(flaws.FlowNoise)),
            Input.SewerFlow => tank.BypassedM3s * 1000 * (1 + random.Noise(flaws.FlowNoise)),
            Input.ValvePosition => OutletOf(point.Owner).Opening,
            Input.OutflowTotal => OutletOf(point.Owner).CountedM3,
            Input.RiverLevel => Site.Control.Tank.Storage.DepthM + (IsRiverHigh ? 0.5 : -1),
            Input.OwnValue => OwnValues[point.Owner?.Index ?? 0],
            Input.DownstreamLevel => (downstream?.LevelM ?? 0) + random.Noise(flaws.LevelNoiseM),
            Input.RainTotal => gauge < 0 ? double.NaN : sewer.RainTotalMm(gauge),
            _ => probes.Measure(point.Kind),
        };

    private bool IsOn(SignalSettings contact) =>
        contact.Point.Kind switch
        {
            Input.HighFloat => tank.LevelM > (contact.FloatLevelM ?? (0.9 * Site.Control.Tank.Storage.DepthM)),
            Input.LowFloat => tank.LevelM
                > (contact.FloatLevelM ?? Outlets.Min(outlet => outlet.Believed.Settings.Pumps?.DryRunLevelM) ?? 0),
            Input.PumpRunning => OutletOf(contact.Point.Owner).Pumps[contact.Point.Pump].IsTurning,
            Input.PumpFault => OutletOf(contact.Point.Owner).Pumps[contact.Point.Pump].ShowsFault,
            Input.OpenLimit => OutletOf(contact.Point.Owner).Opening > 0.99,
            Input.ClosedLimit => OutletOf(contact.Point.Owner).Opening < 0.01,
            Input.MainsFailure => Supply != Supply.Mains,
            Input.GeneratorRunning => Supply == Supply.Generator,
            Input.PanelManual => IsPanelOnManual,
            Input.OwnContact => OwnValues[contact.Point.Owner?.Index ?? 0] != 0,
            Input.PumpAuto => true,
            _ => false,
        };
}
