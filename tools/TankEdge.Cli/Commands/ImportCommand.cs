using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Import;

namespace TankEdge.Cli.Commands;

internal static class ImportCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> model = new("MODEL") { Description = "A SWMM 5 .inp file, in metric or US units." };
        Option<string> output = new("--out")
        {
            HelpName = "SCENARIO.yaml",
            Description = "The scenario to write. The other files go beside it.",
            Required = true,
        };
        Option<string[]> plant = new("--plant")
        {
            HelpName = "OUTFALL",
            Description = "An outfall that stands for the treatment plant; may be repeated. By default it is guessed.",
        };
        Option<bool> levelPool = new("--level-pool")
        {
            Description = "Count as backwater only what the pipes hold, and not what SWMM stores.",
        };
        Option<string> report = new("--report")
        {
            HelpName = "MODEL.rpt",
            Description = "Check the result against SWMM's report. By default, a current one beside the model.",
        };
        Option<bool> force = new("--force") { Description = "Replace files that exist." };
        Option<bool> json = Options.Json();
        Command command = new("import", "Turn a SWMM model into a scenario, a network file and site files.")
        {
            model,
            output,
            plant,
            levelPool,
            report,
            force,
            json,
        };
        SwmmOption swmm = new(command, "Check the result against SWMM's engine, and fit it.");
        command.SetAction(parsed =>
        {
            ImportOptions options = new()
            {
                Plants = parsed.GetValue(plant) ?? [],
                LevelPool = parsed.GetValue(levelPool),
                Overwrites = parsed.GetValue(force),
                Swmm = swmm.Read(parsed),
                Report = parsed.GetValue(report),
            };
            ImportResult result = Run(
                terminal,
                parsed.GetRequiredValue(model),
                parsed.GetRequiredValue(output),
                options
            );
            if (parsed.GetValue(json))
                terminal.PrintJson(result);
            else
                ImportPrinter.Print(terminal, result);
            foreach (string warning in result.Warnings)
                terminal.Errors.WriteLine($"warning: {warning}");
        });
        return command;
    }

    private static ImportResult Run(Terminal terminal, string model, string scenario, ImportOptions options) =>
        options switch
        {
            { Swmm: null } => ModelImport.Run(model, scenario, options),
            { Report: null } => terminal.WithProgress("Running SWMM", progress =>
                ModelImport.Run(model, scenario, options with { Progress = progress })
            ),
            _ => throw new InputException(
                new Place("--report"),
                "With --swmm the engine gives SWMM's results.",
                "Leave one of them out."
            ),
        };
}
