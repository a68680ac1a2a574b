using TankEdge.Control.Actuators;
using TankEdge.Control.Aeration;
using TankEdge.Control.Alarms;
using TankEdge.Control.Commands;
using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Control.Spills;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;

namespace TankEdge.Control;

/// <summary>
/// One tank's judgement, as a state machine without I/O. A cycle is <see cref="Sense"/>, any number of
/// <see cref="Receive"/>, <see cref="Decide"/> and <see cref="Write"/>. The same calls give the same outputs.
/// </summary>
public sealed partial class TankController
{
    private const double StepMaxS = 86400;

    private readonly ControlSettings settings;
    private readonly OutputSettings[] wiredOutputs;
    private readonly Situation seen = new();
    private readonly Sensors sensors;
    private readonly FlowLoop loop;
    private readonly Estimates estimates;
    private readonly SpillMonitor spills;
    private readonly CommandDesk desk;
    private readonly LocalControl local;
    private readonly InterlockSet interlocks;
    private readonly IActuator actuator;
    private readonly AlarmConditions conditions;
    private readonly AlarmPanel alarms;
    private readonly OxygenSetPoint? oxygen;
    private double lastMonotonicS = double.NaN;
    private Wish wish;
    private bool hasNews;
    private bool heartbeat;

    /// <param name="boot">Differs with each start, so that commands for an earlier one are refused.</param>
    /// <exception cref="InputException">The strategy does not fit the site: see <see cref="ControlSettings.Check"/>.</exception>
    public TankController(ControlSettings settings, long boot)
        : this(settings, boot, null) { }

    internal TankController(ControlSettings settings, long boot, IStrategy? strategy)
    {
        (this.settings, wiredOutputs) = (settings, [.. settings.Outputs]);
        sensors = new Sensors(settings.Signals, settings.Tank);
        loop = new FlowLoop(settings.Tank, settings.FlowIntegralS);
        estimates = new Estimates(settings);
        predictor = new TankPredictor(settings, estimates.Inflow);
        spills = new SpillMonitor(settings.Tank);
        ProblemList problems = new();
        local = new LocalControl(settings, strategy ?? LocalControl.Build(settings, estimates, problems), loop);
        problems.ThrowIfErrors();
        interlocks = new InterlockSet(settings.Interlocks, settings.Tank, loop, settings.LeastFlowM3s);
        actuator = settings.Pumps is { } pumps
            ? new PumpStation(pumps, settings.Shadow)
            : new ValveDrive(settings.Valve, settings.SafeOpening);
        conditions = new AlarmConditions(settings, seen, actuator, loop);
        alarms = new AlarmPanel(settings.Alarms, NoteAlarm);
        desk = new CommandDesk(settings, alarms, boot);
        oxygen = (settings.Aeration, desk.OxygenPlans) is ({ } aeration, { } plans)
            ? new OxygenSetPoint(aeration, plans)
            : null;
        Decision = new Decision(Mode.Safe, actuator.MakeSafe(), new Reason(ReasonCode.Starting));
    }

    public Decision Decision { get; private set; }

    /// <summary>Decided with <see cref="Decision"/>. Null at a site without aeration.</summary>
    public double? OxygenSetPointMgL => oxygen?.ValueMgL;

    /// <summary>True after a <see cref="Sense"/> whose report should be sent.</summary>
    public bool IsReportDue { get; private set; }

    /// <summary>Reads, validates and estimates. A clock that stands still or runs backward lets no time pass.</summary>
    /// <param name="recordedReport">In a replay, whether a report was made, so that recorded plans find theirs.</param>
    public void Sense(FieldInputs inputs, Moment now, bool? recordedReport = null)
    {
        double stepS = now.MonotonicS - lastMonotonicS;
        lastMonotonicS = now.MonotonicS;
        seen.StepS = stepS > 0 ? Math.Min(stepS, StepMaxS) : 0;
        (seen.UptimeS, seen.Utc) = (seen.UptimeS + seen.StepS, now.Utc);
        sensors.Read(inputs, seen);
        double opening = actuator.Observe(seen);
        seen.Opening =
            IsDriving || seen.ValvePosition.IsGood || settings.Pumps is not null
                ? opening
                : settings.Tank.StaticOpening;
        seen.OutflowM3s = loop.Update(seen);
        estimates.Update(seen);
        local.Observe(seen);
        if (spills.Update(seen.LevelM, estimates.Inflow.OverflowM3s, seen.StepS) is { } spill)
            NoteSpill(spill);
        desk.Manual.Advance(seen.StepS);
        IsReportDue = recordedReport
            ?? (hasNews || seen.UptimeS - desk.Reports.LatestAtS >= settings.ReportEveryS - (seen.StepS / 2));
        if (IsReportDue)
            desk.Reports.Add(seen.UptimeS);
        hasNews = false;
    }

