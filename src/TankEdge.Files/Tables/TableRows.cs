using System.Text.RegularExpressions;
using CsvHelper;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>One row of cells, trimmed, and the line on which it starts.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    /// <summary>Empty for a column that the row does not have.</summary>
    public string this[int column] => (uint)column < Cells.Length ? Cells[column] : "";
}

/// <summary>Cuts a text into rows of cells. Blank rows are passed over.</summary>
internal static partial class TableRows
{
    public const int RowLengthMax = 1 << 16;

    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const string Spaces = " ";

    /// <summary>Stands for columns of fixed width, which a line of dashes under the header shows.</summary>
    public const string Ruled = "-";

    public static IEnumerable<TableRow> Read(SourceFile file, string separator) =>
        (
            separator switch
            {
                Spaces => Lines(file).Select(line => new TableRow(line.Number, SplitAtSpaces(line.Text))),
                Ruled => ReadRuled(file),
                _ => ReadDelimited(file, separator),
            }
        ).Where(row => Array.Exists(row.Cells, cell => cell.Length > 0));

    /// <summary>The lines that are not blank.</summary>
    /// <exception cref="InputException">A line is too long.</exception>
    public static IEnumerable<(int Number, string Text)> Lines(SourceFile file)
    {
        for (int start = 0, number = 1; start < file.Text.Length; number++)
        {
            int length = LineLength(file, start, number);
            if (!file.Text.AsSpan(start, length).IsWhiteSpace())
                yield return (number, file.Text.Substring(start, length));
            start += length + 1;
        }
    }

    /// <exception cref="InputException">A line is too long, or there are too many.</exception>
    public static void CheckSize(SourceFile file)
    {
        if (file.Text.AsSpan().Count('\n') > TimedRows.RowsMax)
            throw TimedRows.TooMany(new Place(file.Name));
        for (int start = 0, number = 1; start < file.Text.Length; number++)
            start += LineLength(file, start, number) + 1;
    }

    // A spreadsheet's error in the first column, such as #REF! or ####, is a faulty row and no comment.
    public static bool IsComment(TableRow row) =>
        row[0].StartsWith("```", StringComparison.Ordinal)
        || (
            row[0].StartsWith('#') && !(SpreadsheetError().IsMatch(row[0]) && row.Cells.Skip(1).Any(cell => cell != ""))
        );

    [GeneratedRegex("^#(##+|N/?[AV]|[A-Z/0]+[!?])$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("-+")]
    private static partial Regex Dashes();

    // A date with its clock time, and the heading of such a pair, stay one cell.
    [GeneratedRegex(
        @"""(?<cell>[^""]*)""|(?<cell>[0-9][-/.0-9]{5,9}\s+[0-9]{1,2}:\S+(\s+[ap]m\b)?|"
            + @"(date|datum)\s+(time|zeit|uhrzeit)\b|\S+(\s[(\[][^\s)\]]*[)\]])?)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SpacedCell();

    private static string[] SplitAtSpaces(string line) =>
        [.. SpacedCell().Matches(line).Select(match => match.Groups["cell"].Value)];

    private static int LineLength(SourceFile file, int start, int number)
    {
        int end = file.Text.IndexOf('\n', start);
        int length = (end < 0 ? file.Text.Length : end) - start;
        return length <= RowLengthMax
            ? length
            : throw new InputException(
                new Place(file.Name, number),
                $"The row is longer than the limit of {RowLengthMax} characters.",
                "Check the line ends."
            );
    }

    private static IEnumerable<TableRow> ReadRuled(SourceFile file)
    {
        static bool IsRuler(string line) =>
            line.Contains("- -", StringComparison.Ordinal) && line.All(letter => letter is '-' or ' ');
        if (Lines(file).Take(10).Select(line => line.Text).FirstOrDefault(IsRuler) is not { } ruler)
            yield break;
        int[] starts = [0, .. Dashes().Matches(ruler).Skip(1).Select(run => run.Index), int.MaxValue];
        foreach ((int number, string text) in Lines(file).Where(line => !IsRuler(line.Text)))
        {
            yield return new TableRow(
                number,
                [
                    .. starts
                        .Zip(starts.Skip(1))
                        .TakeWhile(span => span.First < text.Length)
                        .Select(span => text[span.First..Math.Min(span.Second, text.Length)].Trim()),
                ]
            );
        }
    }

    private static IEnumerable<TableRow> ReadDelimited(SourceFile file, string separator)
    {
        CsvReaderOptions options = new()
        {
            Separator = separator[0],
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
        };
        using CsvReader reader = CsvReader.Create(new StringReader(file.Text), options);
        while (reader.Read())
        {
            string[] cells = new string[reader.FieldCount];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = reader.GetString(column).Trim();
            yield return new TableRow((int)reader.LineNumber, cells);
        }
    }
}
