using System.Collections.ObjectModel;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>A metric's name and type, and how to take its value from a report.</summary>
/// <param name="Scale">For a quantity: its unit and range, given the report's <see cref="TankKeys"/>.</param>
internal readonly record struct ReportMetric(
    string Name,
    DataType Type,
    Func<TankReport, object?> From,
    Func<string, MetricScale>? Scale = null
);

/// <summary>A tank's report as Sparkplug metrics. Outside hosts rely on these names, types and units.</summary>
internal static class ReportMetrics
{
    public const string Number = "Report/Number";

    public const string AlarmFolder = "Alarms/";
    private const string Keys = "Site/Tank";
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
    private const int KeysLengthMax = 8000;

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
        new(Uptime, DataType.Double, report => report.UptimeS, _ => new("s")),
        new(Mode, DataType.String, report => Names.Of(report.Mode)),
        new(Reason, DataType.String, report => report.Reason),
        Of(ReportedValues.Opening),
        Of(ReportedValues.Level),
        Of(ReportedValues.Outflow),
        new(Rain, DataType.Double, report => report.RainTotalMm.OrNull(), _ => new("mm")),
        Of(ReportedValues.Inflow),
        new(OutletFactor, DataType.Double, report => Math.Round(report.OutletFactor, 3), _ => new("fraction", 0, 2)),
        new(Shadow, DataType.Boolean, report => report.IsShadow),
        new(Stuck, DataType.Boolean, report => report.IsStuck),
        new(
            PredictedLevels,
            DataType.DoubleArray,
            report => report.Prediction?.LevelsM,
            keys => ScaleOf(ReportedValues.Level, keys)
        ),
        Of(ReportedValues.TimeToOverflow),
        new(PredictedOverflow, DataType.Double, report => report.Prediction?.OverflowM3, _ => new("m³")),
        new(Spilling, DataType.Boolean, report => report.Spills.IsSpilling),
        Of(ReportedValues.SpillCount),
        Of(ReportedValues.Spilled),
        new(
            Monitored,
            DataType.Double,
            report => Math.Round(report.Spills.MonitoredShare, 4),
            _ => MetricScale.Fraction
        ),
        Of(ReportedValues.PumpStarts),
        new(PumpRun, DataType.Double, report => report.PumpRunS, _ => new("s")),
        .. Alarms.Where(alarm => alarm.Alarm.Kind < AlarmKind.OwnPoint).Select(alarm => Of(alarm.Alarm)),
        .. EchoMetrics(AlarmEcho, report => report.AlarmEcho),
        .. EchoMetrics(PlanEcho, report => report.PlanEcho),
        .. EchoMetrics(ManualEcho, report => report.ManualEcho),
        .. EchoMetrics(OxygenEcho, report => report.OxygenEcho),
        Of(ReportedValues.OxygenSetPoint),
        .. Probes.Select(probe => new ReportMetric(
            probe.Name,
            DataType.Double,
            report => report.Probe(probe.Kind),
            _ => ScaleOf(PointCatalogue.Of(probe.Kind))
        )),
        .. Alarms.Where(alarm => alarm.Alarm.Kind > AlarmKind.OwnPoint).Select(alarm => Of(alarm.Alarm)),
        new(Keys, DataType.String, report => report.TankKeys),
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
                    TankKeys = metrics.Text(Keys, KeysLengthMax) ?? "",
                }
            )
            : null;

    public static string AlarmMetric(AlarmStatus alarm) => AlarmFolder + alarm.Name;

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

    /// <param name="outletId">Null for a value of the whole tank.</param>
    public static MetricScale ScaleOf<T>(ReportedValue<T> value, string tankKeys, string? outletId = null) =>
        value.Unit switch
        {
            "" => value.IsCount ? MetricScale.Count : MetricScale.Fraction,
            "m" => new MetricScale("m", 0, TankKeys.NumberOf(tankKeys, TankKeys.Depth)),
            "L/s" when !value.Equals(ReportedValues.Inflow) => new("L/s", 0, TankKeys.OpenFlowLps(tankKeys, outletId)),
            var unit => new MetricScale(unit),
        };

    private static MetricScale ScaleOf(PointDefinition probe) => new(probe.Unit, probe.Range?.Min, probe.Range?.Max);

    private static ReportMetric Of(ReportedValue<TankReport> value) =>
        value.IsCount
            ? new(value.Metric, DataType.Int64, report => (long?)value.Of(report), keys => ScaleOf(value, keys))
            : new(value.Metric, DataType.Double, report => value.Of(report), keys => ScaleOf(value, keys));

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
