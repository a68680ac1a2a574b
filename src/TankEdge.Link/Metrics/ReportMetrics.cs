using System.Collections.ObjectModel;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>A metric's name and type, and how to take its value from a report.</summary>
internal readonly record struct ReportMetric(string Name, DataType Type, Func<TankReport, object?> From);

/// <summary>A tank's report as Sparkplug metrics. Outside hosts rely on these names, types and units.</summary>
internal static class ReportMetrics
{
    public const string Number = "Report/Number";

    private const string Boot = "Report/Boot";
    private const string Uptime = "Report/UptimeS";
    private const string Mode = "Control/Mode";
    private const string Reason = "Control/Reason";
    private const string Rain = "Tank/RainTotalMm";
    private const string OutletFactor = "Tank/OutletFactor";
    private const string Shadow = "Control/Shadow";
    private const string Stuck = "Control/Stuck";
    private const string PredictedLevels = "Prediction/LevelsM";
    private const string PredictedOverflow = "Prediction/OverflowM3";
    private const string Spilling = "Spills/Active";
    private const string Monitored = "Spills/MonitoredShare";
    private const string PumpRun = "Pumps/RunS";
    private const string AlarmEcho = "AlarmEcho";
    private const string PlanEcho = "PlanEcho";
    private const string ManualEcho = "ManualEcho";
    private const string OxygenEcho = "OxygenEcho";

    private static readonly (AlarmStatus Alarm, string Name)[] Alarms =
    [
        .. AlarmCatalogue.OfTank.Select(kind => new AlarmStatus(kind, default)).Select(one => (one, AlarmMetric(one))),
    ];

    private static readonly (Input Kind, string Name)[] Probes =
    [
        .. ProbeNames.WithUnit.Select(probe => (probe.Key, $"Probes/{probe.Value}")),
    ];

    /// <summary>The metrics that every site has. Their order gives the aliases of a birth.</summary>
    public static IReadOnlyList<ReportMetric> All { get; } =
    [
        new(Number, DataType.Int64, report => report.Number),
        new(Boot, DataType.Int64, report => report.Boot),
        new(Uptime, DataType.Double, report => report.UptimeS),
        new(Mode, DataType.String, report => Names.Of(report.Mode)),
        new(Reason, DataType.String, report => report.Reason),
        Of(ReportedValues.Opening),
        Of(ReportedValues.Level),
        Of(ReportedValues.Outflow),
        new(Rain, DataType.Double, report => report.RainTotalMm.OrNull()),
        Of(ReportedValues.Inflow),
        new(OutletFactor, DataType.Double, report => Math.Round(report.OutletFactor, 3)),
        new(Shadow, DataType.Boolean, report => report.IsShadow),
        new(Stuck, DataType.Boolean, report => report.IsStuck),
        new(PredictedLevels, DataType.DoubleArray, report => report.Prediction?.LevelsM),
        Of(ReportedValues.TimeToOverflow),
        new(PredictedOverflow, DataType.Double, report => report.Prediction?.OverflowM3),
        new(Spilling, DataType.Boolean, report => report.Spills.IsSpilling),
        Of(ReportedValues.SpillCount),
        Of(ReportedValues.Spilled),
        new(Monitored, DataType.Double, report => Math.Round(report.Spills.MonitoredShare, 4)),
        Of(ReportedValues.PumpStarts),
        new(PumpRun, DataType.Double, report => report.PumpRunS),
        .. Alarms.Where(alarm => alarm.Alarm.Kind < AlarmKind.OwnPoint).Select(alarm => Of(alarm.Alarm)),
        .. EchoMetrics(AlarmEcho, report => report.AlarmEcho),
        .. EchoMetrics(PlanEcho, report => report.PlanEcho),
        .. EchoMetrics(ManualEcho, report => report.ManualEcho),
        .. EchoMetrics(OxygenEcho, report => report.OxygenEcho),
        Of(ReportedValues.OxygenSetPoint),
        .. Probes.Select(probe => new ReportMetric(probe.Name, DataType.Double, report => report.Probe(probe.Kind))),
        .. Alarms.Where(alarm => alarm.Alarm.Kind > AlarmKind.OwnPoint).Select(alarm => Of(alarm.Alarm)),
    ];

