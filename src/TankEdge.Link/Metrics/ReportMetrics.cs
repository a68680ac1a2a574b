using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>A tank's report as Sparkplug metrics. Outside hosts rely on these names, types and units.</summary>
internal static class ReportMetrics
{
    public const string Number = "Report/Number";

    private const string Boot = "Report/Boot";
    private const string Uptime = "Report/UptimeS";
    private const string Mode = "Control/Mode";
    private const string Reason = "Control/Reason";
    private const string Opening = "Control/Opening";
    private const string Level = "Tank/LevelM";
    private const string Outflow = "Tank/OutflowLps";
    private const string Rain = "Tank/RainTotalMm";
    private const string PlanEcho = "PlanEcho";
    private const string ManualEcho = "ManualEcho";

    /// <summary>Each metric's name and type, and how to take its value from a report.</summary>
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
        .. EchoMetrics(PlanEcho, report => report.PlanEcho),
        .. EchoMetrics(ManualEcho, report => report.ManualEcho),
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
                PlanEcho = ReadEcho(PlanEcho, metrics),
                ManualEcho = ReadEcho(ManualEcho, metrics),
            }
            : null;

    private static (string, DataType, Func<TankReport, object?>)[] EchoMetrics(string folder, Func<TankReport, CommandEcho?> echo) =>
    [
        ($"{folder}/Epoch", DataType.Int64, report => echo(report)?.CoordinatorEpoch),
        ($"{folder}/Number", DataType.Int64, report => echo(report)?.Number),
        ($"{folder}/Verdict", DataType.String, report => echo(report) is { } answer ? Names.Of(answer.Verdict) : null),
        ($"{folder}/Why", DataType.String, report => echo(report)?.Why),
    ];

    private static CommandEcho? ReadEcho(string folder, MetricSet metrics) =>
        (metrics.Whole($"{folder}/Epoch"), metrics.Whole($"{folder}/Number"), metrics.Choice<Verdict>($"{folder}/Verdict"))
            is ({ } epoch, { } number, { } verdict)
            ? new CommandEcho(epoch, number, verdict, metrics.Text($"{folder}/Why") ?? "")
            : null;
}
