using System.CommandLine;
using System.Text.RegularExpressions;
using TankEdge.Cli.Printing;
using TankEdge.Core;
using TankEdge.Core.Problems;
using TankEdge.Files;

namespace TankEdge.Cli.Commands;

/// <summary>Starting points for settings files, and the schemas with which editors complete them.</summary>
internal static partial class InitCommand
{
    private enum Example
    {
        GravityTank,
        PumpStation,
        RaspberryPi,
        PlantInlet,
        TwoOutlets,
        Penstock,
        MixedPumps,
        Network,
    }

    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "site.yaml",
        };
        Option<Example?> example = Options.Choice<Example>(
            "--example",
            "What to start from. By default, gravity-tank."
        );
        Option<string?> id = Options.Parsed("--id", "ID", "The tank's or the network's id.", Identifier.Rule, text =>
            Identifier.IsValid(text) ? text : null
        );
        Command command = new("init", "Write a commented site or network file, and its schema beside it.")
        {
            file,
            example,
            id,
        };
        command.SetAction(parsed =>
            Write(
                terminal,
                parsed.GetRequiredValue(file),
                parsed.GetValue(example) ?? Example.GravityTank,
                parsed.GetValue(id)
            )
        );
        return command;
    }

    public static Command BuildSchema(Terminal terminal)
    {
        Argument<string> kind = new Argument<string>("KIND").AcceptOnlyFromAmong([.. SettingsKinds.All]);
        Command command = new("schema", "Print the JSON Schema of a site, network, scenario or calibration file.")
        {
            kind,
        };
        command.SetAction(parsed => terminal.Output.Write(SettingsKinds.SchemaOf(parsed.GetRequiredValue(kind))));
        return command;
    }

    [GeneratedRegex(@"^id: \S+", RegexOptions.Multiline)]
    private static partial Regex IdLine();

    private static void Write(Terminal terminal, string path, Example example, string? id)
    {
        if (Path.Exists(path))
            throw new InputException(new Place(path), "This exists already.", "Name a new file.");
        string kind = example == Example.Network ? "network" : "site";
        string text = SourceFile
            .FromResource(typeof(InitCommand).Assembly, $"{Names.Of(example)}.yaml")
            .Text.Replace("../schemas/", "", StringComparison.Ordinal);
        OutputFile.Write(path, writer => writer.Write(id is null ? text : IdLine().Replace(text, $"id: {id}")));
        OutputFile.Write(Path.Combine(Path.GetDirectoryName(path) ?? "", $"{kind}.schema.json"), writer =>
            writer.Write(SettingsKinds.SchemaOf(kind))
        );
        terminal.Output.WriteLine(
            $"Wrote {path}. Edit it, then run: "
                + $"tankedge check {path}{(kind == "site" ? $", and once it is wired: tankedge probe {path}" : "")}"
        );
    }
}
