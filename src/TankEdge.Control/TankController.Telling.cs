using TankEdge.Control.Decisions;
using TankEdge.Control.Estimation;
using TankEdge.Control.Pumps;
using TankEdge.Control.Spills;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;

namespace TankEdge.Control;

// What the controller tells the coordinator and the journal. Nothing here changes a decision.
public sealed partial class TankController
{
    private const string InShadow = "Shadow mode: nothing is written.";

    private readonly TankPredictor predictor;
    private Prediction? prediction;
    private double predictedAtS = double.NegativeInfinity;

    /// <summary>Raised within a cycle for each alarm, spill, operator's command, and oxygen plan taken up or lost.</summary>
    public event Action<JournalRecord>? Happened;

    public double UptimeS => seen.UptimeS;

    /// <summary>Changes whenever a pump starts or stops, which is when its timers need saving.</summary>
    public long PumpSwitches => actuator is PumpStation station ? station.Switches : 0;

    /// <summary>Running totals, from which a recorder takes the share of each sample.</summary>
    public (double? RainMm, double OverflowM3, double MonitoredS) Totals =>
        (seen.RainTotalMm.OrNull(), spills.TotalM3, spills.MonitoredS);

    public TankReport Report() =>
        new()
        {
            TankId = settings.TankId,
            Boot = desk.Reports.Boot,
            Number = desk.Reports.Latest,
            Utc = seen.Utc,
            UptimeS = seen.UptimeS,
            Mode = Decision.Mode,
            Reason = Decision.Reason.ToString(),
            IsShadow = settings.Shadow,
            IsStuck = alarms.Abnormal.Has(AlarmKind.ValveStuck) || alarms.Abnormal.Has(AlarmKind.OutletBlocked),
            LevelM = seen.LevelM,
            InflowM3s = estimates.Inflow.InflowM3s,
            OutflowM3s = seen.OutflowM3s,
            OutletFactor = loop.Trim * ((actuator as PumpStation)?.AvailableShare ?? 1),
            Opening = Reading.Of(Decision.Opening),
            RainTotalMm = seen.RainTotalMm,
            Prediction = Predict(),
            Alarms = alarms.Standing,
            Spills = new SpillTotals(spills.IsSpilling, spills.Count, spills.TotalM3, spills.MonitoredShare),
            PumpStarts = (actuator as PumpStation)?.Starts ?? 0,
            PumpRunS = (actuator as PumpStation)?.RunS ?? 0,
            PlanEcho = AsFollowed(desk.Plans.Echo, Mode.Coordinated),
            ManualEcho = desk.Manual.IsHeld ? AsFollowed(desk.ManualEcho, Mode.Manual) : desk.ManualEcho,
            AlarmEcho = desk.AlarmEcho,
            OxygenEcho =
                settings.Shadow && oxygen?.Echo is { Verdict: not Verdict.Refused } echo
                    ? echo with
                    {
                        Verdict = Verdict.Limited,
                        Why = InShadow,
                    }
                    : oxygen?.Echo,
            OxygenSetPointMgL = oxygen is null ? default : Reading.Of(oxygen.ValueMgL),
            Probes = sensors.Probes.Snapshot(),
        };

    /// <summary>The present state as a record of the given kind.</summary>
    public JournalRecord Describe(RecordKind kind) =>
        new()
        {
            Kind = kind,
            Utc = seen.Utc,
            UptimeS = seen.UptimeS,
            State = Names.Of(Decision.Mode),
            Text = Decision.Reason.ToString(),
            LevelM = seen.LevelM.OrNull(),
            InflowM3s = estimates.Inflow.InflowM3s.OrNull(),
            OutflowM3s = seen.OutflowM3s.OrNull(),
            Opening = Decision.Opening,
        };

    private Prediction? Predict()
    {
        if (!estimates.Inflow.InflowM3s.IsGood)
            (prediction, predictedAtS) = (null, double.NegativeInfinity);
        else if (seen.UptimeS - predictedAtS >= settings.Estimation.PredictEveryS - (seen.StepS / 2))
            (prediction, predictedAtS) = (predictor.Predict(seen, loop.Trim, WishAfter), seen.UptimeS);
        return prediction;
    }

    private Wish WishAfter(double seconds)
    {
        bool isFollowed =
            IsDriving
            && Decision.Reason is { IsInterlock: false, Code: not ReasonCode.PanelManual }
            && !alarms.Abnormal.Has(AlarmKind.ValveStuck);
        if (isFollowed)
            return Decision.Mode == Mode.Coordinated ? desk.Plans.WishAt(seen.UptimeS + seconds) : wish;
        return settings.Tank.Outlet.Kind == OutletKind.Orifice
            ? Wish.Opening(seen.Opening, default)
            : Wish.Outflow(seen.OutflowM3s.OrNull() ?? 0, default);
    }

    private CommandEcho? AsFollowed(CommandEcho? echo, Mode mode) =>
        echo?.Verdict == Verdict.Accepted && (Decision.Mode != mode || Decision.Reason.IsInterlock || settings.Shadow)
            ? echo with
            {
                Verdict = Verdict.Limited,
                Why = settings.Shadow ? InShadow : Decision.Reason.ToString(),
            }
            : echo;

    private void NoteAlarm(AlarmStatus alarm)
    {
        hasNews = true;
        Happened?.Invoke(
            Describe(RecordKind.Alarm) with
            {
                Subject = Names.Of(alarm.Kind),
                State = Names.Of(alarm.State),
                Text = conditions.Describe(alarm.Kind),
            }
        );
    }

    private void NoteOperator(string name, Verdict verdict, string text)
    {
        hasNews = true;
        Happened?.Invoke(Describe(RecordKind.Operator) with { Subject = name, State = Names.Of(verdict), Text = text });
    }

    private void NoteAeration(string text)
    {
        hasNews = true;
        Happened?.Invoke(Describe(RecordKind.Decision) with { Subject = "aeration", Text = text });
    }

    private void NoteSpill(Spill spill) =>
        Happened?.Invoke(
            new JournalRecord
            {
                Kind = RecordKind.Spill,
                Utc = new DateTime(
                    Math.Max(seen.Utc.Ticks - TimeSpan.FromSeconds(spill.EndedAgoS).Ticks, 0),
                    DateTimeKind.Utc
                ),
                UptimeS = seen.UptimeS - spill.EndedAgoS,
                State = settings.Tank.Weir is null ? "estimated" : "measured",
                DurationS = spill.DurationS,
                OverflowM3 = spill.VolumeM3,
            }
        );
}
