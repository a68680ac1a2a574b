using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Cosim;

namespace TankEdge.Cli.Commands;

internal static class CosimCommand
{
    public static Command Build(Terminal terminal)
    {
        Command command = new(
            "cosim",
            "Control your own model, such as SWMM, through JSON lines on standard input and output."
        );
        ScenarioOptions scenarios = new(command);
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            using CosimSession session = new(scenarios.Read(parsed, problems), scenarios.NoLink(parsed));
            terminal.PrintWarnings(problems);
            session.Run(terminal.Input, terminal.Output, terminal.Errors);
        });
        return command;
    }
}
