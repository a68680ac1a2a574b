using System.CommandLine;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files.Rain;

namespace TankEdge.Cli.Commands;

internal static class RainCommand
{
    private const int GapsShownMax = 10;

    public static Command Build(Terminal terminal)
    {
        Argument<string[]> files = new("FILE")
        {
            Description = "One or more rain files.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<bool> json = Options.Json();
        Command command = new("rain", "Show what is understood of rain files: format, period, gaps and totals.")
        {
            files,
            json,
        };
        RainOptions hints = new(command);
        command.SetAction(parsed =>
        {
            ProblemList problems = new();
            RainRecord record = RainFile.ReadAll(parsed.GetRequiredValue(files), hints.Read(parsed), problems);
            WarnOfCoarseGauges(record.Gauges, problems);
            terminal.PrintWarnings(problems);
            if (parsed.GetValue(json))
                terminal.PrintJson(Describe(record));
            else
                Print(terminal, record);
        });
        return command;
    }

    public static void WarnOfCoarseGauges(IEnumerable<GaugeSummary> gauges, ProblemList problems)
    {
        foreach (GaugeSummary gauge in gauges.Where(gauge => gauge.Interval > TimeSpan.FromHours(1)))
        {
            problems.Warn(
                new Place(gauge.File),
                $"An interval of {gauge.Interval.TotalMinutes:0} minutes is too coarse for control: "
                    + "it smooths away the peaks that spill.",
                "Use a finer record, or --interval if dry rows were left out."
            );
        }
    }

    private static double MissingHours(GaugeSummary gauge) => gauge.Gaps.Sum(gap => (gap.To - gap.From).TotalHours);

    private static object Describe(RainRecord record) =>
        new
        {
            TotalMm = Math.Round(record.Gauges.Select((_, index) => record.Series.TotalMm(index)).Average(), 6),
            From = record.Gauges.Min(gauge => gauge.From),
            To = record.Gauges.Max(gauge => gauge.To),
            IntervalMinutes = record.Series.Interval.TotalMinutes,
            Gauges = record
                .Gauges.Index()
                .ToDictionary(
                    gauge => gauge.Item.Name,
                    gauge => new
                    {
                        TotalMm = Math.Round(record.Series.TotalMm(gauge.Index), 6),
                        gauge.Item.Format,
                        gauge.Item.Unit,
                        IntervalMinutes = gauge.Item.Interval.TotalMinutes,
                        gauge.Item.From,
                        gauge.Item.To,
                        MissingHours = Math.Round(MissingHours(gauge.Item), 6),
                        gauge.Item.Gaps,
                    }
                ),
        };

    private static void Print(Terminal terminal, RainRecord record)
    {
        Table table = Terminal.NewTable(
            "Gauge",
            "Format",
            "Unit",
            "Interval, min",
            "From, UTC",
            "To",
            "Missing, h",
            "Total, mm"
        );
        foreach ((int index, GaugeSummary gauge) in record.Gauges.Index())
        {
            table.AddRow(
                Terminal.Cells(
                    Problem.Quote(gauge.Name)[1..^1],
                    gauge.Format,
                    gauge.Unit,
                    $"{gauge.Interval.TotalMinutes:0.##}",
                    $"{gauge.From:yyyy-MM-dd HH:mm}",
                    $"{gauge.To:yyyy-MM-dd HH:mm}",
                    $"{MissingHours(gauge):0.##}",
                    $"{record.Series.TotalMm(index):0.00}"
                )
            );
        }

        terminal.Screen().Write(table);
        foreach (GaugeSummary gauge in record.Gauges)
        {
            foreach (RainGap gap in gauge.Gaps.Take(GapsShownMax))
            {
                terminal.Output.WriteLine(
                    $"Gap in {Problem.Quote(gauge.Name)}: {gap.From:yyyy-MM-dd HH:mm} to {gap.To:yyyy-MM-dd HH:mm}"
                );
            }

            if (gauge.Gaps.Count > GapsShownMax)
                terminal.Output.WriteLine($"And {gauge.Gaps.Count - GapsShownMax} more, which --json lists.");
        }
    }
}
