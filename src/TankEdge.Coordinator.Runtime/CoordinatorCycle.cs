using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.Hosting.Feeds;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Core.Time;
using TankEdge.Hosting;
using TankEdge.Hosting.Status;
using TankEdge.Link.Mqtt;

namespace TankEdge.Coordinator.Hosting;

/// <summary>
/// One beat of the coordinator's service: it takes changed settings, runs the node, and tells the outcome.
/// </summary>
/// <param name="isOnRig">
/// True on a rig's time, where a forecast is for the whole run and a plan has no deadline.
/// </param>
internal sealed partial class CoordinatorCycle(
    SettingsWatcher<CoordinatorSettings> watcher,
    CoordinatorStation station,
    EmbeddedBroker? embedded,
    bool isOnRig,
    ILogger log
) : IDisposable
{
    public const double SolveMaxS = 60;

    private readonly CertificateWatch certificates = new(
        watcher.First.Broker?.Credentials,
        watcher.First.BrokerSecurity?.Own,
        watcher.First.Console.Tls
    );
    private CoordinatorSettings settings = watcher.First;
    private ForecastInbox forecasts = new(watcher.First.ForecastFile, log);
    private IReadOnlyList<string> alarms = [];
    private string? refusal;
    private ForecastFeed? feed;

    /// <summary>Raised within a beat, once the node has the new settings.</summary>
    public event Action<CoordinatorSettings>? Reconfigured;

    /// <summary>True on real time, the only one on which a live forecast is asked for.</summary>
    public bool IsLive { get; init; }

    /// <param name="otherAlarms">Those of the service's other parts, each as a name, a colon and a sentence.</param>
    /// <param name="otherTroubles">For the console alone.</param>
    public ServiceStatus Run(Moment now, IEnumerable<string> otherAlarms, IEnumerable<string> otherTroubles)
    {
        if (watcher.TakeChange() is { } change)
            Apply(change);
        station.Node.Forecast = ChooseForecast(now.Utc);
        if (!isOnRig)
            station.Node.SolveLimit = TimeSpan.FromSeconds(Math.Min(settings.StepS / 2, SolveMaxS));
        string[] own = [.. OwnAlarms(), .. otherAlarms];
        string[] link = station.Link.Trouble is { } trouble ? [$"link: {trouble}"] : [];
        station.Desk.Run(now, station.Node.Run, [.. own, .. otherTroubles, .. link]);
        string[] present = [.. station.Node.Alarms, .. own];
        foreach (string alarm in present.Except(alarms))
            LogAlarm(log, alarm);
        alarms = present;
        return new ServiceStatus(
            settings.Network.Id,
            [.. settings.Network.Tanks.Select(tank => ViewOf(tank.Id, now))],
            Figures(),
            [.. alarms, .. link]
        )
        {
            Forecast = station.Node.WeighedForecast is { } used
                ? new ForecastStatus(used.Source, used.AgeSAt(now.Utc), used.ReachS, used.ExpectedMm, used.Weight)
                : null,
        };
    }

    public void Dispose()
    {
        certificates.Dispose();
        feed?.Dispose();
    }

    [LoggerMessage(LogLevel.Warning, "Alarm {Alarm}")]
    private static partial void LogAlarm(ILogger log, string alarm);

    private void Apply(SettingsChange<CoordinatorSettings> change)
    {
        foreach (Problem problem in change.Problems)
            ServiceHost.LogProblem(log, problem);
        refusal = change.Settings is null ? $"The changed network file was refused. {change.Problems[0]}" : null;
        if (change.Settings is null)
            return;
        if (change.Settings.ForecastFile != settings.ForecastFile)
            forecasts = new ForecastInbox(change.Settings.ForecastFile, log);
        station.Reconfigure(settings = change.Settings);
        if (settings.BrokerSecurity is { } security)
            embedded?.SetRights(security.Rights);
        Reconfigured?.Invoke(settings);
    }

    // A file or a message is the operator's own choice, so it goes before the feed while it is fresh.
    private RainForecast? ChooseForecast(DateTime utc)
    {
        if (feed?.Settings.IsSameAs(settings.ForecastFeed) != true)
        {
            feed?.Dispose();
            feed = IsLive && settings.ForecastFeed is { } asked ? ForecastFeed.Start(asked) : null;
        }

        feed?.StaleAfterS = settings.Predictive.ForecastStaleAfterS;
        forecasts.Check(station.Link.TakeForecast());
        if (forecasts.Latest is not { } supplied)
            return feed?.Latest;
        if (isOnRig)
            return supplied with { IssuedUtc = utc, Gaps = [] };
        return supplied.IsFreshAt(utc, settings.Predictive.ForecastStaleAfterS) ? supplied : feed?.Latest ?? supplied;
    }

    private IEnumerable<string> OwnAlarms()
    {
        if (feed?.Trouble is { } trouble)
            yield return CoordinatorAlarm.Text(AlarmKind.ForecastFailing, trouble);
        if (certificates.IsExpiring)
            yield return CoordinatorAlarm.Text(AlarmKind.CertificateExpiring);
        if (refusal is not null)
            yield return CoordinatorAlarm.Text(AlarmKind.NetworkRefused, refusal);
        string[] unknown =
        [
            .. station.Link.UnknownIds.Union(embedded?.UnknownUsers ?? []).Order(StringComparer.Ordinal),
        ];
        if (unknown.Length > 0)
        {
            yield return CoordinatorAlarm.Text(
                AlarmKind.UnknownId,
                $"The network file lacks {CoordinatorAlarm.Listed(unknown)}."
            );
        }
    }

    private TankView ViewOf(string tankId, Moment now) =>
        new(tankId, station.Link.IsOnline(tankId), station.Node.LatestReportOf(tankId))
        {
            IsStale = !station.Node.IsFresh(tankId, now),
            IsSilent = station.Node.IsSilent(tankId),
        };

    private Figure[] Figures() =>
        [
            new("alarms", "The coordinator's own alarms that are standing.", alarms.Count),
            new("planningSteps", "Planning steps since the start.", station.Node.Steps, IsCounter: true),
            new(
                "fallbackSteps",
                "Planning steps at which the planner failed.",
                station.Node.FallbackSteps,
                IsCounter: true
            ),
            new(
                "reportsReceived",
                "The tanks' reports since the start.",
                station.Link.ReportsReceived,
                IsCounter: true
            ),
            new(
                "messagesDropped",
                "Messages that were oversized, malformed or too many.",
                station.Link.MessagesDropped,
                IsCounter: true
            ),
            new(
                "brokerRefusals",
                "Logins, subscriptions and messages that the embedded broker refused.",
                embedded?.Refusals ?? 0,
                IsCounter: true
            ),
        ];
}
