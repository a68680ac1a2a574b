using System.CommandLine;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Cli.Commands;

internal static class SeriesCommand
{
    public static Command Build(Terminal terminal)
    {
        Argument<string> file = new("FILE") { Description = "A table of measurements against time." };
        Option<bool> json = Options.Json();
        Command command = new("series", "Show what is understood of a table of measurements: period, gaps and columns.")
        {
            file,
            json,
        };
        DataFileOptions hints = new(command);
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            Summary summary = Summarise(
                TimeSeriesFile.Read(parsed.GetRequiredValue(file), hints.Read(parsed), problems)
            );
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(json))
                terminal.PrintJson(summary);
            else
                Print(terminal, summary);
        });
        return command;
    }

    private static Summary Summarise(TimeSeries series)
    {
        double[] minutes =
        [
            .. series.Times.Zip(series.Times.Skip(1), (earlier, later) => (later - earlier).TotalMinutes).Order(),
        ];
        double usual = minutes.Length > 0 ? minutes[(minutes.Length - 1) / 2] : 0;
        double[] gaps = [.. minutes.Where(step => step > 1.5 * usual)];
        return new Summary(
            series.Times.Count,
            series.Times[0],
            series.Times[^1],
            usual,
            gaps.Length,
            Math.Round(gaps.Sum(step => step - usual) / 60, 6),
            series.Columns.Distinct().ToDictionary(name => name, name => Summarise(series.Values(name)))
        );
    }

    private static Column Summarise(IReadOnlyList<double?> values)
    {
        int known = values.Count(value => value is not null);
        return new Column(
            values.Count - known,
            values.Min(),
            known == 0 ? null : Math.Clamp(values.Sum(value => value / known) ?? 0, double.MinValue, double.MaxValue),
            values.Max()
        );
    }

    private static void Print(Terminal terminal, Summary summary)
    {
        terminal.Output.WriteLine(
            $"{summary.Rows} rows from {summary.From:yyyy-MM-dd HH:mm} to {summary.To:yyyy-MM-dd HH:mm} UTC, mostly "
                + $"{summary.IntervalMinutes:0.##} minutes apart. "
                + $"Gaps between rows: {summary.Gaps}, of {summary.MissingHours:0.##} hours in all."
        );
        Spectre.Console.Table table = Terminal.NewTable("Column", "Missing", "Least", "Mean", "Greatest");
        foreach ((string name, Column column) in summary.Columns)
        {
            table.AddRow(
                Terminal.Cells(
                    Problem.Quote(name)[1..^1],
                    $"{column.Missing}",
                    $"{column.Min:G6}",
                    $"{column.Mean:G6}",
                    $"{column.Max:G6}"
                )
            );
        }

        terminal.Screen().Write(table);
    }

    private sealed record Column(int Missing, double? Min, double? Mean, double? Max);

    private sealed record Summary(
        int Rows,
        DateTime From,
        DateTime To,
        double IntervalMinutes,
        int Gaps,
        double MissingHours,
        Dictionary<string, Column> Columns
    );
}
