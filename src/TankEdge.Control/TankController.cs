using TankEdge.Control.Actuators;
using TankEdge.Control.Aeration;
using TankEdge.Control.Alarms;
using TankEdge.Control.Cleaning;
using TankEdge.Control.Commands;
using TankEdge.Control.Decisions;
using TankEdge.Control.Diagnosis;
using TankEdge.Control.Estimation;
using TankEdge.Control.Outlets;
using TankEdge.Control.Permits;
using TankEdge.Control.Signals;
using TankEdge.Control.Spills;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Core.Time;

namespace TankEdge.Control;

/// <summary>
/// One tank's judgement, as a state machine without I/O. A cycle is <see cref="Sense"/>, any number of
/// <see cref="Receive"/>, <see cref="Decide"/> and <see cref="Write"/>. The same calls give the same outputs.
/// </summary>
public sealed partial class TankController
{
    private const double StepMaxS = 86400;
    private const double ClockJumpMinS = 120;

    private readonly ControlSettings settings;
    private readonly OutputSettings[] wiredOutputs;
    private readonly Situation seen;
    private readonly Sensors sensors;
    private readonly Estimates estimates;
    private readonly SpillMonitor spills;
    private readonly ReportLog reports;
    private readonly CommandDesk desk;
    private readonly LocalControl local;
    private readonly OutletSet outlets;
    private readonly TankConditions conditions;
    private readonly SiteAlarms alarms;
    private readonly TankDiagnosis diagnosis;
    private readonly PermitKeeper? permit;
    private readonly OxygenSetPoint? oxygen;
    private readonly TankCleaning? cleaning;
    private double lastMonotonicS = double.NaN;
    private bool hasNews;
    private bool heartbeat;

    /// <param name="boot">Differs with each start, so that commands for an earlier one are refused.</param>
    /// <exception cref="InputException">
    /// The strategy does not fit the site: see <see cref="ControlSettings.Check"/>.
    /// </exception>
    public TankController(ControlSettings settings, long boot)
        : this(settings, boot, null) { }

    internal TankController(ControlSettings settings, long boot, IStrategy? strategy)
    {
        this.settings = settings;
        wiredOutputs = [.. settings.Outputs];
        tankKeys = TankKeys.Of(settings.Tank);
        IReadOnlyList<SiteOutlet> driven = settings.AllOutlets();
        seen = new Situation(driven.Count, settings.OwnPoints.Count);
        sensors = new Sensors(settings, driven);
        estimates = new Estimates(settings);
        spills = new SpillMonitor(settings.Tank);
        reports = new ReportLog(boot);
        alarms = new SiteAlarms(settings, NoteAlarm);

        ProblemList problems = new();
        local = new LocalControl(settings, strategy ?? LocalControl.Build(settings, estimates, problems));
        problems.ThrowIfErrors();

        OutletControl[] controls =
        [
            .. driven.Select(outlet => new OutletControl(
                outlet,
                settings,
                seen,
                alarms.AddOutlet(outlet.Owner),
                reports
            )),
        ];
        outlets = new OutletSet(settings.Tank, controls, seen);
        permit = settings.Tank.Permit is { } demands ? new PermitKeeper(settings.Tank, demands, driven, seen) : null;
        conditions = new TankConditions(settings, seen, alarms);
        diagnosis = new TankDiagnosis(settings, seen, controls, alarms.Tank);
        predictor = new TankPredictor(settings, estimates.Inflow, outlets);
        desk = new CommandDesk(settings, controls, alarms, reports);
        cleaning = settings is { Mixer: null, FlushingGate: null }
            ? null
            : new TankCleaning(settings.Mixer, settings.FlushingGate);
        oxygen = (settings.Aeration, desk.OxygenPlans) is ({ } aeration, { } plans)
            ? new OxygenSetPoint(aeration, plans)
            : null;
    }

    /// <summary>For a tank with several outlets, of all together, as in <see cref="TankReport.Outlets"/>.</summary>
    public Decision Decision => outlets.Decision;

    /// <summary>Decided with <see cref="Decision"/>. Null at a site without aeration.</summary>
    public double? OxygenSetPointMgL => oxygen?.ValueMgL;

    /// <summary>True after a <see cref="Sense"/> whose report should be sent.</summary>
    public bool IsReportDue { get; private set; }

    /// <param name="outlet">Its index in <see cref="ControlSettings.AllOutlets"/>.</param>
    public Decision DecisionOf(int outlet) => outlets.All[outlet].Decision;

