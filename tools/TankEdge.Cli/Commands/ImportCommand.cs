using System.CommandLine;
using TankEdge.Cli.Printing;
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
        Option<bool> force = new("--force") { Description = "Replace files that exist." };
        Option<bool> json = Options.Json();
        Command command = new("import", "Turn a SWMM model into a scenario, a network file and site files.")
        {
            model,
            output,
            plant,
            levelPool,
            force,
            json,
        };
        command.SetAction(parsed =>
        {
            ImportOptions options = new()
            {
                Plants = parsed.GetValue(plant) ?? [],
                LevelPool = parsed.GetValue(levelPool),
                Overwrites = parsed.GetValue(force),
            };
            ImportResult result = ModelImport.Run(
                parsed.GetRequiredValue(model),
                parsed.GetRequiredValue(output),
                options
            );
            if (parsed.GetValue(json))
                terminal.PrintJson(result);
            else
                Print(terminal.Output, result);
        });
        return command;
    }

    private static void Print(TextWriter output, ImportResult result)
    {
        output.WriteLine($"Tanks: {result.Tanks}. Overflows: {result.Overflows}. Catchments: {result.Catchments}.");
        output.WriteLine($"Wrote {result.Files[0]} and {result.Files.Count - 1} files beside it.");
        output.WriteLine("\nLeft out or simplified:");
        foreach (string note in result.NotImported)
            output.WriteLine($"- {note}");
        output.WriteLine($"\nNext: tankedge compare {result.Files[0]} --rain {result.RainFile ?? "FILE"}");
    }
}
