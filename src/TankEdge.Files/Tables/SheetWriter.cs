using System.Globalization;
using CsvHelper;

namespace TankEdge.Files.Tables;

/// <summary>Writes CSV in which no text can be taken for a formula, and an unknown value is an empty cell.</summary>
public sealed class SheetWriter : IDisposable
{
    private readonly CsvWriter csv;

    /// <param name="header">The columns' names, with commas between.</param>
    public SheetWriter(TextWriter output, string header)
    {
        csv = CsvWriter.Create(output, new() { Quoting = CsvQuoting.WhenNeededOrWhitespace }, leaveOpen: true);
        Row(header.Split(','));
    }

    public void Row(params IEnumerable<object?> cells)
    {
        foreach (object? cell in cells)
        {
            csv.WriteField(
                cell switch
                {
                    string text => AsText(text),
                    DateTime utc => utc.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture),
                    double number => number.ToString("0.######", CultureInfo.InvariantCulture),
                    _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                }
            );
        }

        csv.EndRecord();
    }

    public void Dispose() => csv.Dispose();

    // A spreadsheet that splits at semicolons or tabs starts a new cell there, whatever the quotes say.
    private static string AsText(string text) =>
        string.Concat(
            text.Select(
                (letter, at) =>
                    letter is '=' or '+' or '-' or '@'
                    && text.AsSpan(0, at).TrimEnd(" \"") is [] or [.., ';' or '\t' or '\r' or '\n']
                        ? $"'{letter}"
                        : $"{letter}"
            )
        );
}
