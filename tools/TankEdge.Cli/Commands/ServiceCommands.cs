using System.CommandLine;
using System.Net;
using TankEdge.Coordinator.Hosting;
using TankEdge.Core.Problems;
using TankEdge.Edge.Hosting;
using TankEdge.Hosting.Stepping;

namespace TankEdge.Cli.Commands;

/// <summary>The two services, run from the tool instead of their own executables.</summary>
internal static class ServiceCommands
{
    public static Command BuildEdge() =>
        Build("edge", "Control one tank.", "SITE", "The site file.", EdgeService.RunAsync, EdgeService.FollowRigAsync);

    public static Command BuildCoordinator() =>
        Build(
            "coordinator",
            "Coordinate a network of tanks.",
            "NETWORK",
            "The network file.",
            CoordinatorService.RunAsync,
            CoordinatorService.FollowRigAsync
        );

    private static Command Build(
        string name,
        string about,
        string fileName,
        string aboutFile,
        Func<string, double?, Task<int>> run,
        Func<string, IPEndPoint, Task<int>> followRig
    )
    {
        Argument<string> file = new(fileName) { Description = aboutFile };
        Option<double?> speed = Options.Number(
            "--accelerate",
            "FACTOR",
            "Run on made-up time, this much faster. For tests only.",
            1,
            1e9
        );
        Option<IPEndPoint?> rig = Options.Parsed(
            RigClock.Flag,
            "IP:PORT",
            "Take the time from the rig at this address, and end with it. For tests only.",
            "IP:PORT",
            RigClock.ParseAddress
        );
        Command command = new(name, about) { file, speed, rig };
        command.SetAction(
            (parsed, _) =>
                parsed.GetValue(rig) is not { } address ? run(parsed.GetRequiredValue(file), parsed.GetValue(speed))
                : parsed.GetValue(speed) is null ? followRig(parsed.GetRequiredValue(file), address)
                : throw new InputException(
                    new Place("--accelerate"),
                    $"With {RigClock.Flag} the rig sets the speed.",
                    "Leave one of them out."
                )
        );
        return command;
    }
}
