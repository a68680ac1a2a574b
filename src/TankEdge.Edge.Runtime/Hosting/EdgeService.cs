using System.Net;
using Microsoft.Extensions.Logging;
using TankEdge.Control.Alarms;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Hosting;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Hosting.Stepping;

namespace TankEdge.Edge.Hosting;

/// <summary>The edge as a long-running service.</summary>
public sealed partial class EdgeService
{
    private static readonly TimeSpan LastWriteLimit = TimeSpan.FromSeconds(5);

    private readonly EdgeStation station;
    private readonly ILogger log;
    private readonly MemoryTrimmer memory = new();
    private IReadOnlyList<string> refusal = [];
    private TankReport? logged;
    private double sensedAtS;

    private EdgeService(EdgeStation station, ILogger log)
    {
        this.station = station;
        this.log = log;
    }

    /// <summary>Runs until it is stopped, and returns the exit status.</summary>
    /// <param name="speed">Runs on made-up time, up to this many times as fast. Never for a real tank.</param>
    /// <exception cref="InputException">The site file is invalid, or another process has the journal.</exception>
    public static Task<int> RunAsync(string sitePath, double? speed = null) => RunAsync(sitePath, speed, rig: null);

    /// <summary>Runs on the time that a rig gives out, until that rig ends. Never for a real tank.</summary>
    /// <exception cref="InputException">As for <see cref="RunAsync(string, double?)"/>, or no rig answers.</exception>
    public static Task<int> FollowRigAsync(string sitePath, IPEndPoint rig) => RunAsync(sitePath, speed: null, rig);

    private static async Task<int> RunAsync(string sitePath, double? speed, IPEndPoint? rig)
    {
        using SettingsWatcher<Site> watcher = new(sitePath, SiteChanges.Kind);
        Site site = watcher.First;
        return await ServiceHost.RunAsync("edge", watcher.Warnings, async context =>
        {
            // The clock comes before the devices: a rig takes an edge that asks for its inputs first to be on real
            // time.
            await using RigClock? clock = rig is null ? null : await RigClock.JoinAsync(rig, site.Id, context);
            await (clock?.BegunAsync() ?? Task.CompletedTask);
            await using EdgeStation station = new(OnTimeOf(clock, site) with { Link = site.Link is null ? null : site.Link with { AwaitsReport = clock is null } }, context.Log);
            void Dying(object sender, UnhandledExceptionEventArgs _) =>
                station.MakeSafeAsync(isFinal: true).Wait(LastWriteLimit);
            AppDomain.CurrentDomain.UnhandledException += Dying;
            await new EdgeService(station, context.Log).CycleAsync(
                watcher,
                OnTimeOf(clock, site),
                speed,
                clock,
                context
            );
        });
    }

    private static Site OnTimeOf(RigClock? clock, Site site) =>
        clock?.CycleS is { } cycleS ? site.AtCycle(cycleS) : site;

    private async Task CycleAsync(
        SettingsWatcher<Site> watcher,
        Site site,
        double? speed,
        RigClock? clock,
        ServiceContext context
    )
    {
        var cycle = TimeSpan.FromSeconds(site.CycleS);

        // A silent device holds up the safe outputs, and the pages must meanwhile say that the edge is starting.
        Task madeSafe = station.MakeSafeAsync();
        TimeSpan staleAfter = (3 * cycle) + TimeSpan.FromSeconds(5);
        StatusPages pages = new(staleAfter)
        {
            Cabinet = CabinetOf(site),
            MorePages = [new(EdgeInputs.PagePath, "application/json", () => (200, InputsPageOf(site)))],
        };
        await using WebEndpoint? web = await pages.ServeAsync(site.Status, log);
        EdgeScadaDesk scadaDesk = new(station.Node);
        using ScadaServer scada = new(site.ModbusServer, scadaDesk, staleAfter, log);
        await madeSafe;
        using CertificateWatch certificates = new(site.Link?.Broker.Credentials);

        Task SenseAsync(Moment now, TimeSpan patience)
        {
            if (watcher.TakeChange() is { } change)
            {
                Apply(change, clock);
                pages.Cabinet = change.Settings is { } changed ? CabinetOf(changed) : pages.Cabinet;
                if (change.Settings is not null)
                    scada.Reconfigure(change.Settings.ModbusServer);
            }

            Volatile.Write(ref sensedAtS, now.MonotonicS);
            return station.SenseAsync(now, patience);
        }

        void Act(Moment now)
        {
            station.Node.Act(
                default(AlarmSet)
                    .With(AlarmKind.SettingsRefused, refusal.Count > 0)
                    .With(AlarmKind.CertificateExpiring, certificates.IsExpiring)
            );
            ServiceStatus status = scada.Show(station.Status(refusal));
            scadaDesk.Follow(status.Tanks[0].Report);
            pages.Show(status);
            context.FeedWatchdog();
            if (status.Tanks[0].Report is { } report)
            {
                station.Link?.Show(report);
                LogNews(report);
            }
            memory.Run(now.MonotonicS);
        }

        if (clock is not null)
        {
            await SteppedEdge.FollowAsync(
                clock,
                station,
                site.Id,
                now => SenseAsync(now, Timeout.InfiniteTimeSpan),
                Act
            );
            return;
        }

        // The first cycle waits for a slow line, so that a healthy site does not start in safe mode.
        TimeSpan patience = LastWriteLimit;
        await foreach (
            Moment now in speed is { } factor
                ? Metronome.AcceleratedAsync(cycle, factor, context.Stopping)
                : Metronome.BeatsAsync(cycle, context.Stopping)
        )
        {
            await SenseAsync(now, patience);
            patience = speed is null ? cycle / 2 : Timeout.InfiniteTimeSpan;
            Act(now);
        }
    }

    private string InputsPageOf(Site site) =>
        EdgeInputs.Render(site, station.Field, new Moment(Volatile.Read(ref sensedAtS), default));

    private CabinetSite CabinetOf(Site site) => new(site.Control.Tank.Storage, HasLink: station.Link is not null);

    private void Apply(SettingsChange<Site> change, RigClock? clock)
    {
        foreach (Problem problem in change.Problems)
            ServiceHost.LogProblem(log, problem);
        refusal = change.Settings is null ? [.. change.Problems.Select(problem => problem.ToString())] : [];
        if (change.Settings is { } site)
            station.Node.Reconfigure(OnTimeOf(clock, site));
        LogChange(log, change.Settings is null ? "refused, and the old settings run on" : "applied");
    }

    private void LogNews(TankReport report)
    {
        string mode = Names.Of(report.Mode);
        if (report.Mode != logged?.Mode)
            LogMode(log, report.TankId, mode, report.Reason);
        foreach (
            AlarmStatus alarm in ReferenceEquals(report.Alarms, logged?.Alarms)
                ? []
                : report.Alarms.Except(logged?.Alarms ?? [])
        )
        {
            string state = Names.Of(alarm.State);
            LogAlarm(log, alarm.Name, state);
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
