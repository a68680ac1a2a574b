using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting.Scada;

namespace TankEdge.Cli.Commands;

internal static class ModbusMapCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE") { Description = $"A site or network file with a {ScadaSection.Key}." };
        Option<string> output = new("--out") { Description = "Write to this file instead of standard output." };
        Command command = new(
            "modbus-map",
            "Print the registers of an edge's or a coordinator's Modbus server, as CSV."
        )
        {
            file,
            output,
        };
        command.SetAction(parsed =>
        {
            ScadaSettings settings = Read(parsed.GetRequiredValue(file), terminal);
            if (parsed.GetValue(output) is { } path)
                OutputFile.Write(path, writer => MapSheet.Write(settings, writer), marksEncoding: true);
            else
                MapSheet.Write(settings, terminal.Output);
        });
        return command;
    }

    private static ScadaSettings Read(string path, Terminal terminal)
    {
        ProblemList problems = new();
        ScadaSettings? settings = SettingsKinds.Read(SourceFile.Read(path), problems) switch
        {
            Site site => site.ModbusServer,
            CoordinatorSettings coordinator => coordinator.ModbusServer,
            var other => throw new InputException(
                new Place(path),
                $"A {SettingsKinds.KindOf(other)} file has no Modbus server.",
                "Name a site file or a network file."
            ),
        };
        foreach (Problem warning in problems.All)
            terminal.Errors.WriteLine(warning);
        return settings
            ?? throw new InputException(
                new Place(path),
                "The Modbus server is off, so there is no map.",
                $"Add '{ScadaSection.Key}: {{clients: {{scada: {{address: 127.0.0.1}}}}}}', with your client's address."
            );
    }
}
