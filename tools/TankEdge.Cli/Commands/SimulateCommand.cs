using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Simulation.Loop;

namespace TankEdge.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Build(Terminal terminal)
    {
        Command command = new("simulate", "Run a scenario on virtual time: a year in seconds.");
        RunOptions run = new(command);
        command.SetAction(parsed =>
        {
            RunSetup setup = run.Read(parsed, terminal);
            RunResult result = ClosedLoop.Run(setup);
            if (run.WantsJson(parsed))
                terminal.PrintJson(RunPrinter.ToJson(setup, result));
            else
                RunPrinter.Print(terminal, setup, result);
        });
        return command;
    }
}
