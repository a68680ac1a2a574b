using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>Reads a table of measurements against time, as loggers, SCADA systems and spreadsheets save it.</summary>
public static class TimeSeriesFile
{
    /// <exception cref="InputException">With the file's faults.</exception>
    public static TimeSeries Read(string path, TimeSeriesOptions options, ProblemList problems) =>
        Read(SourceFile.Read(path, Table.BytesMax, options.Encoding), options, problems);

    /// <exception cref="InputException">With the file's faults.</exception>
    public static TimeSeries Read(SourceFile file, TimeSeriesOptions options, ProblemList problems)
    {
        TableRows.CheckSize(file);
        var table = Table.Open(file);
        TimeColumn times = new(table, options.DateOrder, problems);
        (int Index, NumberColumn Numbers)[] columns =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(column => !times.Covers(column) && table.Header[column].Length > 0)
                .Select(column => (column, new NumberColumn(options, UnitOf(table, column)))),
        ];
        TimedRows rows = new(file.Name, [.. columns.Select(column => column.Numbers.Values)]);
        foreach (TableRow row in table.SoundRows(problems))
        {
            if (!times.TryRead(row, problems, out DateTime time))
                continue;
            rows.Add(time, row.Line);
            foreach ((int index, NumberColumn numbers) in columns)
                numbers.Add(row[index], row.Line);
        }

        problems.ThrowIfErrors();
        DecimalMark[] marks = [.. columns.SelectMany(column => column.Numbers.Marks).Distinct()];
        foreach ((int index, NumberColumn numbers) in columns)
        {
            numbers.SettleThousands(table, marks, problems);
            numbers.DropGapCodes();
            WarnOfWords(table, table.Header[index], numbers, problems);
        }

        columns = [.. columns.Where(column => column.Numbers.HasNumber || column.Numbers.Unreadable.Count == 0)];
        if (!columns.Any(column => column.Numbers.HasNumber))
            problems.Error(table.PlaceOf(table.Header), "No column holds a number.", "Check the export.");
        rows.Columns = [.. columns.Select(column => column.Numbers.Values)];
        rows.Settle(options.TimeZone, _ => true, problems);
        return new TimeSeries(
            table.PlaceOf(table.Header),
            rows.Times,
            UniqueNames(table, columns.Select(column => column.Index), problems),
            rows.Columns
        );
    }

    private static string UnitOf(Table table, int column) =>
        (table.Units?[column] ?? table.Header[column].Split('(', '[').Skip(1).LastOrDefault() ?? "").Trim(
            '(',
            ')',
            '[',
            ']',
            ' '
        )
            is [not (>= '0' and <= '9'), ..] unit
            ? unit
            : "";

    private static void WarnOfWords(Table table, string name, NumberColumn numbers, ProblemList problems)
    {
        if (numbers.Unreadable is not (> 0 and int count, int line, string text))
            return;
        problems.Warn(
            table.PlaceOf(line),
            numbers.HasNumber
                ? $"{count} cells under {Problem.Quote(name)} are not numbers, the first {Problem.Quote(text)}. "
                    + "They count as missing."
                : $"The column {Problem.Quote(name)} holds no number, but text such as {Problem.Quote(text)}, "
                    + "and is left out.",
            numbers.HasNumber ? "Correct them, or name them in --missing." : ""
        );
    }

    private static string[] UniqueNames(Table table, IEnumerable<int> columns, ProblemList problems)
    {
        ILookup<string, int> byName = columns.ToLookup(column => table.Header[column]);
        foreach (string twice in byName.Where(name => name.Count() > 1).Select(name => name.Key))
        {
            problems.Warn(
                table.PlaceOf(table.Header),
                $"Several columns are named {Problem.Quote(twice)}.",
                "Each gets its number, as in 'flow (column 3)'."
            );
        }

        return
        [
            .. columns.Select(column =>
                byName[table.Header[column]].Count() > 1
                    ? $"{table.Header[column]} (column {column + 1})"
                    : table.Header[column]
            ),
        ];
    }
}
