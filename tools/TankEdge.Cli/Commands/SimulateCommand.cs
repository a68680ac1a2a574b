using System.CommandLine;
using TankEdge.Analysis.Exports;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Cli.Commands;

internal static class SimulateCommand
{
    private const int CyclesPerProgress = 32;

    public static Command Build(Terminal terminal)
    {
        Command command = new("simulate", "Run a scenario on virtual time: a year in seconds.");
        RunOptions run = new(command, takesSwmm: true);
        Option<string> csv = new("--csv") { HelpName = "FILE", Description = "Write the state of every 15 minutes." };
        command.Add(csv);
        ReportOption reports = new(command);
        command.SetAction(parsed =>
        {
            (RunSetup setup, PendingReport? report) = reports.Read(
                parsed,
                () => run.Read(parsed, terminal),
                parsed.GetValue(csv)
            );
            RunCourse? course = report is null ? null : new RunCourse(setup);
            RunResult result = terminal.WithProgress("Simulating", progress =>
                Run(setup, parsed.GetValue(csv), course, progress)
            );
            if (run.WantsJson(parsed))
                terminal.PrintJson(RunPrinter.ToJson(setup, result));
            else
                RunPrinter.Print(terminal, setup, result);
            if (report is not null && course is not null)
                RunPrinter.Report(report, setup, result, course);
        });
        return command;
    }

    private static RunResult Run(RunSetup setup, string? csvPath, RunCourse? course, Action<double> progress)
    {
        long cycles = 0;
        void Watch(World world)
        {
            course?.Note(world);
            if (++cycles % CyclesPerProgress == 0)
                progress(world.Progress);
        }

        RunResult? result = null;
        if (csvPath is not null)
            OutputFile.Write(csvPath, output => result = SeriesExport.Run(setup, output, Watch), marksEncoding: true);
        return result ?? ClosedLoop.Run(setup, Watch);
    }
}
