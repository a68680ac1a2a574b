using System.CommandLine;
using TankEdge.Analysis.Exports;
using TankEdge.Cli.Printing;
using TankEdge.Simulation.Loop;

namespace TankEdge.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Build(Terminal terminal)
    {
        Command command = new("simulate", "Run a scenario on virtual time: a year in seconds.");
        RunOptions run = new(command);
        Option<string> csv = new("--csv") { HelpName = "FILE", Description = "Write the state of every 15 minutes." };
        command.Add(csv);
        command.SetAction(parsed =>
        {
            RunSetup setup = run.Read(parsed, terminal);
            RunResult? result = null;
            if (parsed.GetValue(csv) is { } path)
                OutputFile.Write(path, output => result = SeriesExport.Run(setup, output), marksEncoding: true);
            result ??= ClosedLoop.Run(setup);
            if (run.WantsJson(parsed))
                terminal.PrintJson(RunPrinter.ToJson(setup, result));
            else
                RunPrinter.Print(terminal, setup, result);
        });
        return command;
    }
}
