using TankEdge.Control;
using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Core.Time;

namespace TankEdge.Tests.Control;

/// <summary>One controller on virtual time, with inputs that a test sets and that stay as they are set.</summary>
internal sealed class ControllerRig(ControlSettings settings, double cycleS = 1)
{
    public const long Boot = 7;

    private long commands;

    /// <summary>
    /// 400 m³ in 4 m, passing 100 L/s when full and open. The fixed opening of 0.3 makes the ceiling 30 L/s.
    /// </summary>
    public static ControlSettings Basin { get; } =
        new()
        {
            TankId = "T",
            Tank = new Tank(StorageCurve.Prismatic(4, 400), Outlet.Orifice(0.1, 4)) { StaticOpening = 0.3 },
            Signals = [Signal(Input.Level)],
            Outputs = [new OutputSettings(new OutputPoint(Output.Valve))],
        };

    public TankController Controller { get; set; } = new(settings, Boot);

    public FieldInputs Inputs { get; } = new();

    public FieldOutputs Outputs { get; } = new();

    public Moment Now { get; set; } = new(0, new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc));

    public AlarmSet HostTrouble { get; set; }

    public Decision Decision => Controller.Decision;

    public TankReport Report => Controller.Report();

    /// <summary>An input that is believed however fast it moves, and is not filtered.</summary>
    public static SignalSettings Signal(Input kind, int pump = 0) =>
        new(new InputPoint(kind, pump))
        {
            FilterS = 0,
            RateMaxPerS = 1e9,
            FrozenAfterS = 0,
        };

    public static ControlSettings With(ControlSettings settings, params Input[] inputs) =>
        settings with
        {
            Signals = [.. settings.Signals, .. inputs.Select(kind => Signal(kind))],
        };

    public ControllerRig Set(Input kind, double value, int pump = 0, double ageS = 0)
    {
        Inputs[new InputPoint(kind, pump)] = new RawInput(Reading.Of(value), ageS);
        return this;
    }

    public ControllerRig Level(double levelM) => Set(Input.Level, levelM);

    public ControllerRig Cycle()
    {
        Controller.Sense(Inputs, Now);
        Controller.Decide(HostTrouble);
        Controller.Write(Outputs);
        Now = Now.After(cycleS);
        return this;
    }

    public ControllerRig For(double seconds, Action<ControllerRig>? afterEach = null)
    {
        for (int cycle = 0; cycle < Math.Round(seconds / cycleS); cycle++)
        {
            Cycle();
            afterEach?.Invoke(this);
        }

        return this;
    }

    /// <summary>A plan that answers the latest report, with steps of five minutes and a lease of fifteen.</summary>
    public Plan PlanFor(SetPointKind kind, params double[] setPoints) =>
        new()
        {
            CoordinatorEpoch = 5,
            Number = ++commands,
            EdgeBoot = Report.Boot,
            AnswersReport = Report.Number,
            Kind = kind,
            LeaseS = 900,
            StepS = 300,
            SetPoints = setPoints,
        };

    public ManualCommand Manual(double opening, double durationS) =>
        new()
        {
            CoordinatorEpoch = 5,
            Number = ++commands,
            EdgeBoot = Report.Boot,
            AnswersReport = Report.Number,
            Operator = "night shift",
            DurationS = durationS,
            Value = opening,
        };

    public ControllerRig Tell(EdgeCommand command)
    {
        Controller.Receive(command);
        return this;
    }

    public ControllerRig Expect(Mode mode, double opening, ReasonCode? reason = null)
    {
        Assert.Equal((mode, reason ?? Decision.Reason.Code), (Decision.Mode, Decision.Reason.Code));
        Assert.Equal(opening, Decision.Opening, 1e-9);
        return this;
    }
}
