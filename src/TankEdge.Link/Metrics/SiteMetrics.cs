using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>
/// The metrics of one site: those that all have, and those of its several outlets and its own points.
/// </summary>
internal sealed class SiteMetrics
{
    private const string OutletIds = "Site/Outlets";
    private const string PointNames = "Site/Points";

    private static readonly IReadOnlyList<AlarmKind> OutletAlarms = AlarmCatalogue.In(AlarmScopes.Outlet);

    private readonly string[] outlets;
    private readonly OwnPoint[] points;
    private readonly string tankKeys = "";

    /// <param name="report">Shows which outlets and points the site has.</param>
    public SiteMetrics(TankReport report)
        : this([.. report.Outlets.Select(outlet => outlet.Id)], [.. report.OwnPoints.Select(own => own.Point)]) =>
        tankKeys = report.TankKeys;

    private SiteMetrics(string[] outlets, OwnPoint[] points)
    {
        this.outlets = outlets;
        this.points = points;
        All =
        [
            .. ReportMetrics.All,
            .. Listing(OutletIds, outlets),
            .. outlets.SelectMany(OfOutlet),
            .. Listing(PointNames, [.. points.Select(point => point.Name)]),
            .. points.SelectMany(OfPoint),
            .. AlarmsOf(outlets, points).Select(ReportMetrics.Of),
        ];
    }

    /// <summary>For a site with one outlet and no points of its own.</summary>
    public static SiteMetrics None { get; } = new([], []);

    public IReadOnlyList<ReportMetric> All { get; }

    /// <summary>
    /// The report with the outlets, points and alarms that the metrics hold beyond those of every site.
    /// </summary>
    public static TankReport ReadInto(MetricSet metrics, TankReport report)
    {
        string[] ids = [.. ReadListing(metrics, OutletIds, TankOutlet.CountMax).Except([OwnPoint.Group])];
        string[] names = ReadListing(metrics, PointNames, OwnPoint.CountMax);
        if (ids.Length + names.Length == 0)
            return report;

        OwnReading[] own = [.. names.Select(name => ReadPoint(name, metrics))];
        IEnumerable<(AlarmStatus, string)> alarms = AlarmsOf(ids, own.Select(one => one.Point))
            .Select(alarm => (alarm, ReportMetrics.AlarmMetric(alarm)));
        return report with
        {
            Outlets = [.. ids.Select(id => ReadOutlet(id, metrics)).OfType<OutletReport>()],
            OwnPoints = own,
            Alarms = [.. report.Alarms, .. ReportMetrics.ReadAlarms(alarms, metrics)],
        };
    }

    /// <summary>True if these are the report's metrics, with the same ranges.</summary>
    public bool Fits(TankReport report) =>
        report.TankKeys == tankKeys
        && report.Outlets.Select(outlet => outlet.Id).SequenceEqual(outlets)
        && report.OwnPoints.Select(own => own.Point).SequenceEqual(points);

    private static IEnumerable<AlarmStatus> AlarmsOf(string[] outlets, IEnumerable<OwnPoint> points) =>
        [
            .. outlets.SelectMany(id => OutletAlarms.Select(kind => new AlarmStatus(kind, default) { Subject = id })),
            .. points
                .Where(point => point.Alarm is not null)
                .Select(point => new AlarmStatus(AlarmKind.OwnPoint, default) { Subject = point.Name }),
        ];

    private static ReportMetric[] Listing(string name, string[] names) =>
        names.Length == 0 ? [] : [Constant(name, string.Join(' ', names))];

    private static string[] ReadListing(MetricSet metrics, string name, int countMax) =>
        metrics.Text(name, countMax * (Identifier.LengthMax + 1)) is { } names
            ? [.. names.Split(' ').Where(Identifier.IsValidPart).Distinct().Take(countMax)]
            : [];

    private static ReportMetric Constant(string name, string text) => new(name, DataType.String, _ => text);

    private static IEnumerable<ReportMetric> OfOutlet(string id, int index) =>
        [
            new($"Outlets/{id}/Mode", DataType.String, report => Names.Of(report.Outlets[index].Mode)),
            new($"Outlets/{id}/Reason", DataType.String, report => report.Outlets[index].Reason),
            .. ReportedValues.OfOutlet.Select(value => new ReportMetric(
                $"Outlets/{id}/{value.Metric}",
                DataType.Double,
                report => value.Of(report.Outlets[index]),
                keys => ReportMetrics.ScaleOf(value, keys, id)
            )),
            .. ReportMetrics.EchoMetrics($"Outlets/{id}/PlanEcho", report => report.Outlets[index].PlanEcho),
            .. ReportMetrics.EchoMetrics($"Outlets/{id}/ManualEcho", report => report.Outlets[index].ManualEcho),
        ];

    private static OutletReport? ReadOutlet(string id, MetricSet metrics)
    {
        string folder = $"Outlets/{id}/";
        if (metrics.Choice<Mode>($"{folder}Mode") is not { } mode)
            return null;
        return new OutletReport(id)
        {
            Mode = mode,
            Reason = metrics.Text($"{folder}Reason") ?? "",
            Opening = metrics.Reading(ReportedValues.OutletOpening, folder),
            OutflowM3s = metrics.Reading(ReportedValues.OutletOutflow, folder),
            SetPointM3s = metrics.Reading(ReportedValues.OutletSetPoint, folder),
            SetPointOpening = metrics.Reading(ReportedValues.OutletSetPointOpening, folder),
            PlanEcho = ReportMetrics.ReadEcho($"{folder}PlanEcho", metrics),
            ManualEcho = ReportMetrics.ReadEcho($"{folder}ManualEcho", metrics),
        };
    }

    private static IEnumerable<ReportMetric> OfPoint(OwnPoint point, int index)
    {
        string folder = $"Points/{point.Name}/";
        yield return Constant($"{folder}Title", point.Title);
        if (point.Unit is { } unit)
        {
            yield return Constant($"{folder}Unit", unit);
            yield return new(
                $"{folder}Value",
                DataType.Double,
                report => report.OwnPoints[index].Reading.OrNull(),
                _ => new(unit, Low: null)
            );
        }
        else
        {
            yield return new($"{folder}Value", DataType.Boolean, report =>
                report.OwnPoints[index].Reading is { IsGood: true } known ? known.IsOn : null
            );
        }

        if (point.Alarm is not { } alarm)
            yield break;
        yield return Constant($"{folder}AlarmPriority", Names.Of(alarm.Priority));
        yield return Constant($"{folder}AlarmText", alarm.Meaning);
        yield return Constant($"{folder}AlarmAdvice", alarm.Advice);
    }

    private static OwnReading ReadPoint(string name, MetricSet metrics)
    {
        string folder = $"Points/{name}/";
        OwnPoint point = new(name)
        {
            Title = metrics.Text($"{folder}Title") ?? name,
            Unit = metrics.Text($"{folder}Unit"),
            Alarm = metrics.Choice<AlarmPriority>($"{folder}AlarmPriority") is { } priority
                ? new AlarmDefinition(
                    AlarmScopes.Point,
                    priority,
                    metrics.Text($"{folder}AlarmText") ?? name,
                    metrics.Text($"{folder}AlarmAdvice") ?? ""
                )
                : null,
        };
        string value = $"{folder}Value";
        return new OwnReading(
            point,
            metrics.GetValueOrDefault(value) is bool on ? Reading.Of(on) : metrics.Reading(value)
        );
    }
}
