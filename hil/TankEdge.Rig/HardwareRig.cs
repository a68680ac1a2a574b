using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using TankEdge.Control.Decisions;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Core.Time;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo.Modbus;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Rig;

/// <summary>
/// The <c>hil</c> harness: the simulated plant behind real Modbus, with the edges and the coordinator on real MQTT and
/// real journals. It gives out time in steps and waits for each message, so a busy machine is slower, not different.
/// </summary>
public sealed partial class HardwareRig : IRig
{
    private const int UnitsMax = 247;

    // Far beyond any load. It only keeps a broker that swallows messages from holding the rig for ever.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly RunSetup setup;
    private readonly RigOptions options;
    private readonly string dataFolder;
    private readonly ChangeSignal changes = new();
    private readonly List<Bay> bays = [];
    private ModbusServer? modbus;
    private EmbeddedBroker? embedded;
    private CoordinatorStation? coordinator;
    private ConsoleServer? console;
    private RigSandbox? sandbox;
    private int brokerPort;
    private bool hasWarned;

    private HardwareRig(RunSetup setup, RigOptions options)
    {
        this.setup = setup;
        this.options = options;
        World = new World(setup);
        dataFolder = options.DataFolder ?? Directory.CreateTempSubdirectory("tankedge-rig-").FullName;
    }

    public World World { get; }

    /// <summary>The tanks are units 1, 2, ... here, in the network's order.</summary>
    public int ModbusPort => modbus?.Port ?? 0;

    public int BrokerPort => brokerPort;

    /// <summary>Null if no console is served.</summary>
    public string? ConsoleAddress => console?.Address;

    /// <summary>True while a browser shows the console.</summary>
    public bool IsWatched => console?.IsWatched == true;

    /// <summary>What the same rain has spilled under fixed throttles, where a console is served.</summary>
    public double? StaticOverflowM3 => sandbox?.StaticOverflowM3;

    internal bool IsCoordinatorStopped { get; set; }

    internal CoordinatorStation? Coordinator => coordinator;

    /// <exception cref="InputException">A port is taken, or the broker cannot be reached.</exception>
    public static async Task<HardwareRig> StartAsync(RunSetup setup, RigOptions options)
    {
        if (setup.Scenario.Sites.Count > UnitsMax)
        {
            throw new InputException(
                new Place(setup.Scenario.Network.Id),
                $"The rig holds at most {UnitsMax} tanks.",
                "Use simulate."
            );
        }

        HardwareRig rig = new(setup, options);
        try
        {
            await rig.BuildAsync();
            return rig;
        }
        catch
        {
            await rig.DisposeAsync();
            throw;
        }
    }

    public RunResult Result() => World.Result().WithCountsOf(coordinator?.Node);

    public Decision DecisionAt(int site) => bays[site].Edge.Node.Decision;

    internal EdgeStation EdgeAt(int site) => bays[site].Edge;

    internal FieldPanel PanelAt(int site) => bays[site].Panel;

    public bool IsLinked(int site) => IsLinked(bays[site]);

    /// <summary>Runs one control cycle, and lets its time pass in the plant.</summary>
    public async Task StepAsync()
    {
        await (sandbox?.CatchUpAsync() ?? Task.CompletedTask);
        Moment now = World.Now;
        bays.ForEach(bay => bay.Panel.ShowSensors(now));
        await Task.WhenAll(bays.Select(bay => bay.Edge.SenseAsync(now, Timeout.InfiniteTimeSpan)));
        if (IsCoordinatorStopped)
        {
            coordinator?.Desk.Run(
                now,
                work: null,
                [
                    "coordinator-stopped: The coordinator is stopped. "
                        + "Each tank follows its plan until the lease ends, and then decides alone.",
                ]
            );
        }
        else if (coordinator is not null && (console is not null || coordinator.Node.MayPlan(now)))
        {
            await DeliveredAsync(bay => coordinator.Link.LatestReportFrom(bay.Id) >= bay.Edge.Node.LatestReportSent);
            coordinator.Node.Forecast = setup.Forecast is { } rain ? new RainForecast(now.Utc, rain) : null;
            coordinator.Desk.Run(
                now,
                coordinator.Node.MayPlan(now) ? coordinator.Node.Run : coordinator.Node.RunWithoutPlanning,
                []
            );
            await DeliveredAsync(bay => bay.Edge.Link?.LatestCommandNumber >= coordinator.Link.LatestCommandTo(bay.Id));
        }

        bays.ForEach(bay => bay.Edge.Node.Act());
        await Task.WhenAll(bays.Select(bay => bay.Edge.Field.FlushAsync()));
        foreach ((int site, Bay bay) in bays.Index())
        {
            bay.Panel.DriveActuators();
            World.Note(site, DecisionAt(site).Mode);
        }

        World.Advance();
    }

    /// <summary>Cuts or restores one tank's cable to the broker, and waits until both ends have noticed.</summary>
    public Task SetLinkAsync(int site, bool isUp)
    {
        bays[site].Relay?.IsCut = !isUp;
        return SettleAsync();
    }

