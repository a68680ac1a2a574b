using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>
/// Reads named columns of numbers from a table without dates. Titles above the header and other columns are passed
/// over.
/// </summary>
public static class NumberTable
{
    /// <summary>
    /// Each row's numbers, in the order of <paramref name="names"/>. Case, underscores and commas in names do not
    /// count.
    /// </summary>
    /// <exception cref="InputException">A column is missing, or a cell is not a number.</exception>
    public static IReadOnlyList<(Place Place, double[] Numbers)> Read(
        string path,
        IReadOnlyList<string> names,
        ProblemList problems
    )
    {
        var file = SourceFile.Read(path, Table.BytesMax);
        (string separator, TableRow header, int[] columns) = FindHeader(file, names);
        List<(Place, double[])> rows = [];
        int width = Array.FindLastIndex(header.Cells, name => name.Length > 0) + 1;
        foreach (
            TableRow row in Table.ReadRows(file, separator).TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax)
        )
        {
            bool isUnits =
                rows.Count == 0
                && !columns.Any(column => NumberCell.TryParse(row[column], out double? number) && number is not null);
            if (
                row.Line <= header.Line
                || isUnits
                || Table.IsTotal(row)
                || row.Cells.AsSpan().SequenceEqual(header.Cells)
            )
            {
                continue;
            }

            Place place = new(file.Name, row.Line);
            if (row.Cells.Skip(width).Any(cell => cell.Length > 0))
            {
                problems.Error(
                    place,
                    "The row has more values than the header has names.",
                    "Do not use a comma as both separator and decimal mark."
                );
            }

            double[] numbers = new double[columns.Length];
            for (int index = 0; index < columns.Length; index++)
            {
                if (!NumberCell.TryParse(row[columns[index]], out double? number) || number is null)
                {
                    problems.Error(
                        place,
                        $"{Problem.Quote(row[columns[index]])} under '{names[index]}' is not a number.",
                        "Fill it in, or remove the row."
                    );
                }

                numbers[index] = number ?? 0;
            }

            rows.Add((place, numbers));
        }

        problems.ThrowIfErrors();
        return rows;
    }

    private static (string Separator, TableRow Header, int[] Columns) FindHeader(
        SourceFile file,
        IReadOnlyList<string> names
    )
    {
        (string Separator, TableRow Row, int[] Columns) best = ("", new TableRow(1, []), [.. names.Select(_ => -1)]);
        foreach (string separator in Table.Separators)
        {
            foreach (TableRow row in Table.ReadRows(file, separator).Take(Table.RowsAboveDataMax))
            {
                string[] keys = [.. row.Cells.Select(Key)];
                int[] columns = [.. names.Select(name => Array.IndexOf(keys, Key(name)))];
                best = columns.Count(-1) < best.Columns.Count(-1) ? (separator, row, columns) : best;
            }
        }

        Place place = new(file.Name, best.Row.Line);
        if (best.Columns.Contains(-1))
        {
            throw new InputException(
                place,
                $"The header lacks {string.Join(", ", names.Where((_, index) => best.Columns[index] < 0))}.",
                $"Name the columns {string.Join(", ", names)}."
            );
        }

        return names.FirstOrDefault(name => best.Row.Cells.Count(cell => Key(cell) == Key(name)) > 1) is { } twice
            ? throw new InputException(place, $"Two columns are named '{twice}'.", "Remove one.")
            : best;
    }

    private static string Key(string name) =>
        string.Concat(name.Where(letter => letter is not ('_' or ',' or ' '))).ToUpperInvariant();
}
