using System.Collections.ObjectModel;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>A tank's report as Sparkplug metrics. Outside hosts rely on these names, types and units.</summary>
internal static class ReportMetrics
{
    public const string Number = "Report/Number";
    public const string Level = "Tank/LevelM";

    private const string Boot = "Report/Boot";
    private const string Uptime = "Report/UptimeS";
    private const string Mode = "Control/Mode";
    private const string Reason = "Control/Reason";
    private const string Opening = "Control/Opening";
    private const string Outflow = "Tank/OutflowLps";
    private const string Rain = "Tank/RainTotalMm";
    private const string Inflow = "Tank/InflowLps";
    private const string OutletFactor = "Tank/OutletFactor";
    private const string Shadow = "Control/Shadow";
    private const string Stuck = "Control/Stuck";
    private const string PredictedLevels = "Prediction/LevelsM";
    private const string TimeToOverflow = "Prediction/TimeToOverflowS";
    private const string PredictedOverflow = "Prediction/OverflowM3";
    private const string Spilling = "Spills/Active";
    private const string SpillCount = "Spills/Count";
    private const string SpillVolume = "Spills/VolumeM3";
    private const string Monitored = "Spills/MonitoredShare";
    private const string PumpStarts = "Pumps/Starts";
    private const string PumpRun = "Pumps/RunS";
    private const string AlarmEcho = "AlarmEcho";
    private const string PlanEcho = "PlanEcho";
    private const string ManualEcho = "ManualEcho";
    private const string OxygenEcho = "OxygenEcho";
    private const string OxygenSetPoint = "Aeration/OxygenSetPointMgL";

    private static readonly (AlarmKind Kind, string Name)[] Alarms =
    [
        .. Enum.GetValues<AlarmKind>().Select(kind => (kind, $"Alarms/{Names.Of(kind)}")),
    ];

    private static readonly (Input Kind, string Name)[] Probes =
    [
        .. ProbeNames.WithUnit.Select(probe => (probe.Key, $"Probes/{probe.Value}")),
    ];

    /// <summary>Each metric's name and type, and how to take its value from a report. The order gives the aliases, so add at the end.</summary>
    public static IReadOnlyList<(string Name, DataType Type, Func<TankReport, object?> From)> All { get; } =
    [
        (Number, DataType.Int64, report => report.Number),
        (Boot, DataType.Int64, report => report.Boot),
        (Uptime, DataType.Double, report => report.UptimeS),
        (Mode, DataType.String, report => Names.Of(report.Mode)),
        (Reason, DataType.String, report => report.Reason),
        (Opening, DataType.Double, report => report.Opening.OrNull()),
        (Level, DataType.Double, report => report.LevelM.OrNull()),
        (Outflow, DataType.Double, report => report.OutflowM3s.OrNull() * 1000),
        (Rain, DataType.Double, report => report.RainTotalMm.OrNull()),
        (Inflow, DataType.Double, report => report.InflowM3s.OrNull() * 1000),
        (OutletFactor, DataType.Double, report => Math.Round(report.OutletFactor, 3)),
        (Shadow, DataType.Boolean, report => report.IsShadow),
        (Stuck, DataType.Boolean, report => report.IsStuck),
        (PredictedLevels, DataType.DoubleArray, report => report.Prediction?.LevelsM),
        (TimeToOverflow, DataType.Double, report => report.Prediction?.TimeToOverflowS),
        (PredictedOverflow, DataType.Double, report => report.Prediction?.OverflowM3),
        (Spilling, DataType.Boolean, report => report.Spills.IsSpilling),
        (SpillCount, DataType.Int64, report => report.Spills.Count),
        (SpillVolume, DataType.Double, report => report.Spills.VolumeM3),
        (Monitored, DataType.Double, report => Math.Round(report.Spills.MonitoredShare, 4)),
        (PumpStarts, DataType.Int64, report => report.PumpStarts),
        (PumpRun, DataType.Double, report => report.PumpRunS),
        .. Alarms.Select(alarm =>
            (
                alarm.Name,
                DataType.String,
                (Func<TankReport, object?>)(
                    report => Names.Of(report.Alarms.FirstOrDefault(status => status.Kind == alarm.Kind).State)
                )
            )
        ),
        .. EchoMetrics(AlarmEcho, report => report.AlarmEcho),
        .. EchoMetrics(PlanEcho, report => report.PlanEcho),
        .. EchoMetrics(ManualEcho, report => report.ManualEcho),
        .. EchoMetrics(OxygenEcho, report => report.OxygenEcho),
        (OxygenSetPoint, DataType.Double, report => report.OxygenSetPointMgL.OrNull()),
        .. Probes.Select(probe =>
            (probe.Name, DataType.Double, (Func<TankReport, object?>)(report => report.Probe(probe.Kind)))
        ),
    ];

