using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Logging;
using Spectre.Console;
using Spectre.Console.Rendering;
using TankEdge.Analysis.Reports;
using TankEdge.Core.Problems;

namespace TankEdge.Cli.Printing;

/// <summary>A command's three streams. Results go to the output; progress and warnings go to the errors.</summary>
/// <param name="IsInteractive">True if a person watches, so that a view can redraw itself.</param>
internal sealed record Terminal(TextReader Input, TextWriter Output, TextWriter Errors, bool IsInteractive = false)
    : ILogger
{
    private const int PipeWidth = 200;

    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web)
        {
            WriteIndented = true,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    /// <summary>Times the lines of progress where no bar can be drawn. Null writes none.</summary>
    public TimeProvider? Clock { get; init; }

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal(
            new StreamReader(Console.OpenStandardInput()),
            Console.Out,
            Console.Error,
            !Console.IsOutputRedirected
                && !Console.IsErrorRedirected
                && Environment.GetEnvironmentVariable("TERM") != "dumb"
        )
        {
            Clock = TimeProvider.System,
        };
    }

    /// <summary>A table whose first column is a name and whose others are figures.</summary>
    public static Table NewTable(params string[] headings)
    {
        Table table = new() { Border = TableBorder.Simple };
        foreach ((int index, string heading) in headings.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(heading)) { Alignment = index == 0 ? Justify.Left : Justify.Right }
            );
        }

        return table;
    }

    /// <summary>Cells that show their text as it is, whatever brackets it holds.</summary>
    public static IRenderable[] Cells(params IEnumerable<string> texts) => [.. texts.Select(text => new Text(text))];

    public IAnsiConsole Screen(TextWriter? writer = null)
    {
        IAnsiConsole screen = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer ?? Output),
                Ansi = IsInteractive ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = IsInteractive ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (!IsInteractive)
            screen.Profile.Width = PipeWidth;
        return screen;
    }

    /// <summary>Does some work, with a bar for a person who watches, or else with lines for a log.</summary>
    /// <param name="work">Is given a way to tell the share that is done.</param>
    public T WithProgress<T>(string title, Func<Action<double>, T> work) =>
        IsInteractive
            ? Screen(Errors)
                .Progress()
                .AutoClear(true)
                .Start(bars =>
                {
                    ProgressTask bar = bars.AddTask(Markup.Escape(title), maxValue: 1);
                    return work(share => bar.Value = share);
                })
            : work(Clock is null ? _ => { } : new ProgressLines(title, Errors, Clock).Tell);

    /// <summary>Prints the tables and the prose among a report's blocks.</summary>
    public void Print(IEnumerable<ReportBlock> blocks)
    {
        foreach (ReportBlock block in blocks)
        {
            if (block is ReportParagraph prose)
                Output.WriteLine(prose.Text);
            if (block is not ReportTable source)
                continue;
            Table table = NewTable([.. source.Headings]);
            foreach (IReadOnlyList<string> row in source.Rows)
                table.AddRow(Cells(row));
            Screen().Write(table);
        }
    }

    public void PrintJson<T>(T document) => Output.WriteLine(JsonSerializer.Serialize(document, Json));

    public void PrintWarnings(ProblemList problems)
    {
        foreach (Problem problem in problems.All)
            Errors.WriteLine(problem);
    }

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (logLevel >= LogLevel.Warning)
            Errors.WriteLine($"warning: {formatter(state, exception)}");
    }
}
