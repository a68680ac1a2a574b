using Microsoft.Extensions.Logging;
using TankEdge.Control.Alarms;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Hosting.Status;

namespace TankEdge.Edge.Hosting;

/// <summary>The edge as a long-running service.</summary>
public sealed partial class EdgeService
{
    private static readonly TimeSpan LastWriteLimit = TimeSpan.FromSeconds(5);

    private readonly EdgeStation station;
    private readonly ILogger log;
    private readonly MemoryKeeper memory = new();
    private IReadOnlyList<string> refusal = [];
    private TankReport? logged;

    private EdgeService(EdgeStation station, ILogger log) => (this.station, this.log) = (station, log);

    /// <summary>Runs until it is stopped, and returns the exit status.</summary>
    /// <param name="speed">Runs on made-up time, up to this many times as fast. Never for a real tank.</param>
    /// <exception cref="InputException">The site file is invalid, or another process has the journal.</exception>
    public static Task<int> RunAsync(string sitePath, double? speed = null)
    {
        ProblemList problems = new();
        Site site = SiteFile.Read(SourceFile.Read(sitePath), problems);
        return ServiceHost.RunAsync("edge", problems, async context =>
        {
            await using EdgeStation station = new(site, context.Log);
            void Dying(object sender, UnhandledExceptionEventArgs _) =>
                station.MakeSafeAsync(isFinal: true).Wait(LastWriteLimit);
            AppDomain.CurrentDomain.UnhandledException += Dying;
            await station.MakeSafeAsync();
            await new EdgeService(station, context.Log).CycleAsync(sitePath, site, speed, context);
        });
    }

    private async Task CycleAsync(string sitePath, Site site, double? speed, ServiceContext context)
    {
        var cycle = TimeSpan.FromSeconds(site.CycleS);
        StatusPages pages = new(staleAfter: (3 * cycle) + TimeSpan.FromSeconds(5)) { Cabinet = CabinetOf(site) };
        await using WebEndpoint? web = await pages.ServeAsync(site.Status, log);
        using SiteWatcher watcher = new(sitePath, site);
        using CertificateWatch certificates = new(site.Link?.Broker.Credentials);

        // The first cycle waits for a slow line, so that a healthy site does not start in safe mode.
        TimeSpan patience = LastWriteLimit;
        await foreach (
            Moment now in speed is { } factor
                ? Metronome.AcceleratedAsync(cycle, factor, context.Stopping)
                : Metronome.BeatsAsync(cycle, context.Stopping)
        )
        {
            if (watcher.TakeChange() is { } change)
            {
                Apply(change);
                pages.Cabinet = change.Site is { } changed ? CabinetOf(changed) : pages.Cabinet;
            }

            await station.SenseAsync(now, patience);
            patience = speed is null ? cycle / 2 : Timeout.InfiniteTimeSpan;
            station.Node.Act(
                default(AlarmSet)
                    .With(AlarmKind.SettingsRefused, refusal.Count > 0)
                    .With(AlarmKind.CertificateExpiring, certificates.IsExpiring)
            );
            ServiceStatus status = station.Status(refusal);
            pages.Show(status);
            context.FeedWatchdog();
            LogNews(status.Tanks[0].Report);
            memory.Run(now.MonotonicS);
        }
    }

    private CabinetSite CabinetOf(Site site) => new(site.Control.Tank.Storage, HasLink: station.Link is not null);

    private void Apply(SiteChange change)
    {
        foreach (Problem problem in change.Problems)
            ServiceHost.LogProblem(log, problem);
        refusal = change.Site is null ? [.. change.Problems.Select(problem => problem.ToString())] : [];
        if (change.Site is { } site)
            station.Node.Reconfigure(site);
        LogChange(log, change.Site is null ? "refused, and the old settings run on" : "applied");
    }

    private void LogNews(TankReport? report)
    {
        if (report is null)
            return;
        string mode = Names.Of(report.Mode);
        if (report.Mode != logged?.Mode)
            LogMode(log, report.TankId, mode, report.Reason);
        foreach (
            AlarmStatus alarm in ReferenceEquals(report.Alarms, logged?.Alarms)
                ? []
                : report.Alarms.Except(logged?.Alarms ?? [])
        )
        {
            (string name, string state) = (Names.Of(alarm.Kind), Names.Of(alarm.State));
            LogAlarm(log, name, state);
        }

        logged = report;
    }

    [LoggerMessage(LogLevel.Information, "{Id} is {Mode}. {Reason}")]
    private static partial void LogMode(ILogger log, string id, string mode, string reason);

    [LoggerMessage(LogLevel.Warning, "Alarm {Name} is {State}.")]
    private static partial void LogAlarm(ILogger log, string name, string state);

    [LoggerMessage(LogLevel.Information, "The changed site file was {Outcome}.")]
    private static partial void LogChange(ILogger log, string outcome);
}
