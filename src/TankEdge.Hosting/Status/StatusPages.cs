using System.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Hosting.Status;

/// <summary>
/// One of a service's own figures: a field in /status, and <c>tankedge_</c> + its name in snake case in /metrics.
/// </summary>
/// <param name="IsCounter">True if it only rises while the process lives.</param>
public readonly record struct Figure(string Name, string Help, double Value, bool IsCounter = false);

/// <summary>A tank, with its latest report if there has been one.</summary>
public sealed record TankView(string Id, bool IsLinked, TankReport? Report)
{
    /// <summary>True if the report is too old to stand for the present, so that its values are left out.</summary>
    public bool IsStale { get; init; }

    /// <summary>True while the coordinator's alarm about silent tanks is about this one.</summary>
    public bool IsSilent { get; init; }

    /// <param name="isHealthy">False while the service's cycle stands still, which makes every report stale.</param>
    internal TankReport? FreshReport(bool isHealthy) => isHealthy && !IsStale ? Report : null;
}

/// <summary>A service's state at the end of one cycle. Immutable, so that a server thread can read it.</summary>
/// <param name="Troubles">What is wrong, in sentences.</param>
public sealed record ServiceStatus(
    string Id,
    IReadOnlyList<TankView> Tanks,
    IReadOnlyList<Figure> Figures,
    IReadOnlyList<string> Troubles
)
{
    /// <summary>Null unless a coordinator plans with one.</summary>
    public ForecastStatus? Forecast { get; init; }
}

/// <summary>Serves /health, /status and /metrics from the latest status that the service has shown.</summary>
/// <param name="staleAfter">A service that shows nothing for this long is not healthy.</param>
public sealed partial class StatusPages(TimeSpan staleAfter)
{
    private volatile ServiceStatus status = new("", [], [], ["Starting."]);
    private long shownAt;

    /// <summary>Set before serving, this adds an edge's page at <c>/</c>. Set it again when the site changes.</summary>
    public CabinetSite? Cabinet { get; set; }

    /// <summary>A service's own pages, to be served beside these.</summary>
    public IReadOnlyList<WebPage> MorePages { get; init; } = [];

    private bool IsHealthy =>
        Volatile.Read(ref shownAt) is not 0 and var at && Stopwatch.GetElapsedTime(at) < staleAfter;

    public void Show(ServiceStatus latest)
    {
        status = latest;
        Volatile.Write(ref shownAt, Stopwatch.GetTimestamp());
    }

    /// <summary>
    /// Null, after a warning, if the port is taken: that is no reason to leave a tank without control.
    /// </summary>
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
            new("/metrics", "text/plain; version=0.0.4", () =>
                (StatusCodes.Status200OK, PrometheusPage.Of(status, IsHealthy))
            ),
            .. Cabinet is { } site ? CabinetPages(site) : [],
            .. MorePages,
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

    [LoggerMessage(LogLevel.Warning, "The status pages are not served. {Why}")]
    private static partial void LogNotServed(ILogger log, string why);
}
