using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>
/// A table of values against time, as spreadsheets and loggers save it. The data starts at the first row that holds a
/// time; the header is the row above it, and titles, comments, totals and blank rows are passed over.
/// </summary>
internal sealed partial class Table
{
    public const int BytesMax = 512 << 20;
    public const int ColumnsMax = 2000;
    public const int RowsAboveDataMax = 1000;

    public static readonly string[] Separators = ["\t", ";", ",", "|"];

    private static readonly HashSet<string> Totals = new(
        ["total", "totals", "sum", "summe", "gesamt", "average", "mean", "min", "max", "minimum", "maximum"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly SourceFile file;
    private readonly int firstDataLine;
    private readonly int width;

    private Table(SourceFile file, string separator, TableRow header, TableRow? units, int firstDataLine)
    {
        this.file = file;
        Separator = separator;
        Header = header;
        Units = units;
        this.firstDataLine = firstDataLine;
        width = Array.FindLastIndex(header.Cells, name => name.Length > 0) + 1;
        if (width > ColumnsMax)
        {
            throw new InputException(
                PlaceOf(header),
                $"The table has more than {ColumnsMax} columns.",
                "Keep the ones needed."
            );
        }
    }

    public string Separator { get; }

    public TableRow Header { get; }

    /// <summary>The row of units under the header, if there is one.</summary>
    public TableRow? Units { get; }

    /// <summary>The data rows, read afresh on each pass.</summary>
    public IEnumerable<TableRow> Rows =>
        ReadRows(file, Separator)
            .Where(row =>
                row.Line >= firstDataLine && !IsTotal(row) && !row.Cells.AsSpan().SequenceEqual(Header.Cells)
            );

    /// <exception cref="InputException">No header with rows of times below it can be found.</exception>
    public static Table Open(SourceFile file) =>
        Separators
            .Concat([TableRows.Ruled, TableRows.Spaces])
            .Select(separator => TryOpen(file, separator))
            .FirstOrDefault(found => found is not null)
        ?? throw new InputException(
            new Place(file.Name, 1),
            "Found no header with rows of times and values below it.",
            "Start with a line such as 'time,RG1', then rows such as '2024-06-01T14:05:00,0.3'."
        );

    /// <summary>The table under a known header, which may stand in a comment, or null.</summary>
    public static Table? Find(SourceFile file, Func<TableRow, bool> isHeader)
    {
        foreach (string separator in Separators.Concat([TableRows.Ruled, TableRows.Spaces]))
        {
            TableRow? header = null;
            foreach (TableRow row in TableRows.Read(file, separator).Take(RowsAboveDataMax))
            {
                if (header is not { } names)
                    header = isHeader(Uncommented(row)) ? Uncommented(row) : null;
                else if (!TableRows.IsComment(row))
                    return new Table(file, separator, names, null, HasNoFigure(row) ? row.Line + 1 : row.Line);
            }

            if (header is { } alone)
                return new Table(file, separator, alone, null, alone.Line + 1);
        }

        return null;
    }

    /// <summary>
    /// The column with the first of these names that the row has, or -1. Case, spaces and underscores do not count.
    /// </summary>
    public static int IndexOf(TableRow header, params string[] names) =>
        names
            .Select(name => Array.FindIndex(header.Cells, cell => IsNamed(cell, name)))
            .FirstOrDefault(column => column >= 0, -1);

    public static bool IsTotal(TableRow row) =>
        Totals.Contains(row[0].TrimEnd(':')) && !Array.Exists(row.Cells, TimeCell.HasShapeOfDate);

    public static IEnumerable<TableRow> ReadRows(SourceFile file, string separator) =>
        TableRows.Read(file, separator).Where(row => !TableRows.IsComment(row));

    public int IndexOf(params string[] names) => IndexOf(Header, names);

    public Place PlaceOf(TableRow row) => PlaceOf(row.Line);

    public Place PlaceOf(int line) => new(file.Name, line);

    /// <summary>
    /// The data rows whose cells lie under their names. The others are errors, and too many errors end the pass.
    /// </summary>
    public IEnumerable<TableRow> SoundRows(ProblemList problems)
    {
        foreach (TableRow row in Rows.TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax))
        {
            if (Array.Exists(row.Cells, HoldsRows))
            {
                problems.Error(
                    PlaceOf(row),
                    "A quotation mark is not closed, and takes in the rows below it.",
                    "Close or remove it."
                );
            }
            else if (row.Cells.Length > width && row.Cells.Skip(width).Any(cell => cell.Length > 0))
            {
                problems.Error(
                    PlaceOf(row),
                    "The row has more values than the header has names.",
                    "Name each column, and do not use a comma as both separator and decimal mark."
                );
            }
            else
            {
                yield return row;
            }
        }
    }

    [GeneratedRegex(
        @"^([(\[].*[)\]]|[-%°].{0,3}|[\p{L}0-9.^³²]{1,5} ?(/|_?per_?) ?[\p{L}0-9³² ]{1,7}|"
            + @"[mck]?m[23²³]?|in|inch(es)?|ft|cfs|mgd|kwh?|hz|[hk]?pa|m?bar|"
            + @"ma|m?v|volts|ntu|ppm|deg ?[cf]|utc|units?|ts|rn|[dmy]{2,4}[-/.].*)$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Unit();

    private static bool IsNamed(string cell, string name) =>
        cell.Length > 0
        && char.ToUpperInvariant(cell[0]) == char.ToUpperInvariant(name[0])
        && Key(cell).SequenceEqual(Key(name));

    private static IEnumerable<char> Key(string name) =>
        name.Where(letter => letter is not (' ' or '_' or '-')).Select(char.ToUpperInvariant);

    private static bool HasNoFigure(TableRow row) => IsUnits(row) || !row.Cells.Any(cell => cell.Any(char.IsDigit));

    private static TableRow Uncommented(TableRow row) =>
        row[0] == "#"
            ? row with
            {
                Cells = row.Cells[1..],
            }
            : row with
            {
                Cells = [row[0].TrimStart('#', ' '), .. row.Cells.Skip(1)],
            };

    private static Table? TryOpen(SourceFile file, string separator)
    {
        TableRow? header = null;
        TableRow? comment = null;
        TableRow? units = null;
        TableRow? firstData = null;
        Table? found = null;
        foreach (TableRow row in TableRows.Read(file, separator).Take(RowsAboveDataMax))
        {
            // 'Exported,2024-06-01,Rows,96' looks like data, until the true header follows it.
            if (found is not null && (NamesTime(found.Header) || !NamesTime(row)))
                return found;
            found = null;
            int filled = row.Cells.Count(cell => cell.Length > 0);
            if (TableRows.IsComment(row))
            {
                comment = filled > 1 ? Uncommented(row) : comment;
            }
            else if (
                row.Cells.Length > 1
                && (header ?? comment) is { } names
                && TimeColumn.Locate(names, row).Length > 0
            )
            {
                // 'Exported,2024-06-01' is a detail of the title if a header follows, and else a row without values.
                firstData ??= row;
                if (row.Cells.Any(IsNumber) && names.Cells.Length > 1)
                    found = new Table(file, separator, names, units, firstData.Value.Line);
            }
            else if (header is not null && LooksLikeData(row))
            {
                firstData ??= row;
            }
            else if (
                header is { } above
                && firstData is null
                && row.Cells.Length > 1
                && IsBelowHeader(above, row, units is not null)
            )
            {
                units ??= row;
            }
            else if (
                !IsTotal(row)
                && !row.Cells.Any(TimeCell.HasShapeOfDate)
                && (filled > 1 || (header is null && row.Cells is ["", _]))
            )
            {
                header = row;
                units = null;
                firstData = null;
            }
        }

        return found
            ?? (
                header is { } last && firstData is { } first && TimeColumn.Locate(last, first).Length > 0
                    ? new Table(file, separator, last, units, first.Line)
                    : null
            );
    }

    // Loggers put units, and then the kind of sampling, under the names.
    private static bool IsBelowHeader(TableRow header, TableRow row, bool hasUnits) =>
        row.Cells.Skip(header.Cells.Length).All(cell => cell == "")
        && !TimeColumn.IsNameOfTime(row[0])
        && (IsUnits(row) || (row[0] == "" && (hasUnits || TimeColumn.IsNameOfTime(header[0]))));

    private static bool NamesTime(TableRow row) =>
        row.Cells.Any(TimeColumn.IsNameOfTime) && !TableRows.IsComment(row) && !row.Cells.Any(TimeCell.HasShapeOfDate);

    private static bool IsUnits(TableRow row) =>
        !row.Cells.Any(IsNumber)
        && row.Cells.Skip(1).Any(Unit().IsMatch)
        && 2 * row.Cells.Count(Unit().IsMatch) >= row.Cells.Count(cell => cell.Length > 0);

    private static bool IsNumber(string cell) => NumberCell.TryParse(cell, out _, out _, out _);

    private static bool LooksLikeData(TableRow row) =>
        row[0].Any(letter => char.IsDigit(letter) || letter == '#')
        && row.Cells.Skip(1).Any(IsNumber)
        && row.Cells.Skip(1)
            .Where(cell => !cell.Contains(':', StringComparison.Ordinal))
            .All(cell => NumberCell.TryParse(cell, out _));

    private bool HoldsRows(string cell) =>
        cell.Contains('\n', StringComparison.Ordinal)
        && cell.Split('\n')
            .Skip(1)
            .Any(line => line.Split(Separator).Any(part => TimeCell.HasShapeOfDate(part.Trim(' ', '"'))));
}
