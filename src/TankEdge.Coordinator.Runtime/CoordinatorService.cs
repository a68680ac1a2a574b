using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Hosting.Stepping;
using TankEdge.Link.Mqtt;

namespace TankEdge.Coordinator.Hosting;

/// <summary>The coordinator as a long-running service.</summary>
public static partial class CoordinatorService
{
    private const double SolveMaxS = 60;

    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);

    /// <summary>Runs until it is stopped, and returns the exit status.</summary>
    /// <param name="speed">Runs on made-up time, up to this many times as fast. Never for a real network.</param>
    /// <exception cref="InputException">
    /// The network file is invalid, or the broker's port or the history is taken.
    /// </exception>
    public static Task<int> RunAsync(string networkPath, double? speed = null) =>
        RunAsync(networkPath, speed, rig: null);

    /// <summary>Runs on the time that a rig gives out, until that rig ends. Never for a real network.</summary>
    /// <exception cref="InputException">As for <see cref="RunAsync(string, double?)"/>, or no rig answers.</exception>
    public static Task<int> FollowRigAsync(string networkPath, IPEndPoint rig) =>
        RunAsync(networkPath, speed: null, rig);

    private static Task<int> RunAsync(string networkPath, double? speed, IPEndPoint? rig)
    {
        ProblemList problems = new();
        CoordinatorSettings settings = NetworkFile.Read(SourceFile.Read(networkPath), problems);
        return ServiceHost.RunAsync("coordinator", problems, context =>
            WorkAsync(networkPath, settings, speed, rig, context)
        );
    }

    private static async Task WorkAsync(
        string networkPath,
        CoordinatorSettings settings,
        double? speed,
        IPEndPoint? rig,
        ServiceContext context
    )
    {
        await using RigClock? clock = rig is null ? null : await RigClock.JoinAsync(rig, RigClock.Coordinator, context);
        await using EmbeddedBroker? embedded = settings.Broker is null
            ? await StartBrokerAsync(networkPath, settings)
            : null;
        BrokerAccess broker = embedded?.OwnAccess
            ?? settings.Broker
            ?? throw new InvalidOperationException("There is always one of the two.");
        await using CoordinatorStation station = new(settings, broker, context.Log);
        StatusPages pages = new(staleAfter: TimeSpan.FromSeconds(settings.StepS + 30));
        await using WebEndpoint? web = await pages.ServeAsync(settings.Status, context.Log);
        using CertificateWatch certificates = new(
            broker.Credentials,
            settings.BrokerSecurity?.Own,
            settings.Console.Tls
        );
        await using ConsoleServer? console = await ServeConsoleAsync(settings, station, context.Log);
        using ScadaServer scada = new(
            settings.ModbusServer,
            station.Desk,
            TimeSpan.FromSeconds(SolveMaxS + 30),
            context.Log
        );
        string where = embedded is null
            ? $"the broker at {broker}"
            : $"its own broker on {settings.EmbeddedBrokerListensOn}";
        LogStarted(context.Log, settings.Network.Id, where);
        IReadOnlyList<string> alarms = [];
        ForecastInbox forecasts = new(settings.ForecastFile, context.Log);

        void Run(Moment now)
        {
            forecasts.Check(station.Link.TakeForecast());

            // A rig's forecast is for its whole run, and always fresh.
            station.Node.Forecast =
                clock is not null && forecasts.Latest is { } foretold
                    ? foretold with
                    {
                        IssuedUtc = now.Utc,
                    }
                    : forecasts.Latest;
            string[] expiring = certificates.IsExpiring ? [CoordinatorAlarm.Text(AlarmKind.CertificateExpiring)] : [];
            station.Desk.Run(
                now,
                station.Node.Run,
                [
                    .. expiring,
                    .. scada.Troubles,
                    .. station.Link.Trouble is { } trouble ? (string[])[$"link: {trouble}"] : [],
                ]
            );
            string[] present = [.. station.Node.Alarms, .. expiring];
            foreach (string alarm in present.Except(alarms))
                LogAlarm(context.Log, alarm);
            pages.Show(scada.Show(StatusOf(settings, station, embedded, alarms = present, now)));
            context.FeedWatchdog();
        }

        if (clock is not null)
        {
            string[] tanks = [.. settings.Network.Tanks.Select(tank => tank.Id)];
            await SteppedCoordinator.FollowAsync(clock, station, tanks, Run);
            return;
        }

        station.Node.SolveLimit = TimeSpan.FromSeconds(Math.Min(settings.StepS / 2, SolveMaxS));
        await foreach (
            Moment now in speed is { } factor
                ? Metronome.AcceleratedAsync(Beat * factor / 10, factor, context.Stopping)
                : Metronome.BeatsAsync(Beat, context.Stopping)
        )
        {
            Run(now);
        }
    }

    // A port that is taken is no reason to leave the network without its coordinator.
    private static async Task<ConsoleServer?> ServeConsoleAsync(
        CoordinatorSettings settings,
        CoordinatorStation station,
        ILogger log
    )
    {
        try
        {
            ConsoleServer console = await ConsoleServer.StartAsync(
                settings.Console,
                "console.listen",
                station.Desk,
                station.History,
                log
            );
            LogConsole(log, console.Address);
            return console;
        }
        catch (InputException refused)
        {
            LogNoConsole(log, refused.Problems[0].Cause);
            return null;
        }
    }

    private static ServiceStatus StatusOf(
        CoordinatorSettings settings,
        CoordinatorStation station,
        EmbeddedBroker? embedded,
        IReadOnlyList<string> alarms,
        Moment now
    ) =>
        new(
            settings.Network.Id,
            [
                .. settings.Network.Tanks.Select(tank => new TankView(
                    tank.Id,
                    station.Link.IsOnline(tank.Id),
                    station.Node.LatestReportOf(tank.Id)
                )
                {
                    IsStale = !station.Node.IsFresh(tank.Id, now),
                }),
            ],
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
            ],
            [.. alarms.Concat(station.Link.Trouble is { } trouble ? [$"link: {trouble}"] : [])]
        );

    private static async Task<EmbeddedBroker> StartBrokerAsync(string networkPath, CoordinatorSettings settings)
    {
        try
        {
            return await EmbeddedBroker.StartAsync(settings.EmbeddedBrokerListensOn, settings.BrokerSecurity);
        }
        catch (SocketException error)
        {
            throw new InputException(
                new Place(networkPath),
                $"The embedded broker cannot listen on {settings.EmbeddedBrokerListensOn}: {error.Message}.",
                "Change broker.listen, or name the broker that runs there under link.broker."
            );
        }
    }

    [LoggerMessage(LogLevel.Information, "Coordinating {Network} through {Broker}.")]
    private static partial void LogStarted(ILogger log, string network, string broker);

    [LoggerMessage(LogLevel.Information, "The console is at {Address}")]
    private static partial void LogConsole(ILogger log, string address);

    [LoggerMessage(LogLevel.Warning, "The console is not served. {Why}")]
    private static partial void LogNoConsole(ILogger log, string why);

    [LoggerMessage(LogLevel.Warning, "Alarm {Alarm}")]
    private static partial void LogAlarm(ILogger log, string alarm);
}
