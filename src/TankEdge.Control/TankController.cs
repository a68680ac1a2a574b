using TankEdge.Control.Aeration;
using TankEdge.Control.Alarms;
using TankEdge.Control.Commands;
using TankEdge.Control.Decisions;
using TankEdge.Control.Diagnosis;
using TankEdge.Control.Estimation;
using TankEdge.Control.Outlets;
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
    private readonly OxygenSetPoint? oxygen;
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
        conditions = new TankConditions(settings, seen, alarms);
        diagnosis = new TankDiagnosis(settings, seen, controls, alarms.Tank);
        predictor = new TankPredictor(settings, estimates.Inflow, outlets);
        desk = new CommandDesk(settings, controls, alarms, reports);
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
        seen.Utc = now.Utc;

        sensors.Read(inputs, seen);
        outlets.Observe();
        estimates.Update(seen);
        diagnosis.Update(inputs, estimates.Inflow.RunoffM3s);
        local.Observe(seen);
        if (spills.Update(seen.LevelM, estimates.Inflow.OverflowM3s, seen.StepS) is { } spill)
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
        hasNews |= outlets.Decide(local);
        if (oxygen?.Update(seen.UptimeS) is { } change)
            NoteAeration(change);

        alarms.Tank.Set(AlarmKind.Overflow, spills.IsSpilling);
        alarms.Tank.Set(AlarmKind.StrategyFailed, local.Failure is not null);
        conditions.Find(outlets.IsLevelDisputed);
        alarms.Update(hostTrouble, seen.StepS);

        // While a command cannot reach its actuator, the hardware behind the heartbeat should take over.
        heartbeat ^= !alarms.Tank.IsAbnormal(AlarmKind.OutputsFailing);
        return Decision;
    }

    /// <summary>Decides on the safe state at once, for a stop.</summary>
    public void MakeSafe()
    {
        oxygen?.MakeSafe();
        foreach (OutletControl outlet in outlets.All)
            outlet.MakeSafe(ReasonCode.Stopping);
    }

    /// <summary>Scales the decision for the devices. In shadow mode every output is left unwritten.</summary>
    public void Write(FieldOutputs outputs)
    {
        foreach (OutputSettings output in wiredOutputs)
        {
            OutputPoint point = output.Point;
            double? command = point.Kind switch
            {
                Output.Heartbeat => heartbeat ? 1 : 0,
                Output.OxygenSetPoint => OxygenSetPointMgL / output.FullMgL,
                _ => outlets.All[point.Owner?.Index ?? 0].Actuator.CommandFor(point),
            };
            outputs[point] = command is { } fraction && !settings.Shadow ? output.ToRaw(fraction) : null;
        }
    }
}