    /// <summary>Null unless the metrics make a report.</summary>
    public static TankReport? Read(string tankId, DateTime utc, MetricSet metrics) =>
        (metrics.Whole(Boot), metrics.Whole(Number), metrics.Choice<Mode>(Mode)) is ({ } boot, { } number, { } mode)
            ? new TankReport
            {
                TankId = tankId,
                Boot = boot,
                Number = number,
                Utc = utc,
                UptimeS = metrics.Reading(Uptime).OrNull() ?? 0,
                Mode = mode,
                Reason = metrics.Text(Reason) ?? "",
                Opening = metrics.Reading(Opening),
                LevelM = metrics.Reading(Level),
                OutflowM3s = metrics.Reading(Outflow, 0.001),
                RainTotalMm = metrics.Reading(Rain),
                InflowM3s = metrics.Reading(Inflow, 0.001),
                OutletFactor = metrics.Number(OutletFactor) is >= 0 and <= 10 and var factor ? factor : 1,
                IsShadow = metrics.Flag(Shadow),
                IsStuck = metrics.Flag(Stuck),
                Prediction = (metrics.Numbers(PredictedLevels), metrics.Number(PredictedOverflow))
                    is ({ } levelsM, { } overflowM3)
                    ? new Prediction(levelsM, metrics.Number(TimeToOverflow), overflowM3)
                    : null,
                Alarms =
                [
                    .. Alarms
                        .Select(alarm => new AlarmStatus(
                            alarm.Kind,
                            metrics.Choice<AlarmState>(alarm.Name) ?? AlarmState.Normal
                        ))
                        .Where(status => status.State != AlarmState.Normal),
                ],
                Spills = new SpillTotals(
                    metrics.Flag(Spilling),
                    metrics.Whole(SpillCount) ?? 0,
                    metrics.Number(SpillVolume) ?? 0,
                    metrics.Number(Monitored) ?? 0
                ),
                PumpStarts = metrics.Whole(PumpStarts) ?? 0,
                PumpRunS = metrics.Number(PumpRun) ?? 0,
                AlarmEcho = ReadEcho(AlarmEcho, metrics),
                PlanEcho = ReadEcho(PlanEcho, metrics),
                ManualEcho = ReadEcho(ManualEcho, metrics),
                OxygenEcho = ReadEcho(OxygenEcho, metrics),
                OxygenSetPointMgL = metrics.Reading(OxygenSetPoint),
                Probes = ReadProbes(metrics),
            }
            : null;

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

    private static (string, DataType, Func<TankReport, object?>)[] EchoMetrics(
        string folder,
        Func<TankReport, CommandEcho?> echo
    ) =>
        [
            ($"{folder}/Epoch", DataType.Int64, report => echo(report)?.CoordinatorEpoch),
            ($"{folder}/Number", DataType.Int64, report => echo(report)?.Number),
            ($"{folder}/Verdict", DataType.String, report =>
                echo(report) is { } answer ? Names.Of(answer.Verdict) : null
            ),
            ($"{folder}/Why", DataType.String, report => echo(report)?.Why),
        ];

    private static CommandEcho? ReadEcho(string folder, MetricSet metrics) =>
        (
            metrics.Whole($"{folder}/Epoch"),
            metrics.Whole($"{folder}/Number"),
            metrics.Choice<Verdict>($"{folder}/Verdict")
        )
            is ({ } epoch, { } number, { } verdict)
            ? new CommandEcho(epoch, number, verdict, metrics.Text($"{folder}/Why") ?? "")
            : null;
}
