using System.Globalization;
using TankEdge.Control.Estimation;
using TankEdge.Control.Outlets;
using TankEdge.Control.Spills;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;

namespace TankEdge.Control;

// What the controller tells the coordinator and the journal. Nothing here changes a decision.
public sealed partial class TankController
{
    private readonly TankPredictor predictor;
    private readonly string tankKeys;
    private Prediction? prediction;
    private double predictedAtS = double.NegativeInfinity;

    /// <summary>
    /// Raised within a cycle for each alarm, spill, operator's command, and oxygen plan taken up or lost.
    /// </summary>
    public event Action<JournalRecord>? Happened;

    public double UptimeS => seen.UptimeS;

    /// <summary>Changes whenever a pump starts or stops, which is when its timers need saving.</summary>
    public long PumpSwitches => outlets.All.Sum(static outlet => outlet.Actuator.PumpTotals.Switches);

    /// <summary>How often the pumps have started. Null unless the edge drives some.</summary>
    public long? PumpStarts =>
        !settings.Shadow
        && Array.Exists(outlets.All, static one => one.Outlet is { Settings.Pumps: not null, Tank.Controlled: true })
            ? outlets.All.Sum(static outlet => outlet.Actuator.PumpTotals.Starts)
            : null;

    /// <summary>Running totals, from which a recorder takes the share of each sample.</summary>
    public (double? RainMm, double OverflowM3, double MonitoredS) Totals =>
        (RainTotalMm.OrNull(), spills.TotalM3, spills.MonitoredS);

    // A dead gauge's count still reads well, and only the diagnosis needs it: to see it move again.
    private Reading RainTotalMm =>
        seen.RainTotalMm.IsGood && alarms.Tank.IsAbnormal(AlarmKind.GaugeDead)
            ? Reading.Bad(Quality.Frozen)
            : seen.RainTotalMm;

    private bool IsOutflowMetered =>
        (seen.JointlyMeteredM3s.IsGood || Array.TrueForAll(seen.Outlets, static one => one.MeteredOutflowM3s.IsGood))
        && !alarms.Tank.IsAbnormal(AlarmKind.MeterDrifting);

    public TankReport Report() =>
        new()
        {
            TankId = settings.TankId,
            Boot = reports.Boot,
            Number = reports.Latest,
            Utc = seen.Utc,
            UptimeS = seen.UptimeS,
            Mode = Decision.Mode,
            Reason = outlets.Reason,
            IsShadow = settings.Shadow,
            IsStuck = Array.Exists(outlets.All, static outlet => outlet.IsStuck),
            LevelM = seen.LevelM,
            InflowM3s = estimates.Inflow.InflowM3s,
            OutflowM3s = seen.OutflowM3s,
            OutletFactor = outlets.CapacityFactor,
            Opening = Reading.Of(Decision.Opening),
            RainTotalMm = RainTotalMm,
            Prediction = Predict(),
            Alarms = alarms.Standing,
            Spills = new SpillTotals(spills.IsSpilling, spills.Count, spills.TotalM3, spills.MonitoredShare),
            PumpStarts = outlets.All.Sum(static outlet => outlet.Actuator.PumpTotals.Starts),
            PumpRunS = outlets.All.Sum(static outlet => outlet.Actuator.PumpTotals.RunS),
            PlanEcho = desk.PlanEcho,
            ManualEcho = desk.ManualEcho,
            AlarmEcho = desk.AlarmEcho,
            OxygenEcho =
                settings.Shadow && oxygen?.Echo is { Verdict: not Verdict.Refused } echo
                    ? echo with
                    {
                        Verdict = Verdict.Limited,
                        Why = OutletControl.InShadow,
                    }
                    : oxygen?.Echo,
            OxygenSetPointMgL = oxygen is null ? default : Reading.Of(oxygen.ValueMgL),
            Probes = sensors.Probes.Snapshot(),
            OwnPoints = settings.OwnPoints.Count == 0 ? [] : ReportOwnPoints(),
            Outlets = outlets.All.Length == 1 ? [] : ReportOutlets(),
            TankKeys = tankKeys,
        };

    /// <summary>The present state as a record of the given kind.</summary>
    public JournalRecord Describe(RecordKind kind) =>
        new()
        {
            Kind = kind,
            Utc = seen.Utc,
            UptimeS = seen.UptimeS,
            State = Names.Of(Decision.Mode),
            Text = outlets.Reason,
            LevelM = seen.LevelM.OrNull(),
            InflowM3s = estimates.Inflow.InflowM3s.OrNull(),
            OutflowM3s = seen.OutflowM3s.OrNull(),
            IsOutflowMetered = kind == RecordKind.Sample && IsOutflowMetered ? true : null,
            Opening = Decision.Opening,
            Values = kind == RecordKind.Sample ? ValuesToRecord() : null,
        };

    // A sensor's seven digits. More would not let a full batch of records fit one message.
    private static double Shortened(double value) =>
        double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private OwnReading[] ReportOwnPoints() =>
        [.. settings.OwnPoints.Zip(seen.OwnPoints, (own, reading) => new OwnReading(own.Point, reading))];

    private OutletReport[] ReportOutlets() =>
        [.. settings.Tank.Outlet.Parts.Zip(outlets.All, (part, outlet) => outlet.Report(part.Id))];

    private Dictionary<string, double>? ValuesToRecord()
    {
        if (settings.OwnPoints.Count == 0 && outlets.All.Length == 1)
            return null;

        IEnumerable<(string Name, double? Value)> ofOutlets =
            from outlet in ReportOutlets()
            from row in (ReportedValue<OutletReport>[])[ReportedValues.OutletOpening, ReportedValues.OutletOutflow]
            select ($"{outlet.Id}.{row.Name}", row.Of(outlet));
        IEnumerable<(string Name, double? Value)> ofPoints = ReportOwnPoints()
            .Select(own => (own.Point.Name, own.Reading.OrNull()));

        Dictionary<string, double> known = [];
        foreach ((string name, double? value) in ofOutlets.Concat(ofPoints))
        {
            if (value is { } number && double.IsFinite(Shortened(number)))
                known[name] = Shortened(number);
        }

        return known.Count > 0 ? known : null;
    }

    private Prediction? Predict()
    {
        if (!estimates.Inflow.InflowM3s.IsGood)
        {
            prediction = null;
            predictedAtS = double.NegativeInfinity;
        }
        else if (seen.UptimeS - predictedAtS >= settings.Estimation.PredictEveryS - (seen.StepS / 2))
        {
            prediction = predictor.Predict(seen);
            predictedAtS = seen.UptimeS;
        }
        return prediction;
    }

    private void NoteAlarm(AlarmStatus alarm)
    {
        hasNews = true;
        Happened?.Invoke(
            Describe(RecordKind.Alarm) with
            {
                Subject = alarm.Name,
                State = Names.Of(alarm.State),
                Text = conditions.Describe(alarm),
            }
        );
    }

    private void NoteOperator(string name, Verdict verdict, string text)
    {
        hasNews = true;
        Happened?.Invoke(Describe(RecordKind.Operator) with { Subject = name, State = Names.Of(verdict), Text = text });
    }

    private void NoteChange(string subject, string text)
    {
        hasNews = true;
        Happened?.Invoke(Describe(RecordKind.Decision) with { Subject = subject, Text = text });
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
