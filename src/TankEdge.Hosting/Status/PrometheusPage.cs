using System.Text;
using System.Text.Json;
using Prometheus;
using TankEdge.Core;
using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Status;

/// <summary>The text of /metrics. A value that is unknown or stale is left out.</summary>
internal sealed class PrometheusPage
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory metrics;

    private PrometheusPage() => metrics = Metrics.WithCustomRegistry(registry);

    public static string Of(ServiceStatus status, bool isHealthy)
    {
        PrometheusPage page = new();
        foreach (Figure figure in status.Figures)
            page.Add(figure);
        page.Add(new Figure("residentBytes", "The process's resident memory.", Environment.WorkingSet));
        foreach (TankView tank in status.Tanks)
        {
            page.Gauge("tank_linked", "1 while edge and coordinator hear each other.", tank.IsLinked ? 1 : 0, tank.Id);
            if (tank.FreshReport(isHealthy) is { } report)
                page.Add(tank.Id, report);
        }

        using MemoryStream text = new();
        page.registry.CollectAndExportAsTextAsync(text).GetAwaiter().GetResult();
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private void Add(Figure figure)
    {
        string name = $"tankedge_{JsonNamingPolicy.SnakeCaseLower.ConvertName(figure.Name)}";
        if (figure.IsCounter)
            metrics.CreateCounter($"{name}_total", figure.Help).IncTo(figure.Value);
        else
            metrics.CreateGauge(name, figure.Help).Set(figure.Value);
    }

    private void Add(string tank, TankReport report)
    {
        foreach (ReportedValue<TankReport> value in ReportedValues.OfTank)
            Gauge($"tank_{value.Gauge}", value.Meaning, value.GaugeOf(report), tank);
        AddMode("tank_mode", report.Mode, tank);
        foreach (AlarmStatus alarm in report.Alarms)
        {
            (string, string)[] labels = [("alarm", alarm.Name), ("state", Names.Of(alarm.State))];
            Gauge("tank_alarm", "1 for each alarm that is not normal.", 1, tank, labels);
        }

        AddPoints("probe", "A probe's value.", ReportedValues.ProbesOf(report), tank);
        AddPoints("point", "One of the site's own points.", ReportedValues.OwnPointsOf(report), tank);

        foreach (OutletReport outlet in report.Outlets)
        {
            foreach (ReportedValue<OutletReport> value in ReportedValues.OfOutlet)
                Gauge($"outlet_{value.Gauge}", value.Meaning, value.GaugeOf(outlet), tank, ("outlet", outlet.Id));
            AddMode("outlet_mode", outlet.Mode, tank, ("outlet", outlet.Id));
        }
    }

    private void AddPoints(string kind, string help, IEnumerable<ShownPoint> points, string tank)
    {
        foreach (ShownPoint point in points)
            Gauge($"tank_{kind}", help, point.Reading.OrNull(), tank, (kind, point.Name), ("unit", point.Unit ?? ""));
    }

    private void AddMode(string name, Mode present, string tank, params (string, string)[] labels)
    {
        foreach (Mode mode in Enum.GetValues<Mode>())
        {
            Gauge(
                name,
                "1 for the present mode.",
                mode == present ? 1 : 0,
                tank,
                [.. labels, ("mode", Names.Of(mode))]
            );
        }
    }

    private void Gauge(string name, string help, double? value, string tank, params (string Name, string Text)[] labels)
    {
        if (value is not { } known)
            return;
        metrics
            .CreateGauge($"tankedge_{name}", help, ["tank", .. labels.Select(label => label.Name)])
            .WithLabels((string[])[tank, .. labels.Select(label => label.Text)])
            .Set(known);
    }
}
