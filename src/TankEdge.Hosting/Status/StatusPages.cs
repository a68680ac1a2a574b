using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Prometheus;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Hosting.Status;

/// <summary>One of a service's own figures: a field in /status, and <c>tankedge_</c> + its name in snake case in /metrics.</summary>
/// <param name="IsCounter">True if it only rises while the process lives.</param>
public readonly record struct Figure(string Name, string Help, double Value, bool IsCounter = false);

/// <summary>A tank, with its latest report if there has been one.</summary>
public sealed record TankView(string Id, bool IsLinked, TankReport? Report);

/// <summary>A service's state at the end of one cycle. Immutable, so that a server thread can read it.</summary>
/// <param name="Troubles">What is wrong, in sentences.</param>
public sealed record ServiceStatus(
    string Id,
    IReadOnlyList<TankView> Tanks,
    IReadOnlyList<Figure> Figures,
    IReadOnlyList<string> Troubles
);

/// <summary>Serves /health, /status and /metrics from the latest status that the service has shown.</summary>
/// <param name="staleAfter">A service that shows nothing for this long is not healthy.</param>
public sealed partial class StatusPages(TimeSpan staleAfter)
{
    private volatile ServiceStatus status = new("", [], [], ["Starting."]);
    private long shownAt;

    /// <summary>Set before serving, this adds an edge's page at <c>/</c>. Set it again when the site changes.</summary>
    public CabinetSite? Cabinet { get; set; }

    private bool IsHealthy =>
        Volatile.Read(ref shownAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < staleAfter;

    public void Show(ServiceStatus latest)
    {
        status = latest;
        Volatile.Write(ref shownAt, Stopwatch.GetTimestamp());
    }

    /// <summary>Null, after a warning, if the port is taken: that is no reason to leave a tank without control.</summary>
    public async Task<WebEndpoint?> ServeAsync(StatusSettings settings, ILogger log)
    {
        WebPage[] pages =
        [
            new("/health", "text/plain", () =>
                IsHealthy
                    ? (StatusCodes.Status200OK, "ok\n")
                    : (StatusCodes.Status503ServiceUnavailable, "The cycle is not running.\n")
            ),
            new("/status", "application/json", () =>
                (StatusCodes.Status200OK, StatusJson.Of(status, IsHealthy).ToJsonString())
            ),
            new("/metrics", "text/plain; version=0.0.4", () => (StatusCodes.Status200OK, MetricsOf(status))),
            .. Cabinet is { } site ? CabinetPages(site) : [],
        ];
        try
        {
            return await WebEndpoint.StartAsync(settings.Listen, "status.listen", pages, settings.TokenFile);
        }
        catch (InputException refused)
        {
            LogNotServed(log, refused.Problems[0].Cause);
            return null;
        }
    }

    private WebPage[] CabinetPages(CabinetSite first)
    {
        static WebPage Resource(string name, string contentType) =>
            new($"/{name}", contentType, () =>
                (StatusCodes.Status200OK, SourceFile.FromResource(typeof(StatusPages).Assembly, name).Text)
            );
        TimeSpan? StaleFor() =>
            Volatile.Read(ref shownAt) is not 0 and var at && !IsHealthy ? Stopwatch.GetElapsedTime(at) : null;
        return
        [
            new("/", "text/html", () =>
                (StatusCodes.Status200OK, CabinetPage.Of(status, Cabinet ?? first, StaleFor()))
            ),
            Resource("cabinet.css", "text/css"),
            Resource("cabinet.js", "text/javascript"),
        ];
    }

    private static string MetricsOf(ServiceStatus status)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        MetricFactory metrics = Metrics.WithCustomRegistry(registry);
        foreach (
            Figure figure in status.Figures.Append(
                new Figure("residentBytes", "The process's resident memory.", Environment.WorkingSet)
            )
        )
        {
            string name = $"tankedge_{JsonNamingPolicy.SnakeCaseLower.ConvertName(figure.Name)}";
            if (figure.IsCounter)
                metrics.CreateCounter($"{name}_total", figure.Help).IncTo(figure.Value);
            else
                metrics.CreateGauge(name, figure.Help).Set(figure.Value);
        }

        foreach (TankView tank in status.Tanks)
            AddTank(metrics, tank);
        using MemoryStream text = new();
        registry.CollectAndExportAsTextAsync(text).GetAwaiter().GetResult();
        return Encoding.UTF8.GetString(text.ToArray());
    }

    // A value that is unknown is left out, not given as zero.
    private static void AddTank(MetricFactory metrics, TankView tank)
    {
        TankReport? report = tank.Report;
        (string Name, string Help, double? Value)[] gauges =
        [
            ("linked", "1 while edge and coordinator hear each other.", tank.IsLinked ? 1 : 0),
            ("level_meters", "The water level.", report?.LevelM.OrNull()),
            ("inflow_cubic_meters_per_second", "The estimated inflow.", report?.InflowM3s.OrNull()),
            ("outflow_cubic_meters_per_second", "The outflow.", report?.OutflowM3s.OrNull()),
            ("opening_ratio", "The commanded opening.", report?.Opening.OrNull()),
            ("time_to_overflow_seconds", "The predicted time to overflow.", report?.Prediction?.TimeToOverflowS),
            ("spilled_cubic_meters", "All that has spilled.", report?.Spills.VolumeM3),
        ];
        foreach ((string name, string help, double? value) in gauges.Where(gauge => gauge.Value is not null))
            metrics.CreateGauge($"tankedge_tank_{name}", help, "tank").WithLabels(tank.Id).Set(value ?? double.NaN);
        foreach (Mode mode in report is null ? [] : Enum.GetValues<Mode>())
        {
            metrics
                .CreateGauge("tankedge_tank_mode", "1 for the present mode.", "tank", "mode")
                .WithLabels(tank.Id, Names.Of(mode))
                .Set(mode == report?.Mode ? 1 : 0);
        }

        foreach (AlarmStatus alarm in report?.Alarms ?? [])
        {
            metrics
                .CreateGauge("tankedge_tank_alarm", "1 for each alarm that is not normal.", "tank", "alarm", "state")
                .WithLabels(tank.Id, Names.Of(alarm.Kind), Names.Of(alarm.State))
                .Set(1);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The status pages are not served. {Why}")]
    private static partial void LogNotServed(ILogger log, string why);
}
