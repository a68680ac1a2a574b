using TankEdge.Control;
using TankEdge.Control.Estimation;
using TankEdge.Control.Outlets;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Process;

namespace TankEdge.Tests.Control.Diagnosis;

/// <summary>
/// A controller on a tank with water in it. The true tank is a fifth larger than the controller believes, its outlets
/// are a fifth smaller, and the level is read in steps.
/// </summary>
internal sealed class WaterRig
{
    public const double HourS = 3600;
    public const double FloatLevelM = 2;

    private const double VolumeError = 1.2;
    private const double OutletError = 0.8;

    private static readonly RunoffSurface Catchment = new(30_000, 300, 0.01, 0.015);

    private readonly ControlSettings settings;
    private readonly IReadOnlyList<SiteOutlet> outlets;
    private readonly double cycleS;
    private readonly Tank truth;
    private readonly ControllerRig rig;
    private readonly RandomSource random = new(1, "water");
    private readonly double[] openings;
    private double volumeM3;
    private double wetM;
    private double gaugeMm;
    private double readM;
    private double passedM3s;

    public WaterRig(ControlSettings settings, double cycleS = 60)
    {
        this.settings = settings;
        this.cycleS = cycleS;
        outlets = settings.AllOutlets();
        openings = new double[outlets.Count];
        truth = settings.Tank with
        {
            Storage = StorageCurve.Prismatic(4, settings.Tank.Storage.CapacityM3 * VolumeError),
            Outlet = settings.Tank.Outlet.Scaled(OutletError),
        };
        rig = new ControllerRig(settings, cycleS);
        Listen();
    }

    /// <summary>400 m³ in 4 m, behind a valve whose ceiling is 30 L/s.</summary>
    public static ControlSettings Basin { get; } = ControllerRig.Basin with { Signals = [Signal(Input.Level)] };

    /// <summary>80 m³ in 4 m, with one pump of 40 L/s.</summary>
    public static ControlSettings Well { get; } =
        Basin with
        {
            Tank = new Tank(StorageCurve.Prismatic(4, 80), Outlet.Pumps(0.04)),
            Pumps = new PumpSettings
            {
                Count = 1,
                Stages = [new PumpStage(1.2, 0.5)],
                DryRunLevelM = 0.3,
            },
            Outputs = [new OutputSettings(new OutputPoint(Output.PumpRun))],
        };

    /// <summary>The basin beside a sewer that carries 20 L/s past it, and has a meter.</summary>
    public static ControlSettings OffLine { get; } =
        Basin with
        {
            Tank = Basin.Tank with { BypassM3s = 0.02 },
            Signals = [Signal(Input.Level), Signal(Input.SewerFlow)],
        };

    public TankController Controller => rig.Controller;

    public double SewageM3s { get; set; } = 0.005;

    public double RainMmPerHour { get; set; }

    public double NoiseM { get; set; } = 0.003;

    public double ResolutionM { get; set; } = 0.001;

    public double LevelDriftMPerHour { get; set; }

    public double MeterDriftM3sPerHour { get; set; }

    public bool IsLevelHeld { get; set; }

    public bool IsGaugeDead { get; set; }

    public bool IsBlocked { get; set; }

    public double LevelErrorM { get; private set; }

    public double MeterErrorM3s { get; private set; }

    public double LevelM => truth.Storage.LevelMAt(volumeM3);

    /// <summary>The names of the alarms that have asked for an acknowledgement, in their order.</summary>
    public List<string> Raised { get; } = [];

    public static ControlSettings Metered(ControlSettings site) =>
        site with
        {
            Signals = [.. site.Signals, Signal(Input.Outflow)],
        };

    /// <summary>With a rain gauge, and a catchment of 3 ha.</summary>
    public static ControlSettings Gauged(ControlSettings site) =>
        site with
        {
            Signals = [.. site.Signals, Signal(Input.RainTotal)],
            Estimation = new EstimationSettings { Areas = [new DrainedArea(Catchment)] },
        };

    public AlarmState StateOf(AlarmKind kind) => rig.Report.Alarms.FirstOrDefault(alarm => alarm.Kind == kind).State;

    public WaterRig For(double seconds)
    {
        for (int cycle = 0; cycle < Math.Round(seconds / cycleS); cycle++)
        {
            Measure();
            rig.Cycle();
            Flow();
        }

        return this;
    }

    public WaterRig Rain(double mmPerHour, double hours)
    {
        RainMmPerHour = mmPerHour;
        For(hours * HourS);
        RainMmPerHour = 0;
        return this;
    }

    /// <summary>Runs until the alarm is raised, and fails if that takes longer than allowed.</summary>
    public WaterRig Until(string alarm, double withinS)
    {
        for (double waitedS = 0; waitedS < withinS && !Raised.Contains(alarm); waitedS += 60)
            For(60);
        Assert.Contains(alarm, Raised);
        return this;
    }

    /// <summary>Replaces the controller by a new one, which <paramref name="load"/> fills from the old one.</summary>
    public WaterRig Replace(Action<TankController, TankController, DateTime> load)
    {
        TankController next = new(settings, ControllerRig.Boot);
        load(rig.Controller, next, rig.Now.Utc);
        rig.Controller = next;
        Listen();
        return this;
    }

    private static SignalSettings Signal(Input kind) => new(new InputPoint(kind));

    private void Listen() =>
        rig.Controller.Happened += record =>
        {
            if (record is { Kind: RecordKind.Alarm, State: "unacknowledged", Subject: { } name })
                Raised.Add(name);
        };

    private double Opening() => IsBlocked ? 0 : truth.Outlet.OpeningOf(openings, LevelM);

    private void Measure()
    {
        LevelErrorM += LevelDriftMPerHour * cycleS / HourS;
        MeterErrorM3s += MeterDriftM3sPerHour * cycleS / HourS;
        if (!IsLevelHeld)
            readM = Math.Round((LevelM + LevelErrorM + random.Noise(NoiseM)) / ResolutionM) * ResolutionM;
        double outflowM3s = Opening() * truth.Outlet.CapacityM3sAt(LevelM) * (1 + random.Noise(0.01));
        rig.Level(readM);
        rig.Set(Input.Outflow, (outflowM3s + MeterErrorM3s) * 1000);
        rig.Set(Input.SewerFlow, passedM3s * 1000);
        rig.Set(Input.HighFloat, LevelM > FloatLevelM ? 1 : 0);
        rig.Set(Input.RainTotal, Math.Floor(gaugeMm * 10) / 10);
    }

    private void Flow()
    {
        for (int index = 0; index < outlets.Count; index++)
            openings[index] = rig.Controller.DecisionOf(index).Opening;
        double rainMm = RainMmPerHour * cycleS / HourS;
        gaugeMm += IsGaugeDead ? 0 : rainMm;
        double inflowM3s = SewageM3s + (Catchment.Step(ref wetM, rainMm, cycleS) / cycleS);
        passedM3s = Math.Min(inflowM3s, truth.BypassM3s ?? 0);
        volumeM3 = truth.Step(volumeM3, inflowM3s - passedM3s, Opening(), cycleS).VolumeM3;
    }
}