    /// <summary>Stops or restarts the embedded broker, and waits until all have noticed.</summary>
    internal async Task SetBrokerAsync(bool isUp)
    {
        if (embedded is not null)
            await embedded.DisposeAsync();
        embedded = isUp ? await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, brokerPort)) : null;
        await SettleAsync(isUp);
    }

    /// <summary>Waits until every link is as its cable and the broker would have it.</summary>
    internal Task<bool> SettleAsync(bool isBrokerUp = true) =>
        changes.UntilAsync(
            () =>
                coordinator is null
                || bays.TrueForAll(bay =>
                    isBrokerUp && bay.Relay?.IsCut == false
                        ? IsLinked(bay)
                        : bay.Edge.Link?.IsOnline != true && !coordinator.Link.IsOnline(bay.Id)
                ),
            Patience
        );

    public async ValueTask DisposeAsync()
    {
        await (console?.DisposeAsync() ?? ValueTask.CompletedTask);
        sandbox?.Dispose();
        await Task.WhenAll(bays.Select(bay => bay.Edge.DisposeAsync().AsTask()));
        foreach (
            IAsyncDisposable? part in (IAsyncDisposable?[])
                [coordinator, .. bays.Select(bay => bay.Relay), embedded, modbus]
        )
        {
            await (part?.DisposeAsync() ?? ValueTask.CompletedTask);
        }

        if (options.DataFolder is null)
            Directory.Delete(dataFolder, recursive: true);
    }

    private async Task BuildAsync()
    {
        FieldPanel[] panels = [.. World.Sites.Select((site, index) => new FieldPanel(site, (byte)(index + 1)))];
        try
        {
            modbus = new ModbusServer(
                new IPEndPoint(IPAddress.Loopback, options.ModbusPort),
                panels.ToDictionary(panel => panel.Unit, panel => panel.Registers)
            );
        }
        catch (SocketException error)
        {
            throw new InputException(
                new Place("--modbus-port"),
                $"The rig cannot listen on port {options.ModbusPort}: {error.Message}.",
                "Choose another."
            );
        }

        BrokerAccess? broker = setup.NoLink ? null : await FindBrokerAsync();
        if (broker is not null)
        {
            CoordinatorSettings believed = setup.AsBelieved.Coordinator;
            coordinator = new CoordinatorStation(
                believed with
                {
                    History = believed.History with { Folder = Path.Combine(dataFolder, "_coordinator") },
                },
                broker,
                options.Log
            );
            coordinator.Link.Changed += changes.Raise;
        }

        foreach ((FieldPanel panel, SimulatedSite site) in panels.Zip(World.Sites))
            bays.Add(BuildBay(panel, site.Site, broker));
        await Task.WhenAll(bays.Select(bay => bay.Edge.MakeSafeAsync()));
        if (!await SettleAsync())
        {
            throw new InputException(
                new Place("--broker"),
                $"No link through {broker}. {coordinator?.Link.Trouble}",
                "The rig needs a broker that lets anyone in."
            );
        }

        if (options.ConsolePort is { } port)
            await ServeConsoleAsync(port);
    }

    // The scenario's users and certificate apply, but its address does not: a simulation stays on this machine.
    private async Task ServeConsoleAsync(int port)
    {
        CoordinatorStation station = coordinator
            ?? throw new InputException(
                new Place("--port"),
                "Without a link there is no coordinator to serve a console.",
                "Leave out --no-link."
            );
        station.Desk.Sandbox = sandbox = new RigSandbox(this, setup);
        station.Desk.Run(World.Now, station.Node.RunWithoutPlanning, []);
        ConsoleSettings settings = setup.Scenario.Coordinator.Console with
        {
            Listen = new IPEndPoint(IPAddress.Loopback, port),
        };
        console = await ConsoleServer.StartAsync(settings, "--port", station.Desk, station.History, options.Log);
    }

    private async Task<BrokerAccess> FindBrokerAsync()
    {
        embedded = options.Broker is null
            ? await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0))
            : null;
        BrokerAccess broker = options.Broker ?? new BrokerAccess("127.0.0.1", embedded?.Port ?? 0);
        brokerPort = broker.Port;
        try
        {
            using TcpClient probe = new();
            await probe.ConnectAsync(broker.Host, broker.Port).WaitAsync(broker.PingEvery);
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            throw new InputException(
                new Place("--broker"),
                $"No broker answers at {broker}: {error.Message.TrimEnd('.')}.",
                "Start it, or leave the option out."
            );
        }

        return broker with
        {
            RetryMax = TimeSpan.FromSeconds(0.3),
            PingEvery = Patience / 2,
        };
    }

    private Bay BuildBay(FieldPanel panel, Site site, BrokerAccess? broker)
    {
        LinkRelay? relay = broker is null ? null : new LinkRelay(broker);
        Site wired = site with
        {
            Devices = [panel.Device(ModbusPort, Patience)],
            Link = relay is null ? null : new LinkSettings(relay.Entrance, setup.Scenario.Network.Id),
            Journal = site.Journal with { Folder = Path.Combine(dataFolder, site.Id), IsForwarded = relay is not null },
        };
        EdgeStation edge = new(wired, options.Log);
        edge.Link?.Changed += changes.Raise;
        return new Bay(site.Id, panel, edge, relay);
    }

    private bool IsLinked(Bay bay) => bay.Edge.Link?.IsOnline == true && coordinator?.Link.IsOnline(bay.Id) == true;

    // A message to or from a tank whose link is down is not waited for: it is lost, as it would be in the field.
    private async Task DeliveredAsync(Func<Bay, bool> hasArrived)
    {
        if (
            await changes.UntilAsync(() => bays.TrueForAll(bay => hasArrived(bay) || !IsLinked(bay)), Patience)
            || hasWarned
        )
        {
            return;
        }

        hasWarned = true;
        LogLost(options.Log);
    }

    [LoggerMessage(LogLevel.Warning, "The broker has lost a message, so the result may differ from simulate's.")]
    private static partial void LogLost(ILogger log);

    private sealed record Bay(string Id, FieldPanel Panel, EdgeStation Edge, LinkRelay? Relay);
}
