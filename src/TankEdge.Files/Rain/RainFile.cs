using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Tables;

namespace TankEdge.Files.Rain;

/// <summary>What a rain file cannot always say about itself.</summary>
public sealed record RainFileOptions
{
    /// <summary>By default, the greatest common step of the times.</summary>
    public TimeSpan? Interval { get; init; }

    public DateOrder? DateOrder { get; init; }
}

/// <summary>Reads the plain rain file: a column of interval starts, and a column of millimetres for each gauge.</summary>
public sealed class RainFile
{
    // Above the world's records for a minute (38 mm) and for a day (1,825 mm): Jennings's envelope, with a margin.
    private const double RecordMmInAnHour = 450;

    private readonly Table table;
    private readonly ProblemList problems;
    private readonly TimeColumn times;
    private readonly int namedColumns;
    private readonly int[] gaugeColumns;
    private readonly List<(DateTime Start, int Line, int Index)> rows = [];
    private readonly List<double>[] depthsMm;
    private (int Count, Place First) gaps;

    private RainFile(SourceFile file, RainFileOptions options, ProblemList problems)
    {
        this.problems = problems;
        table = Table.Open(file);
        times = new TimeColumn(table, options.DateOrder);
        namedColumns = Array.FindLastIndex(table.Header.Cells, name => name.Length > 0) + 1;
        gaugeColumns = FindGaugeColumns();
        depthsMm = [.. gaugeColumns.Select(_ => new List<double>())];
    }

    /// <exception cref="InputException">With the file's faults.</exception>
    public static RainSeries Read(string path, RainFileOptions options, ProblemList problems) =>
        Read(SourceFile.Read(path, Table.BytesMax), options, problems);

    /// <exception cref="InputException">With the file's faults.</exception>
    public static RainSeries Read(SourceFile file, RainFileOptions options, ProblemList problems) =>
        new RainFile(file, options, problems).Read(options.Interval);

    private RainSeries Read(TimeSpan? statedInterval)
    {
        string[] gauges = ReadGauges();
        foreach (TableRow row in table.Rows.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
            ReadRow(row);
        problems.ThrowIfErrors();
        rows.Sort();
        TimeSpan interval = FindInterval(statedInterval);
        problems.ThrowIfErrors();
        CheckDepths(interval);
        if (gaps.Count > 0)
        {
            problems.Warn(
                gaps.First,
                $"{gaps.Count} values are missing, the first here. They count as dry.",
                "Fill them in if it rained."
            );
        }

        problems.ThrowIfErrors();
        return new RainSeries(
            gauges,
            interval,
            [.. rows.Select(row => row.Start)],
            [.. depthsMm.Select(column => rows.Select(row => column[row.Index]).ToArray())]
        );
    }

    // A named column without a single number holds remarks or flags.
    private int[] FindGaugeColumns()
    {
        int[] named =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(column => !times.Covers(column) && table.Header[column].Length > 0),
        ];
        HashSet<int> wordy = [.. named];
        foreach (TableRow row in table.Rows.TakeWhile(_ => wordy.Count > 0))
            wordy.RemoveWhere(column => NumberCell.TryParse(row[column], out double? number) && number is not null);
        foreach (int column in wordy)
        {
            problems.Warn(
                table.PlaceOf(table.Header),
                $"The column {Problem.Quote(table.Header[column])} holds no number, and is left out.",
                ""
            );
        }

        return [.. named.Except(wordy)];
    }

    private string[] ReadGauges()
    {
        string[] gauges = [.. gaugeColumns.Select(column => table.Header[column])];
        if (gauges.Length == 0)
        {
            problems.Error(
                table.PlaceOf(table.Header),
                "There is no column of rain.",
                "Add one, named after its gauge."
            );
        }

        foreach (TableRow row in ((TableRow?[])[table.Header, table.Units]).OfType<TableRow>())
        {
            if (gaugeColumns.Select(column => row[column]).FirstOrDefault(Table.IsOtherRainUnit) is { } unit)
            {
                problems.Error(
                    table.PlaceOf(row),
                    $"{Problem.Quote(unit)} is not in millimetres per interval.",
                    "Convert the column."
                );
            }
        }

        foreach (
            string twice in gauges
                .CountBy(name => name, StringComparer.OrdinalIgnoreCase)
                .Where(name => name.Value > 1)
                .Select(name => name.Key)
        )
        {
            problems.Error(
                table.PlaceOf(table.Header),
                $"Two columns are named {Problem.Quote(twice)}.",
                "Rename one."
            );
        }

        return gauges;
    }

    private void ReadRow(TableRow row)
    {
        if (!times.TryRead(row, problems, out DateTime start))
            return;
        if (row.Cells.Skip(namedColumns).Any(cell => cell.Length > 0))
        {
            problems.Error(
                table.PlaceOf(row),
                "The row has more values than the header has names.",
                "Name each column, and do not use a comma as both separator and decimal mark."
            );
        }

        rows.Add((start, row.Line, rows.Count));
        for (int gauge = 0; gauge < gaugeColumns.Length; gauge++)
        {
            string cell = row[gaugeColumns[gauge]];
            if (!NumberCell.TryParse(cell, out double? depthMm) || depthMm < 0)
            {
                problems.Error(
                    table.PlaceOf(row),
                    $"{Problem.Quote(cell)} under {Problem.Quote(table.Header[gaugeColumns[gauge]])} is not a depth of rain.",
                    "Write millimetres, 0 or more, or leave the cell empty if it is not known."
                );
            }
            else if (depthMm is null)
            {
                gaps = (gaps.Count + 1, gaps.Count == 0 ? table.PlaceOf(row) : gaps.First);
            }

            depthsMm[gauge].Add(depthMm ?? 0);
        }
    }

    private TimeSpan FindInterval(TimeSpan? stated)
    {
        long commonTicks = 0;
        foreach (var (earlier, later) in rows.Zip(rows.Skip(1)))
        {
            TimeSpan step = later.Start - earlier.Start;
            if (step == TimeSpan.Zero)
            {
                problems.Error(
                    PlaceOf(later.Line),
                    $"The time {later.Start:s} also stands on line {earlier.Line}.",
                    "Remove one row, or give local times their zone."
                );
            }
            else if (step < stated)
            {
                problems.Error(
                    PlaceOf(later.Line),
                    $"This row is less than one interval after line {earlier.Line}.",
                    "Correct --interval."
                );
            }

            for (long rest = step.Ticks; rest != 0;)
                (commonTicks, rest) = (rest, commonTicks % rest);
        }

        if (stated is null && rows.Count == 1)
        {
            problems.Error(
                PlaceOf(rows[0].Line),
                "One row does not show the interval.",
                "Add --interval MINUTES, or a dry row after it."
            );
        }

        return stated ?? new TimeSpan(commonTicks);
    }

    private void CheckDepths(TimeSpan interval)
    {
        double limitMm = RecordMmInAnHour * Math.Sqrt(interval.TotalHours);
        foreach ((_, int line, int index) in rows)
        {
            if (depthsMm.Any(column => column[index] > limitMm))
            {
                problems.Error(
                    PlaceOf(line),
                    $"More than {limitMm:0} mm in {interval.TotalMinutes:0.##} minutes is beyond any rain on record.",
                    "Give mm per interval, not a running total or a missing-value code; --interval sets the interval."
                );
            }
        }
    }

    private Place PlaceOf(int line) => table.PlaceOf(new TableRow(line, []));
}
