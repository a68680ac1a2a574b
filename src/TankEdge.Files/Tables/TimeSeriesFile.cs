using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>Reads a table of measurements against time, as loggers, SCADA systems and spreadsheets save it.</summary>
public static class TimeSeriesFile
{
    /// <exception cref="InputException">With the file's faults.</exception>
    public static TimeSeries Read(string path, TimeSeriesOptions options, ProblemList problems) =>
        Read(SourceFile.Read(path, Table.BytesMax), options, problems);

    /// <exception cref="InputException">With the file's faults.</exception>
    public static TimeSeries Read(SourceFile file, TimeSeriesOptions options, ProblemList problems)
    {
        var table = Table.Open(file);
        TimeColumn times = new(table, options.DateOrder);
        int[] named =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(column => !times.Covers(column) && table.Header[column].Length > 0),
        ];
        SortedDictionary<DateTime, double[]> rows = [];
        foreach (TableRow row in table.Rows.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
        {
            double[] values =
            [
                .. named.Select(column =>
                    (NumberCell.TryParse(row[column], out double? number) ? number : null) ?? double.NaN
                ),
            ];
            if (times.TryRead(row, problems, out DateTime time) && !rows.TryAdd(time, values))
                problems.Error(table.PlaceOf(row), $"The time {time:s} stands twice.", "Remove one row.");
        }

        problems.ThrowIfErrors();
        return new TimeSeries(
            table.PlaceOf(table.Header),
            [.. rows.Keys],
            [.. named.Select(column => table.Header[column])],
            [.. named.Select((_, index) => rows.Values.Select(row => row[index]).ToArray())]
        );
    }
}