    public void Receive(EdgeCommand command)
    {
        if (desk.Receive(command, seen.UptimeS) is var (name, verdict, text))
            NoteOperator(name, verdict, text);
    }

    /// <param name="hostTrouble">Alarm conditions that only the host can know of, such as a failing disk.</param>
    public Decision Decide(AlarmSet hostTrouble = default)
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
            Mode mode = ChooseMode();
            Decision = settings.Tank.Controlled
                ? actuator.Drive(
                    new Demand(mode, loop.OpeningFor(wish, seen), wish.Reason, wish.OverridesStartLevels),
                    allowed,
                    seen
                )
                : new Decision(
                    mode,
                    settings.Tank.StaticOpening,
                    mode == Mode.Safe ? wish.Reason : new Reason(ReasonCode.FixedOutlet)
                );
        }

        if (oxygen?.Update(seen.UptimeS) is { } change)
            NoteAeration(change);
        AlarmSet known = hostTrouble
            .With(AlarmKind.Overflow, spills.IsSpilling)
            .With(AlarmKind.StrategyFailed, local.Failure is not null);
        alarms.Update(conditions.Find(known, alarms.Abnormal), conditions.Suppressed, seen.StepS);
        hasNews |= Decision.Mode != before;

        // While a command cannot reach its actuator, the hardware behind the heartbeat should take over.
        heartbeat ^= !alarms.Abnormal.Has(AlarmKind.OutputsFailing);
        return Decision;
    }

    /// <summary>Decides on the safe state at once, for a stop.</summary>
    public void MakeSafe()
    {
        oxygen?.MakeSafe();
        Decision = new Decision(Mode.Safe, actuator.MakeSafe(), new Reason(ReasonCode.Stopping));
    }

    /// <summary>Scales the decision for the devices. In shadow mode every output is left unwritten.</summary>
    public void Write(FieldOutputs outputs)
    {
        foreach (OutputSettings output in wiredOutputs)
        {
            double? command = output.Point.Kind switch
            {
                Output.Heartbeat => heartbeat ? 1 : 0,
                Output.OxygenSetPoint => OxygenSetPointMgL / output.FullMgL,
                _ => actuator.CommandFor(output.Point),
            };
            outputs[output.Point] = command is { } fraction && !settings.Shadow ? output.ToRaw(fraction) : null;
        }
    }

    private bool IsDriving => settings.Tank.Controlled && !settings.Shadow;

    /// <summary>The one place that chooses the mode. It leaves the wish of the mode's owner in <see cref="wish"/>.</summary>
    private Mode ChooseMode()
    {
        if (desk.Manual.IsHeld)
            return Choose(Mode.Manual, desk.Manual.Wish);
        if (!seen.LevelM.TryGet(out double levelM))
        {
            return Choose(
                Mode.Safe,
                Wish.Opening(settings.SafeOpening, new Reason(ReasonCode.LevelUnusable, (double)seen.LevelM.Quality))
            );
        }

        if (desk.Plans.IsHeld(seen.UptimeS))
            return Choose(Mode.Coordinated, desk.Plans.WishAt(seen.UptimeS));
        return local.TryDecide(seen, levelM, ref wish)
            ? Mode.Autonomous
            : Choose(
                Mode.Safe,
                Wish.Opening(settings.SafeOpening, new Reason(ReasonCode.StrategyFailed, 0, local.Failure ?? ""))
            );
    }

    private Mode Choose(Mode mode, in Wish wanted)
    {
        wish = wanted;
        return mode;
    }
}
