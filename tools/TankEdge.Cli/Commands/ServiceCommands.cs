using System.CommandLine;
using TankEdge.Coordinator.Hosting;
using TankEdge.Edge.Hosting;

namespace TankEdge.Cli.Commands;

/// <summary>The two services, run from the tool instead of their own executables.</summary>
internal static class ServiceCommands
{
    public static Command BuildEdge() =>
        Build("edge", "Control one tank.", "SITE", "The site file.", EdgeService.RunAsync);

    public static Command BuildCoordinator() =>
        Build(
            "coordinator",
            "Coordinate a network of tanks.",
            "NETWORK",
            "The network file.",
            CoordinatorService.RunAsync
        );

    private static Command Build(
        string name,
        string about,
        string fileName,
        string aboutFile,
        Func<string, double?, Task<int>> run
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
        Command command = new(name, about) { file, speed };
        command.SetAction((parsed, _) => run(parsed.GetRequiredValue(file), parsed.GetValue(speed)));
        return command;
    }
}
