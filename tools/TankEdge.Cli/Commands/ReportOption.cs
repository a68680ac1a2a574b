using System.CommandLine;
using System.CommandLine.Parsing;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Loop;

namespace TankEdge.Cli.Commands;

/// <summary>A report that was asked for, at a path that can be written.</summary>
internal sealed record PendingReport(string Path, IReadOnlyList<ReportBlock> Inputs)
{
    /// <summary>Writes the blocks, and after them the inputs.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Write(string title, IEnumerable<ReportBlock> blocks) =>
        OutputFile.Write(Path, output => ReportPage.Write(output, title, blocks.Concat(Inputs)));
}

/// <summary>The <c>--report</c> option.</summary>
internal sealed class ReportOption
{
    // These choose where results go, and change none; a report is the same with or without them.
    private static readonly string[] OutputOptions = ["--report", "--csv", "--json"];

    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE.html",
        Description = "Write one printable page with charts, tables and the inputs.",
    };

    public ReportOption(Command command) => command.Add(report);

    /// <summary>Reads the inputs of a run. The report is null unless one is asked for.</summary>
    /// <param name="read">Reads every file that the run needs, the scenario first.</param>
    /// <param name="otherOutput">Another file that the command will write.</param>
    /// <exception cref="InputException">An input or the report's path is refused.</exception>
    public (RunSetup Setup, PendingReport? Report) Read(
        ParseResult parsed,
        Func<RunSetup> read,
        string? otherOutput = null
    )
    {
        if (parsed.GetValue(report) is not { } path)
            return (read(), null);
        OutputFile.Check(path);
        (RunSetup setup, IReadOnlyList<LoggedSource> sources) = SourceLog.During(read);
        IEnumerable<string?> taken = sources
            .Where(source => !source.IsBuiltIn)
            .Select(source => source.File.Name)
            .Append(otherOutput);
        return taken.Any(other => other is { Length: > 0 } && Path.GetFullPath(other) == Path.GetFullPath(path))
            ? throw new InputException(
                new Place(path),
                "The report would replace another file of this run.",
                "Give it a name of its own, such as report.html."
            )
            : (setup, new PendingReport(path, ReportInputs.Of(ArgumentsOf(parsed), setup, sources)));
    }

    private static IEnumerable<string> ArgumentsOf(ParseResult parsed)
    {
        Token[] values =
        [
            .. parsed
                .CommandResult.Children.OfType<OptionResult>()
                .Where(option => OutputOptions.Contains(option.Option.Name))
                .SelectMany(option => option.Tokens),
        ];
        return parsed
            .Tokens.Where(token => !(token.Type == TokenType.Option && OutputOptions.Contains(token.Value)))
            .Where(token => !values.Any(value => ReferenceEquals(value, token)))
            .Select(token => token.Value);
    }
}
