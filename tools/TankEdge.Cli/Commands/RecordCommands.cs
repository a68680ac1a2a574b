using System.CommandLine;
using TankEdge.Analysis.Exports;
using TankEdge.Analysis.Replays;
using TankEdge.Cli.Printing;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;
using TankEdge.Records.Exports;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage;
using TankEdge.Storage.Journal;

namespace TankEdge.Cli.Commands;

/// <summary>The commands that read what was recorded. All work while the service runs.</summary>
internal static class RecordCommands
{
    public static Command BuildExport(Terminal terminal)
    {
        Argument<string> source = Source();
        Option<ExportKind?> what = Options.Choice<ExportKind>("--what", "By default, samples.");
        Option<string> tank = new("--tank") { HelpName = "ID", Description = "Only this tank." };
        Option<DateTime?> from = Options.Time("--from", "The start.");
        Option<DateTime?> to = Options.Time("--to", "The end.");
        Option<string> output = new("--out") { HelpName = "FILE", Description = "By default, standard output." };
        FactOptions facts = new();
        Command command = new("export", "Write history or the spill return as CSV.")
        {
            source,
            what,
            tank,
            from,
            to,
            output,
        };
        facts.AddTo(command);
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            string folder = FolderOf(parsed.GetRequiredValue(source));
            TankFacts known = facts.Read(parsed, parsed.GetRequiredValue(source));
            RecordFolders.RefuseParent(folder);
            StoredRecords records = new(
                folder,
                parsed.GetValue(tank),
                parsed.GetValue(from),
                parsed.GetValue(to),
                problems
            );
            void Write(TextWriter writer) =>
                CsvExport.Write(records, parsed.GetValue(what) ?? ExportKind.Samples, writer, known);
            if (parsed.GetValue(output) is { } path)
                OutputFile.Write(path, Write, marksEncoding: true);
            else
                Write(terminal.Output);
            terminal.PrintWarnings(problems);
        });
        return command;
    }

    public static Command BuildBackup(Terminal terminal)
    {
        Argument<string> source = Source();
        Option<string> output = new("--out")
        {
            HelpName = "FOLDER",
            Description = "A new folder for the copy.",
            Required = true,
        };
        Option<bool> json = Options.Json();
        Command command = new(
            "backup",
            "Copy a journal or a history, also while its service runs. Status 1 if a file is damaged."
        )
        {
            source,
            output,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            string folder = FolderOf(parsed.GetRequiredValue(source));
            RecordFolders.RefuseParent(folder);
            BackupResult result = DataBackup.Make(folder, parsed.GetRequiredValue(output), problems);
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(result);
            }
            else
            {
                terminal.Output.WriteLine(
                    $"Copied {result.Files} files, {result.Bytes / 1e6:0.#} MB, to {result.Folder}."
                );
            }
            return problems.All.Count == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    public static Command BuildReplay(Terminal terminal)
    {
        Argument<string> file = new("SITE")
        {
            Description = "The site file to decide by; or for a journal from hil, the scenario.",
        };
        Option<string> journal = new("--journal")
        {
            HelpName = "FOLDER",
            Description = "By default, the one that the site file names.",
        };
        Option<DateTime?> from = Options.Time("--from", "The start.");
        Option<DateTime?> to = Options.Time("--to", "The end.");
        Option<string> csv = new("--csv")
        {
            HelpName = "FILE",
            Description = "Write each cycle's recorded and replayed decision.",
        };
        Option<bool> json = Options.Json();
        Command command = new(
            "replay",
            "Run a recorded journal through the controller again. Status 1 if it decides otherwise."
        )
        {
            file,
            journal,
            from,
            to,
            csv,
            json,
        };
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            string? named = parsed.GetValue(journal);
            if (named is not null)
                RecordFolders.RefuseParent(named);
            Site site = SiteOf(parsed.GetRequiredValue(file), named, problems);
            if (named is null && !JournalReader.IsJournal(site.Journal.Folder))
            {
                throw new InputException(
                    new Place(site.Journal.Folder),
                    "There is no journal here, where this site keeps it.",
                    "Name its folder with --journal."
                );
            }

            ReplayResult? result = null;
            void Run(TextWriter? writer) =>
                result = Replay.Run(
                    named ?? site.Journal.Folder,
                    site.Control,
                    (parsed.GetValue(from), parsed.GetValue(to)),
                    writer,
                    problems
                );
            if (parsed.GetValue(csv) is { } path)
                OutputFile.Write(path, Run, marksEncoding: true);
            else
                Run(null);
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(json))
                terminal.PrintJson(result);
            else
                terminal.Output.WriteLine(Summary(result));
            return result?.DifferingCycles == 0 ? ExitStatus.Done : ExitStatus.Failed;
        });
        return command;
    }

    private static Argument<string> Source() =>
        new("FOLDER") { Description = "A journal's or a history's folder, or the site or network file that names it." };

    private static string Summary(ReplayResult? result) =>
        $"{result?.Cycles:N0} cycles from {result?.From:s} to {result?.To:s}: "
        + (
            result?.FirstDifference is { } first
                ? $"{result.DifferingCycles:N0} differ from the record, the first at {first:s}, "
                    + $"by up to {result.OpeningDifferenceMax * 100:0.#} % of the opening."
                : "every decision is as recorded."
        );

    private static string FolderOf(string source) =>
        !File.Exists(source)
            ? source
            : SettingsKinds.Read(SourceFile.Read(source), new ProblemList()) switch
            {
                Site site => site.Journal.Folder,
                CoordinatorSettings network => network.History.Folder,
                _ => source,
            };

    private static Site SiteOf(string path, string? journal, ProblemList problems) =>
        SettingsKinds.Read(ScenarioFile.Find(path), problems) switch
        {
            Site site => site,
            Scenario scenario
                when journal is not null
                    && scenario.Sites.FirstOrDefault(site => site.Id == new DirectoryInfo(journal).Name) is { } site =>
                site.AtCycle(scenario.CycleS),
            _ => throw new InputException(
                new Place(path),
                "This does not say how the recorded tank is controlled.",
                "Name a site file, or a scenario with --journal DATA/TANK."
            ),
        };
}
