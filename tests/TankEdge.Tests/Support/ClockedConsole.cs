using System.Net;
using Microsoft.Extensions.Time.Testing;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Files;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Tests.Support;

/// <summary>
/// A coordinator's console without edges, whose sessions run on a clock that the test moves. Olga is an operator, and
/// Victor a viewer.
/// </summary>
internal sealed class ClockedConsole : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private EmbeddedBroker broker = null!;

    public FakeTimeProvider Clock { get; } = new();

    public CoordinatorSettings Settings { get; private set; } = null!;

    public CoordinatorStation Station { get; private set; } = null!;

    public ConsoleServer Server { get; private set; } = null!;

    /// <param name="consoleKeys">Further keys of that section, with commas between.</param>
    /// <param name="callOut">The keys of that section. Nothing is sent unless the test runs a call-out.</param>
    public static async Task<ClockedConsole> StartAsync(
        string consoleKeys,
        string callOut = "heartbeat: {urlFile: url}"
    )
    {
        ClockedConsole console = new();
        foreach (string user in (string[])["olga", "victor"])
            PasswordFile.Set(console.folder.PathTo("users"), user, ConsoleRig.Password);
        string path = console.folder.Write(
            "network.yaml",
            $"{CallingNetwork.Text(callOut)}console: {{usersFile: users, operators: olga, {consoleKeys}}}"
        );
        RecordingLog log = new();
        IPEndPoint anyPort = new(IPAddress.Loopback, 0);
        console.Settings = NetworkFile.Read(SourceFile.Read(path), new ProblemList());
        console.broker = await EmbeddedBroker.StartAsync(anyPort);
        console.Station = new CoordinatorStation(console.Settings, console.broker.OwnAccess, log);
        console.Run();
        console.Server = await ConsoleServer.StartAsync(
            console.Settings.Console with
            {
                Listen = anyPort,
            },
            "console.listen",
            console.Station.Desk,
            console.Station.History,
            log,
            console.Clock
        );
        return console;
    }

    /// <summary>One beat of the coordinator.</summary>
    public void Run(params string[] troubles) =>
        Station.Desk.Run(new Moment(0, DateTime.UtcNow), Station.Node.RunWithoutPlanning, troubles);

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await Station.DisposeAsync();
        await broker.DisposeAsync();
        folder.Dispose();
    }
}
