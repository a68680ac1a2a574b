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

/// <summary>
/// An edge's page for a phone at the cabinet. Whatever is abnormal is marked by a sign as well as by colour.
/// </summary>
internal static class CabinetPage
{
    private const string Unknown = "unknown";

    /// <param name="staleFor">How long the cycle has stood still; null while it runs.</param>
    public static string Of(ServiceStatus status, CabinetSite site, TimeSpan? staleFor)
    {
        string name = HtmlEncode(status.Id.Length > 0 ? status.Id : "TankEdge");
        string values =
            staleFor is not null ? ""
            : status.Tanks is [{ Report: { } report } tank, ..] ? Values(report, tank.IsLinked, site)
            : "<p>There are no values yet.</p>";
        string stale = staleFor is { } age
            ? $"<p class=\"banner\" role=\"alert\">The control cycle has not run for {Duration(age.TotalSeconds)}.</p>"
            : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"/>
            <meta name="viewport" content="width=device-width, initial-scale=1"/>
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
            Row(
                ReportedValues.Level.Title,
                Amount(report.LevelM, "0.00", $"m of {site.Storage.DepthM:0.00} m"),
                fill is null
            ),
            Row("Fill", fill is null ? Unknown : $"{fill:0} %"),
            fill is null
                ? ""
                : "<tr><td colspan=\"2\"><svg aria-hidden=\"true\"><rect height=\"100%\" "
                    + $"width=\"{fill:0.#}%\"/></svg></td></tr>",
            Row(
                ReportedValues.TimeToOverflow.Title,
                TimeToOverflow(report),
                report.Spills.IsSpilling || report.Prediction?.TimeToOverflowS is not null
            ),
            Row(ReportedValues.Inflow, report),
            Row(ReportedValues.Outflow, report),
            Row(ReportedValues.Opening, report),
            report.OxygenSetPointMgL.Quality == Quality.Missing ? "" : Row(ReportedValues.OxygenSetPoint, report),
            Row(report.Mode),
            report.IsShadow ? Row("Outputs", "not written (shadow)", isAbnormal: true) : "",
            Row(
                "Link",
                !site.HasLink ? "none set up"
                    : isLinked ? "up"
                    : "down",
                site.HasLink && !isLinked
            ),
        ];
        IEnumerable<string> alarms = report.Alarms.Select(alarm => Item(alarm, report.DefinitionOf(alarm)));
        string reason = $"<h2>Reason</h2><p id=\"reason\">{HtmlEncode(report.Reason)}</p>";
        return $"<p class=\"time\">As of {report.Utc:yyyy-MM-dd HH:mm:ss} UTC</p>"
            + (report.Alarms.Count == 0 ? "<p>No alarms.</p>" : Section("Alarms", alarms))
            + $"<table>{string.Concat(rows)}</table>"
            + (report.Outlets.Count == 0 ? reason : string.Concat(report.Outlets.Select(Outlet)))
            + Table("Probes", ReportedValues.ProbesOf(report).Select(Row))
            + Table("Points", ReportedValues.OwnPointsOf(report).Select(Row));
    }

    private static string Outlet(OutletReport outlet)
    {
        string[] rows =
        [
            Row(outlet.Mode),
            Row(ReportedValues.OutletOutflow, outlet),
            Row(ReportedValues.OutletOpening, outlet),
        ];
        return $"{Table($"Outlet {outlet.Id}", rows)}<p>{HtmlEncode(outlet.Reason)}</p>";
    }

    private static string TimeToOverflow(TankReport report) =>
        report switch
        {
            { Spills.IsSpilling: true } or { Prediction.TimeToOverflowS: 0 } => "spilling now",
            { Prediction.TimeToOverflowS: { } seconds } => Duration(seconds),
            { Prediction: { } prediction } => $"none within {Duration(prediction.LevelsM.Count * Prediction.StepS)}",
            _ => Unknown,
        };

    private static string Item(AlarmStatus alarm, AlarmDefinition definition)
    {
        string what = definition.Meaning;
        string within = alarm.Kind == AlarmKind.OwnPoint ? what : JsonNamingPolicy.CamelCase.ConvertName(what);
        return alarm.State switch
        {
            AlarmState.Unacknowledged => Item($"{what} (not acknowledged)", "alarm", definition.Advice),
            AlarmState.Acknowledged => Item($"{what} (acknowledged)", "alarm", definition.Advice),
            AlarmState.ReturnedUnacknowledged => Item($"Now over: {within} (not acknowledged)", "quiet"),
            _ => Item($"{Words(alarm.State)}: {within}", "quiet"),
        };
    }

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

    private static string Row(Mode mode) => Row("Mode", Names.Of(mode), mode is Mode.Safe or Mode.Manual);

    // A value without a unit is a share.
    private static string Row<T>(ReportedValue<T> value, T report)
    {
        var reading = Reading.Of(value.Of(report) ?? double.NaN);
        string amount = value.Unit == "" ? Amount(reading.Times(100), "0", "%") : Amount(reading, "#,0.0", value.Unit);
        return Row(value.Title, amount);
    }

    private static string Row(ShownPoint point)
    {
        string state =
            point.Reading.IsOn ? "on"
            : point.Reading.IsOff ? "off"
            : Unknown;
        string value = point.Unit is null ? state : Amount(point.Reading, "#,0.0#", point.Unit);
        return Row(point.Title, value, !point.Reading.IsGood);
    }

    private static string Row(string name, string value, bool isAbnormal = false) =>
        $"<tr><th scope=\"row\">{HtmlEncode(name)}</th>"
        + $"<td{(isAbnormal ? " class=\"warn\"" : "")}>{HtmlEncode(value)}</td></tr>";

    private static string Table(string title, IEnumerable<string> rows) =>
        string.Concat(rows) is { Length: > 0 } body ? $"<h2>{HtmlEncode(title)}</h2><table>{body}</table>" : "";

    private static string Item(string text, string kind, string advice = "") =>
        $"<li class=\"{kind}\">{HtmlEncode(text)}{(advice == "" ? "" : $"<small>{HtmlEncode(advice)}</small>")}</li>";

    private static string Section(string title, IEnumerable<string> items) =>
        string.Concat(items) is { Length: > 0 } list ? $"<h2>{title}</h2><ul>{list}</ul>" : "";
}
