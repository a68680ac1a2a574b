using System.CommandLine;
using System.Globalization;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Records.Monthly;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class ReportCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("NETWORK")
        {
            Description = "The network file; or for a history from hil, the scenario.",
        };
        Option<DateTime?> month = Options.Parsed<DateTime?>(
            "--month",
            "MONTH",
            "By default, last month.",
            "a month such as 2024-06",
            MonthOf
        );
        Option<string> history = new("--history")
        {
            HelpName = "FOLDER",
            Description = "By default, the one that the network file names.",
        };
        Option<string> output = new("--out") { HelpName = "FILE.html", Description = "Write one printable page." };
        Option<bool> json = Options.Json();
        Command command = new("report", "Report a month's spills, availability, alarms, wear and saving.")
        {
            file,
            month,
            history,
            output,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            CoordinatorSettings settings = NetworkOf(parsed.GetRequiredValue(file), problems);
            string folder = parsed.GetValue(history) ?? settings.History.Folder;
            RecordFolders.RefuseParent(folder);
            DateTime chosen = parsed.GetValue(month) ?? DateTime.UtcNow.AddMonths(-1);
            MonthlyReport report = MonthlyReport.Of(settings.Network, folder, chosen, problems);
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(output) is { } path)
                OutputFile.Write(path, page => MonthlyPage.Write(page, report));
            if (parsed.GetValue(json))
                terminal.PrintJson(report);
            else
                terminal.Output.WriteLine(MonthlyPage.Headline(report));
        });
        return command;
    }

    private static DateTime? MonthOf(string text) =>
        DateTime.TryParseExact(text, "yyyy-MM", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime first)
        && first.Year is >= 1900 and < 9000
            ? first
            : null;

    private static CoordinatorSettings NetworkOf(string path, ProblemList problems) =>
        SettingsKinds.Read(ScenarioFile.Find(path), problems) switch
        {
            CoordinatorSettings network => network,
            Scenario scenario => scenario.Coordinator,
            _ => throw new InputException(
                new Place(path),
                "This does not describe a network.",
                "Name a network file, or a scenario with --history."
            ),
        };
}
