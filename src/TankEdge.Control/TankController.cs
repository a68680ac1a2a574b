using TankEdge.Control.Actuators;
using TankEdge.Control.Commands;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.Control;

/// <summary>
/// One tank's judgement, as a state machine without I/O. A cycle is <see cref="Sense"/>, any number of
/// <see cref="Receive"/>, <see cref="Decide"/> and <see cref="Write"/>. The same calls give the same outputs.
/// </summary>
public sealed class TankController
{
    private readonly ControlSettings settings;
    private readonly OutputSettings[] wiredOutputs;
    private readonly Situation seen = new();
    private readonly Sensors sensors;
    private readonly FlowLoop loop;
    private readonly InterlockSet interlocks;
    private readonly IActuator actuator;
    private readonly IStrategy strategy;
    private readonly ReportLog reports;
    private readonly PlanHolder plans;
    private readonly OperatorGate gate;
    private readonly ManualHolder manual;
    private double lastMonotonicS = double.NaN;
    private bool hasNews;
    private bool heartbeat;
    private CommandEcho? manualEcho;

    /// <param name="boot">Differs with each start, so that commands for an earlier one are refused.</param>
    public TankController(ControlSettings settings, long boot)
    {
        this.settings = settings;
        wiredOutputs = [.. settings.Outputs];
        sensors = new Sensors(settings.Signals, settings.Tank);
        loop = new FlowLoop(settings.Tank, settings.FlowIntegralS);
        interlocks = new InterlockSet(settings.Interlocks, settings.Tank, loop);
        actuator = settings.Pumps is { } pumps ? new PumpStation(pumps) : new ValveDrive(settings.Valve, settings.SafeOpening);
        strategy = new SteadyStrategy(settings.Strategy == LocalStrategy.Static
            ? Wish.Opening(settings.Tank.StaticOpening, new Reason(ReasonCode.StaticOpening, settings.Tank.StaticOpening))
            : Wish.Outflow(settings.Tank.AutonomousCeilingM3s, new Reason(ReasonCode.ConstantFlow, settings.Tank.AutonomousCeilingM3s)));
        reports = new ReportLog(boot);
        plans = new PlanHolder(reports, settings.LeaseMaxS);
        gate = new OperatorGate(reports);
        manual = new ManualHolder(settings.ManualMaxS);
        Decision = new Decision(Mode.Safe, actuator.MakeSafe(), new Reason(ReasonCode.Starting));
    }

    public Decision Decision { get; private set; }

    /// <summary>True after a <see cref="Sense"/> whose report should be sent.</summary>
    public bool IsReportDue { get; private set; }

    public double UptimeS => seen.UptimeS;

    public Reading LevelM => seen.LevelM;

    public Reading OutflowM3s => seen.OutflowM3s;

    public void Sense(FieldInputs inputs, Moment now)
    {
        double stepS = now.MonotonicS - lastMonotonicS;
        lastMonotonicS = now.MonotonicS;
        seen.StepS = stepS > 0 ? Math.Min(stepS, 86400) : 0;
        seen.UptimeS += seen.StepS;
        seen.Utc = now.Utc;
        sensors.Read(inputs, seen);
        seen.Opening = actuator.Observe(seen);
        seen.OutflowM3s = loop.Update(seen);
        manual.Advance(seen.StepS);
        IsReportDue = hasNews || seen.UptimeS - reports.LatestAtS >= settings.ReportEveryS - (seen.StepS / 2);
        if (IsReportDue)
            reports.Add(seen.UptimeS);
        hasNews = false;
    }

    public void Receive(EdgeCommand command)
    {
        if (command is Plan plan)
        {
            plans.Receive(plan, seen.UptimeS);
        }
        else if (command is ManualCommand order && !gate.IsRepeat(order))
        {
            (Verdict verdict, string why) = gate.Admit(order, seen.UptimeS) is { } refusal ? (Verdict.Refused, refusal) : manual.Take(order);
            manualEcho = new CommandEcho(order.CoordinatorEpoch, order.Number, verdict, why);
        }
    }

    public Decision Decide()
    {
        Mode before = Decision.Mode;
        Allowed allowed = interlocks.Update(seen);
        if (seen.PanelManual.IsOn)
        {
            actuator.Release(seen);
            Decision = new Decision(Mode.Manual, seen.Opening, new Reason(ReasonCode.PanelManual));
        }
        else
        {
            Demand demand = Choose();
            Decision = settings.Tank.Controlled
                ? actuator.Drive(demand, allowed, seen)
                : new Decision(demand.Mode, settings.Tank.StaticOpening, new Reason(ReasonCode.FixedOutlet));
        }

        hasNews |= Decision.Mode != before;
        heartbeat = !heartbeat;
        return Decision;
    }

    /// <summary>Decides on the safe state at once, for a stop.</summary>
    public void MakeSafe() => Decision = new Decision(Mode.Safe, actuator.MakeSafe(), new Reason(ReasonCode.Stopping));

    public void Write(FieldOutputs outputs)
    {
        foreach (OutputSettings output in wiredOutputs)
        {
            double? command = output.Point.Kind == Output.Heartbeat ? (heartbeat ? 1 : 0) : actuator.CommandFor(output.Point);
            outputs[output.Point] = command is { } fraction ? output.ToRaw(fraction) : null;
        }
    }

    public TankReport Report(string tankId) => new()
    {
        TankId = tankId,
        Boot = reports.Boot,
        Number = reports.Latest,
        Utc = seen.Utc,
        UptimeS = seen.UptimeS,
        Mode = Decision.Mode,
        Reason = Decision.Reason.ToString(),
        LevelM = seen.LevelM,
        OutflowM3s = seen.OutflowM3s,
        Opening = Reading.Of(Decision.Opening),
        RainTotalMm = seen.RainMm.IsGood ? Reading.Of(sensors.RainTotalMm) : seen.RainMm,
        PlanEcho = AsFollowed(plans.Echo, Mode.Coordinated),
        ManualEcho = manual.IsHeld ? AsFollowed(manualEcho, Mode.Manual) : manualEcho,
    };

    private CommandEcho? AsFollowed(CommandEcho? echo, Mode mode) =>
        echo?.Verdict == Verdict.Accepted && (Decision.Mode != mode || Decision.Reason.IsInterlock)
            ? echo with { Verdict = Verdict.Limited, Why = Decision.Reason.ToString() }
            : echo;

    private Demand Choose()
    {
        if (manual.IsHeld)
            return For(Mode.Manual, manual.Wish);
        if (!seen.LevelM.TryGet(out double levelM))
            return new Demand(Mode.Safe, settings.SafeOpening, new Reason(ReasonCode.LevelUnusable, (double)seen.LevelM.Quality));
        return plans.IsHeld(seen.UptimeS)
            ? For(Mode.Coordinated, plans.WishAt(seen.UptimeS))
            : For(Mode.Autonomous, strategy.Decide(seen, levelM));
    }

    private Demand For(Mode mode, in Wish wish) => new(mode, loop.OpeningFor(wish, seen), wish.Reason, wish.OverridesStartLevels);
}