    /// <summary>Reads, validates and estimates. A clock that stands still or runs backward lets no time pass.</summary>
    /// <param name="recordedReport">In a replay, whether a report was made, so that recorded plans find theirs.</param>
    public void Sense(FieldInputs inputs, Moment now, bool? recordedReport = null)
    {
        double stepS = now.MonotonicS - lastMonotonicS;
        lastMonotonicS = now.MonotonicS;
        seen.StepS = stepS > 0 ? Math.Min(stepS, StepMaxS) : 0;
        seen.UptimeS += seen.StepS;
        double jumpS = (now.Utc - seen.Utc).TotalSeconds - seen.StepS;
        if (Math.Abs(jumpS) > ClockJumpMinS && Moment.IsSet(now.Utc) && Moment.IsSet(seen.Utc))
            spills.NoteClockJump(jumpS);
        seen.Utc = now.Utc;

        sensors.Read(inputs, seen);
        seen.IsLevelOrMeterSuspected = diagnosis.SuspectsLevelOrMeter;
        seen.IsLevelNoisy = alarms.Tank.IsAbnormal(AlarmKind.LevelNoisy);
        outlets.Observe();
        estimates.Update(seen);
        diagnosis.Update(inputs, estimates.Inflow.RunoffM3s);
        local.Observe(seen);
        if (spills.Update(seen.LevelM, estimates.Inflow.OverflowM3s, seen.StepS, seen.RiverLevelM) is { } spill)
            NoteSpill(spill);

        IsReportDue = recordedReport
            ?? (hasNews || seen.UptimeS - reports.LatestAtS >= settings.ReportEveryS - (seen.StepS / 2));
        if (IsReportDue)
            reports.Add(seen.UptimeS);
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
        seen.IsWriteFailing = hostTrouble.Has(AlarmKind.OutputsFailing);
        PermitFloor floor = permit?.Update(
            estimates.Inflow.InflowM3s.OrNull(),
            outlets.CapacityFactor,
            spills.IsSpilling
        )
            ?? default;
        hasNews |= outlets.Decide(local, floor);
        if (oxygen?.Update(seen.UptimeS) is { } change)
            NoteChange("aeration", change);
        if (cleaning?.Update(seen) is { } flush)
            NoteChange("cleaning", flush);

        alarms.Tank.Set(AlarmKind.Overflow, spills.IsSpilling);
        alarms.Tank.Set(AlarmKind.StrategyFailed, local.Failure is not null);
        alarms.Tank.Set(AlarmKind.MainsFailure, seen.MainsFailure.IsOn);
        alarms.Tank.Set(AlarmKind.RiverAboveWeir, seen.RiverLevelM.OrNull() > settings.Tank.Storage.DepthM);
        alarms.Tank.Set(
            AlarmKind.PermitBroken,
            permit is not null && (permit.IsBroken ?? alarms.Tank.IsAbnormal(AlarmKind.PermitBroken))
        );
        conditions.Find(outlets.IsLevelDisputed);
        alarms.Update(hostTrouble, seen.StepS);

        // While the edge cannot control, the heartbeat rests at off, so that the hardware behind it takes over.
        bool lacksLevel = alarms.Tank.IsAbnormal(AlarmKind.LevelUnusable) || seen.IsLevelHeld;
        bool isBlind = lacksLevel && outlets.IsBlind;
        heartbeat = !heartbeat && !isBlind && !alarms.Tank.IsAbnormal(AlarmKind.OutputsFailing);
        return Decision;
    }

    /// <summary>Decides on the safe state at once, for a stop.</summary>
    public void MakeSafe()
    {
        oxygen?.MakeSafe();
        cleaning?.MakeSafe();
        foreach (OutletControl outlet in outlets.All)
            outlet.MakeSafe(ReasonCode.Stopping);
    }

    /// <summary>
    /// The outputs for a start or a stop. They depend on the settings and the panel's switch alone, so no fault in the
    /// controller's state touches them.
    /// </summary>
    public FieldOutputs SafeOutputs()
    {
        TankController fresh = new(settings, boot: 0);
        fresh.sensors.Panel.CopyFrom(sensors.Panel);
        FieldOutputs safe = new();
        fresh.Write(safe);
        return safe;
    }

    /// <summary>
    /// Scales the decision for the devices. In shadow mode every output is left unwritten, and so is a valve's opening
    /// unless the panel's switch is on automatic.
    /// </summary>
    public void Write(FieldOutputs outputs)
    {
        foreach (OutputSettings output in wiredOutputs)
        {
            OutputPoint point = output.Point;
            IActuator actuator = outlets.All[point.Owner?.Index ?? 0].Actuator;
            double? command = point.Kind switch
            {
                Output.Heartbeat => heartbeat ? 1 : 0,
                Output.OxygenSetPoint => OxygenSetPointMgL / output.FullMgL,
                Output.Mixer => cleaning?.IsMixing == true ? 1 : 0,
                Output.FlushingGate => cleaning?.IsFlushing == true ? 1 : 0,
                Output.Valve when !sensors.Panel.AllowsMoving => null,
                Output.ValveOpen or Output.ValveClose when !sensors.Panel.AllowsMoving => 0,
                _ => actuator.CommandFor(point),
            };
            outputs[point] = command is { } fraction && !settings.Shadow ? output.ToRaw(fraction) : null;
            outputs.SetDoubted(
                point,
                point.Kind is Output.Valve or Output.PumpRun or Output.PumpSpeed && actuator.Doubts(point)
            );
        }
    }
}