    /// <summary>Null unless the metrics make a report.</summary>
    public static TankReport? Read(string tankId, DateTime utc, MetricSet metrics) =>
        (metrics.Whole(Boot), metrics.Whole(Number), metrics.Choice<Mode>(Mode)) is ({ } boot, { } number, { } mode)
            ? SiteMetrics.ReadInto(
                metrics,
                new TankReport
                {
                    TankId = tankId,
                    Boot = boot,
                    Number = number,
                    Utc = utc,
                    UptimeS = metrics.Reading(Uptime).OrNull() ?? 0,
                    Mode = mode,
                    Reason = metrics.Text(Reason) ?? "",
                    Opening = metrics.Reading(ReportedValues.Opening),
                    LevelM = metrics.Reading(ReportedValues.Level),
                    OutflowM3s = metrics.Reading(ReportedValues.Outflow),
                    RainTotalMm = metrics.Reading(Rain),
                    InflowM3s = metrics.Reading(ReportedValues.Inflow),
                    OutletFactor = metrics.Number(OutletFactor) is >= 0 and <= 10 and var factor ? factor : 1,
                    IsShadow = metrics.Flag(Shadow),
                    IsStuck = metrics.Flag(Stuck),
                    Prediction = (metrics.Numbers(PredictedLevels), metrics.Number(PredictedOverflow))
                        is ({ } levelsM, { } overflowM3)
                        ? new Prediction(levelsM, metrics.Number(ReportedValues.TimeToOverflow.Metric), overflowM3)
                        : null,
                    Alarms = [.. ReadAlarms(Alarms, metrics)],
                    Spills = new SpillTotals(
                        metrics.Flag(Spilling),
                        metrics.Whole(ReportedValues.SpillCount.Metric) ?? 0,
                        metrics.Number(ReportedValues.Spilled.Metric) ?? 0,
                        metrics.Number(Monitored) ?? 0
                    ),
                    PumpStarts = metrics.Whole(ReportedValues.PumpStarts.Metric) ?? 0,
                    PumpRunS = metrics.Number(PumpRun) ?? 0,
                    AlarmEcho = ReadEcho(AlarmEcho, metrics),
                    PlanEcho = ReadEcho(PlanEcho, metrics),
                    ManualEcho = ReadEcho(ManualEcho, metrics),
                    OxygenEcho = ReadEcho(OxygenEcho, metrics),
                    OxygenSetPointMgL = metrics.Reading(ReportedValues.OxygenSetPoint),
                    Probes = ReadProbes(metrics),
                }
            )
            : null;

    public static string AlarmMetric(AlarmStatus alarm) => $"Alarms/{alarm.Name}";

    /// <summary>The metric for the state of an alarm.</summary>
    public static ReportMetric Of(AlarmStatus alarm) =>
        new(AlarmMetric(alarm), DataType.String, report =>
            Names.Of(report.Alarms.FirstOrDefault(one => one.Kind == alarm.Kind && one.Subject == alarm.Subject).State)
        );

    /// <summary>Those of the alarms that are not normal, with their states.</summary>
    public static IEnumerable<AlarmStatus> ReadAlarms(
        IEnumerable<(AlarmStatus Alarm, string Name)> alarms,
        MetricSet metrics
    ) =>
        alarms
            .Select(one => one.Alarm with { State = metrics.Choice<AlarmState>(one.Name) ?? AlarmState.Normal })
            .Where(alarm => alarm.State != AlarmState.Normal);

    private static ReportMetric Of(ReportedValue<TankReport> value) =>
        value.IsCount
            ? new(value.Metric, DataType.Int64, report => (long?)value.Of(report))
            : new(value.Metric, DataType.Double, report => value.Of(report));

    private static ReadOnlyDictionary<Input, Reading> ReadProbes(MetricSet metrics)
    {
        Dictionary<Input, Reading>? good = null;
        foreach ((Input kind, string name) in Probes)
        {
            if (metrics.Reading(name) is { IsGood: true } reading)
                (good ??= [])[kind] = reading;
        }

        return good?.AsReadOnly() ?? ReadOnlyDictionary<Input, Reading>.Empty;
    }

    public static ReportMetric[] EchoMetrics(string folder, Func<TankReport, CommandEcho?> echo) =>
        [
            new($"{folder}/Epoch", DataType.Int64, report => echo(report)?.CoordinatorEpoch),
            new($"{folder}/Number", DataType.Int64, report => echo(report)?.Number),
            new($"{folder}/Verdict", DataType.String, report =>
                echo(report) is { } answer ? Names.Of(answer.Verdict) : null
            ),
            new($"{folder}/Why", DataType.String, report => echo(report)?.Why),
        ];

    public static CommandEcho? ReadEcho(string folder, MetricSet metrics) =>
        (
            metrics.Whole($"{folder}/Epoch"),
            metrics.Whole($"{folder}/Number"),
            metrics.Choice<Verdict>($"{folder}/Verdict")
        )
            is ({ } epoch, { } number, { } verdict)
            ? new CommandEcho(epoch, number, verdict, metrics.Text($"{folder}/Why") ?? "")
            : null;
}
