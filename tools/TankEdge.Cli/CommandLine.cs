using System.CommandLine;
using System.CommandLine.Parsing;
using TankEdge.Cli.Commands;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Hosting;

namespace TankEdge.Cli;

/// <summary>The <c>tankedge</c> command: finds the subcommand, and turns refused input into status 2.</summary>
internal static class CommandLine
{
    public static RootCommand Build(Terminal terminal) =>
        new("Edge control, coordination and simulation for sewer retention tanks.")
        {
            DemoCommand.Build(terminal),
            SimulateCommand.Build(terminal),
            CompareCommand.Build(terminal),
            HilCommand.Build(terminal),
            FaultsCommand.Build(terminal),
            AcceptCommand.Build(terminal),
            CosimCommand.Build(terminal),
            CalibrateCommand.Build(terminal),
            RainCommand.Build(terminal),
            SeriesCommand.Build(terminal),
            Bsm1Command.Build(terminal),
            ImportCommand.Build(terminal),
            new InfluentCommand(terminal).Build(),
            CheckCommand.Build(terminal),
            FuzzyCommand.Build(terminal),
            InitCommand.Build(terminal),
            InitCommand.BuildSchema(terminal),
            ReferenceCommand.Build(terminal),
            ModbusMapCommand.Build(terminal),
            new ProbeCommand(terminal).Build(),
            PasswordCommand.Build(terminal),
            UserCommand.Build(terminal),
            TestCallOutCommand.Build(terminal),
            ServiceCommands.BuildEdge(),
            ServiceCommands.BuildCoordinator(),
            StatusCommand.Build(terminal),
            WatchCommand.Build(terminal),
            RecordCommands.BuildExport(terminal),
            ReportCommand.Build(terminal),
            RecordCommands.BuildReplay(terminal),
            RecordCommands.BuildBackup(terminal),
        };

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal)
    {
        ParseResult parsed = Build(terminal)
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            foreach (ParseError error in parsed.Errors)
                await terminal.Errors.WriteLineAsync($"error: {error.Message}");
            string command = parsed.CommandResult.Command is RootCommand ? "" : $" {parsed.CommandResult.Command.Name}";
            await terminal.Errors.WriteLineAsync($"See 'tankedge{command} --help'.");
            return ExitStatus.BadInput;
        }

        try
        {
            // Commands that must tidy up before they end listen for signals themselves.
            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
        }
        catch (InputException refused)
        {
            await terminal.Errors.WriteLineAsync(refused.Message);
            return ExitStatus.BadInput;
        }
    }
}
