using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>One row of cells, trimmed, and the line on which it ends.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// A delimited table of values against time, as spreadsheets and loggers save it. The data starts at the first row
/// that holds a time; the header is the row above it, and titles, comments, totals and blank rows are passed over.
/// </summary>
internal sealed partial class Table
{
    public const int BytesMax = 512 << 20;
    public const int ColumnsMax = 2000;

    public const int RowsAboveDataMax = 200;

    private const int RowLengthMax = 1 << 16;

    public static readonly string[] Separators = ["\t", ";", ",", "|"];

    private readonly SourceFile file;

    private Table(SourceFile file, string separator, TableRow header, TableRow first)
    {
        (this.file, Separator, Header) = (file, separator, header);
        FirstDated = first;
        TimeColumn = Array.FindIndex(first.Cells, TimeCell.HasShapeOfDate);
    }

    public string Separator { get; }

    public TableRow Header { get; }

    public int TimeColumn { get; }

    /// <summary>The row of units under the header, if there is one.</summary>
    public TableRow? Units { get; private init; }

    /// <summary>The first row with a time. Data rows above it have a faulty one.</summary>
    public TableRow FirstDated { get; }

    private int FirstDataLine { get; init; }

    /// <summary>The data rows, read afresh on each pass.</summary>
    public IEnumerable<TableRow> Rows =>
        ReadRows(file, Separator)
            .Where(row =>
                row.Line >= FirstDataLine && !IsTotal(row) && !row.Cells.AsSpan().SequenceEqual(Header.Cells)
            );

    /// <exception cref="InputException">No header with rows of times below it can be found.</exception>
    public static Table Open(SourceFile file)
    {
        Table? table = Separators
            .Select(separator => TryOpen(file, separator))
            .FirstOrDefault(found => found is not null);
        if (table is null)
        {
            throw new InputException(
                new Place(file.Name, 1),
                "Found no header with rows of times and values below it.",
                "Start with a line such as 'time,RG1', then rows such as '2024-06-01T14:05:00,0.3'."
            );
        }

        return table.Header.Cells.Length <= ColumnsMax
            ? table
            : throw new InputException(
                table.PlaceOf(table.Header),
                $"The table has more than {ColumnsMax} columns.",
                "Keep the ones needed."
            );
    }

    /// <summary>True for a cell that is, or a name that ends in, a unit of rain other than mm.</summary>
    public static bool IsOtherRainUnit(string cell) => OtherRainUnit().IsMatch(cell);

    public Place PlaceOf(TableRow row) => new(file.Name, row.Line);

    [GeneratedRegex(
        @"(^|[\s_(\[])(in|inch|inches|cm|(mm|in)(/|_per_|_| per )(h|hr|hour|min|d|day))[)\]]?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherRainUnit();

    // A spreadsheet's error in the first column, such as #REF! or ####, is a faulty row and no comment.
    private static bool IsComment(string[] cells) =>
        cells[0].StartsWith('#') && !(SpreadsheetError().IsMatch(cells[0]) && cells.Skip(1).Any(cell => cell != ""));

    [GeneratedRegex("^#(##+|N/?[AV]|[A-Z/0]+[!?])$")]
    private static partial Regex SpreadsheetError();

    private static Table? TryOpen(SourceFile file, string separator)
    {
        (TableRow? header, TableRow? units, TableRow? firstData) = (null, null, null);
        foreach (TableRow row in ReadRows(file, separator).Take(RowsAboveDataMax))
        {
            if (!row.Cells.Any(TimeCell.HasShapeOfDate))
            {
                if (header is not null && LooksLikeData(row))
                    firstData ??= row;
                else if (header is not null && IsUnits(row))
                    units = row;
                else if (row.Cells.Count(cell => cell.Length > 0) > 1)
                    (header, units, firstData) = (row, null, null);
            }
            else if (header is { } names && row.Cells.Length > 1)
            {
                return new Table(file, separator, names, row)
                {
                    Units = units,
                    FirstDataLine = (firstData ?? row).Line,
                };
            }
        }

        return null;
    }

    private static bool IsUnits(TableRow row) =>
        row.Cells.Skip(1).All(cell => cell.Trim('[', ']', '(', ')') is "mm" or "-" or "" || IsOtherRainUnit(cell));

    private static bool LooksLikeData(TableRow row) =>
        row[0].Any(char.IsDigit)
        && row.Cells.Skip(1).Any(cell => NumberCell.TryParse(cell, out double? number) && number is not null)
        && row.Cells.Skip(1)
            .Where(cell => !cell.Contains(':', StringComparison.Ordinal))
            .All(cell => NumberCell.TryParse(cell, out _));

    public static bool IsTotal(TableRow row) =>
        row[0].TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM" or "SUMME";

    public static IEnumerable<TableRow> ReadRows(SourceFile file, string separator)
    {
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
        };
        using CsvParser parser = new(new StringReader(file.Text), settings);
        while (parser.Read())
        {
            if (parser.Count > RowLengthMax)
            {
                throw new InputException(
                    new Place(file.Name, parser.RawRow),
                    "The row is far too long.",
                    "Check the line ends."
                );
            }

            string[] cells = [.. (parser.Record ?? []).Select(cell => cell.Trim())];
            if (cells.Any(cell => cell.Length > 0) && !IsComment(cells))
                yield return new TableRow(parser.RawRow, cells);
        }
    }
}
