using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using TankEdge.CallOut;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Hosting;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Hosting.Stepping;
using TankEdge.Link.Mqtt;

namespace TankEdge.Coordinator.Hosting;

/// <summary>The coordinator as a long-running service.</summary>
public static partial class CoordinatorService
{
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

    private static async Task<int> RunAsync(string networkPath, double? speed, IPEndPoint? rig)
    {
        using SettingsWatcher<CoordinatorSettings> watcher = new(networkPath, NetworkChanges.Kind);
        return await ServiceHost.RunAsync("coordinator", watcher.Warnings, context =>
            WorkAsync(networkPath, watcher, speed, rig, context)
        );
    }

    private static async Task WorkAsync(
        string networkPath,
        SettingsWatcher<CoordinatorSettings> watcher,
        double? speed,
        IPEndPoint? rig,
        ServiceContext context
    )
    {
        CoordinatorSettings settings = watcher.First;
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
        using CoordinatorCycle cycle = new(watcher, station, embedded, isOnRig: clock is not null, context.Log)
        {
            IsLive = clock is null && speed is null,
        };
        await using CallOutService? callOuts = clock is null
            ? new(settings.CallOut, settings.History.Folder, context.Log)
            : null;
        await using ConsoleServer? console = await ServeConsoleAsync(settings, station, context.Log);
        using ScadaServer scada = new(
            settings.ModbusServer,
            station.Desk,
            TimeSpan.FromSeconds(CoordinatorCycle.SolveMaxS + 30),
            context.Log
        );
        console?.CallOuts = callOuts;
        cycle.Reconfigured += changed =>
        {
            callOuts?.Reconfigure(changed.CallOut);
            console?.Reconfigure(changed.Console);
            scada.Reconfigure(changed.ModbusServer);
        };
        string where = embedded is null
            ? $"the broker at {broker}"
            : $"its own broker on {settings.EmbeddedBrokerListensOn}";
        LogStarted(context.Log, settings.Network.Id, where);
        void Run(Moment now)
        {
            string[] uncalled = callOuts?.Trouble is { } why
                ? [CoordinatorAlarm.Text(AlarmKind.CallOutFailing, why)]
                : [];
            ServiceStatus status = cycle.Run(now, uncalled, scada.Troubles);
            pages.Show(scada.Show(status));
            callOuts?.Follow(status, now);
            context.FeedWatchdog();
        }

        if (clock is not null)
        {
            string[] tanks = [.. settings.Network.Tanks.Select(tank => tank.Id)];
            await SteppedCoordinator.FollowAsync(clock, station, tanks, Run);
            return;
        }

        if (speed is not null)
            station.Node.IgnoreClocks();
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
}
