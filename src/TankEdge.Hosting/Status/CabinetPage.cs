using System.Text.Json;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using static System.Net.WebUtility;

namespace TankEdge.Hosting.Status;

/// <summary>What an edge's page must know of its site beyond the reports.</summary>
/// <param name="HasLink">False for a site that always runs alone.</param>
public sealed record CabinetSite(StorageCurve Storage, bool HasLink);

/// <summary>An edge's page for a phone at the cabinet. Whatever is abnormal is marked by a sign as well as by colour.</summary>
internal static class CabinetPage
{
    private const string Unknown = "unknown";

    /// <param name="staleFor">How long the cycle has stood still; null while it runs.</param>
    public static string Of(ServiceStatus status, CabinetSite site, TimeSpan? staleFor)
    {
        string name = HtmlEncode(status.Id.Length > 0 ? status.Id : "TankEdge");
        string values = status.Tanks is [{ Report: { } report } tank, ..]
            ? Values(report, tank.IsLinked, site)
            : "<p>There are no values yet.</p>";
        string stale = staleFor is { } age
            ? $"<p class=\"banner\" role=\"alert\">The control cycle is not running. These values are {Duration(age.TotalSeconds)} old.</p>"
            : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>
            <title>{name}</title><link rel="stylesheet" href="cabinet.css"/><script src="cabinet.js" defer=""></script>
            <noscript><meta http-equiv="refresh" content="5"/></noscript></head>
            <body><p id="silent" class="banner" role="alert" hidden=""></p>
            <main class="{(staleFor is null ? "live" : "stale")}">{stale}<h1>{name}</h1>{values}{Section(
                "Troubles",
                status.Troubles.Select(trouble => Item(trouble, "warn"))
            )}</main>
            </body></html>
            """;
    }

    private static string Values(TankReport report, bool isLinked, CabinetSite site)
    {
        double? fill = report.LevelM.TryGet(out double levelM) ? site.Storage.FillingAt(levelM) * 100 : null;
        string[] rows =
        [
            Row("Level", Amount(report.LevelM, "0.00", $"m of {site.Storage.DepthM:0.00} m"), fill is null),
            Row("Fill", fill is null ? Unknown : $"{fill:0} %"),
            fill is null
                ? ""
                : $"<tr><td colspan=\"2\"><svg aria-hidden=\"true\"><rect height=\"100%\" width=\"{fill:0.#}%\"/></svg></td></tr>",
            Row(
                "Time to overflow",
                TimeToOverflow(report),
                report.Spills.IsSpilling || report.Prediction?.TimeToOverflowS is not null
            ),
            Row("Inflow", Amount(report.InflowM3s.Times(1000), "#,0.0", "L/s")),
            Row("Outflow", Amount(report.OutflowM3s.Times(1000), "#,0.0", "L/s")),
            Row("Opening set", Amount(report.Opening.Times(100), "0", "%")),
            report.OxygenSetPointMgL.Quality == Quality.Missing
                ? ""
                : Row("Oxygen set point", Amount(report.OxygenSetPointMgL, "0.0", "mg/L")),
            Row("Mode", Names.Of(report.Mode), report.Mode is Mode.Safe or Mode.Manual),
            report.IsShadow ? Row("Outputs", "not written (shadow)", isAbnormal: true) : "",
            Row(
                "Link",
                !site.HasLink ? "none set up"
                    : isLinked ? "up"
                    : "down",
                site.HasLink && !isLinked
            ),
        ];
        string probes = string.Concat(
            report
                .Probes.OrderBy(probe => probe.Key)
                .Select(probe =>
                    Row(Words(probe.Key), Amount(probe.Value, "#,0.0#", UnitOf(probe.Key)), !probe.Value.IsGood)
                )
        );
        return $"<p class=\"time\">As of {report.Utc:yyyy-MM-dd HH:mm:ss} UTC</p>"
            + (report.Alarms.Count == 0 ? "<p>No alarms.</p>" : Section("Alarms", report.Alarms.Select(Item)))
            + $"<table>{string.Concat(rows)}</table><h2>Reason</h2><p id=\"reason\">{HtmlEncode(report.Reason)}</p>"
            + (probes.Length > 0 ? $"<h2>Probes</h2><table>{probes}</table>" : "");
    }

    private static string TimeToOverflow(TankReport report) =>
        report switch
        {
            { Spills.IsSpilling: true } or { Prediction.TimeToOverflowS: 0 } => "spilling now",
            { Prediction.TimeToOverflowS: { } seconds } => Duration(seconds),
            { Prediction: { } prediction } => $"none within {Duration(prediction.LevelsM.Count * Prediction.StepS)}",
            _ => Unknown,
        };

    private static string Item(AlarmStatus alarm)
    {
        string what = alarm.Kind switch
        {
            AlarmKind.LevelUnusable => "The level is unknown",
            AlarmKind.LevelsDisagree => "The level sensors disagree",
            AlarmKind.SensorFault => "A sensor has failed",
            AlarmKind.HighLevel => "The level is high",
            AlarmKind.Overflow => "The tank is spilling",
            AlarmKind.ValveStuck => "The valve is stuck",
            AlarmKind.OutletBlocked => "The outlet is blocked",
            AlarmKind.DryRun => "A pump is running without water and must be switched off",
            >= AlarmKind.Pump1Failed and <= AlarmKind.Pump8Failed =>
                $"Pump {alarm.Kind - AlarmKind.Pump1Failed + 1} has failed",
            AlarmKind.StrategyFailed => "The strategy has failed",
            AlarmKind.OutputsFailing => "The outputs cannot be written",
            AlarmKind.LinkDown => "The link to the coordinator is down",
            AlarmKind.JournalFailing => "The journal cannot be written",
            AlarmKind.RecordsLost => "Records were lost",
            AlarmKind.ClockUnset => "The clock is not set",
            AlarmKind.CertificateExpiring => "A certificate ends soon",
            AlarmKind.SettingsRefused => "The changed site file was refused",
            _ => Words(alarm.Kind),
        };
        return alarm.State switch
        {
            AlarmState.Unacknowledged => Item($"{what} (not acknowledged)", "alarm"),
            AlarmState.Acknowledged => Item($"{what} (acknowledged)", "alarm"),
            AlarmState.ReturnedUnacknowledged => Item(
                $"Now over: {JsonNamingPolicy.CamelCase.ConvertName(what)} (not acknowledged)",
                "quiet"
            ),
            _ => Item($"{Words(alarm.State)}: {JsonNamingPolicy.CamelCase.ConvertName(what)}", "quiet"),
        };
    }

    private static string UnitOf(Input probe) =>
        probe switch
        {
            Input.RiverFlow => "L/s",
            Input.ReactorTemperature => "°C",
            _ => "mg/L",
        };

    private static string Words<T>(T value)
        where T : struct, Enum => char.ToUpperInvariant(Names.Of(value)[0]) + Names.Of(value)[1..].Replace('-', ' ');

    private static string Amount(Reading reading, string format, string unit) =>
        reading.TryGet(out double value)
            ? $"{value.ToString(format, System.Globalization.CultureInfo.InvariantCulture)} {unit}"
            : Unknown;

    private static string Duration(double seconds) =>
        seconds < 120 ? $"{seconds:0} s"
        : seconds < 7200 ? $"{seconds / 60:0} min"
        : $"{seconds / 3600:0.#} h";

    private static string Row(string name, string value, bool isAbnormal = false) =>
        $"<tr><th scope=\"row\">{name}</th><td{(isAbnormal ? " class=\"warn\"" : "")}>{value}</td></tr>";

    private static string Item(string text, string kind) => $"<li class=\"{kind}\">{HtmlEncode(text)}</li>";

    private static string Section(string title, IEnumerable<string> items) =>
        string.Concat(items) is { Length: > 0 } list ? $"<h2>{title}</h2><ul>{list}</ul>" : "";
}
