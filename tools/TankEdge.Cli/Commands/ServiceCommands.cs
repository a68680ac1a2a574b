using System.CommandLine;
using TankEdge.Coordinator.Hosting;
using TankEdge.Edge.Hosting;

namespace TankEdge.Cli.Commands;

/// <summary>The two services, run from the tool instead of their own executables.</summary>
internal static class ServiceCommands
{
    public static Command BuildEdge() => Build("edge", "Control one tank.", "SITE", "The site file.", EdgeService.RunAsync);

    public static Command BuildCoordinator() =>
        Build("coordinator", "Coordinate a network of tanks.", "NETWORK", "The network file.", CoordinatorService.RunAsync);

    private static Command Build(string name, string about, string fileName, string aboutFile, Func<string, Task<int>> run)
    {
        Argument<string> file = new(fileName) { Description = aboutFile };
        Command command = new(name, about) { file };
        command.SetAction((parsed, _) => run(parsed.GetRequiredValue(file)));
        return command;
    }
}
