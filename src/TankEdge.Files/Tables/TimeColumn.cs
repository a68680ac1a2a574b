using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>
/// The times of a table: in one column, in a column of dates and one of clock times, or in one for each part.
/// </summary>
internal sealed partial class TimeColumn
{
    private readonly Table table;
    private readonly int[] columns;
    private readonly DateOrder? order;
    private readonly bool isCounted;

    /// <param name="columns">By default, those that hold the time in the first row that has one.</param>
    /// <exception cref="InputException">The dates read equally well in two orders.</exception>
    public TimeColumn(Table table, DateOrder? statedOrder, ProblemList problems, int[]? columns = null)
    {
        this.table = table;
        TableRow[] head = [.. table.Rows.Take(Table.RowsAboveDataMax)];
        this.columns = columns
            ?? head.Select(row => Locate(table.Header, row)).FirstOrDefault(found => found.Length > 0, [0]);
        isCounted =
            head.Length > 0 && !TimeCell.HasShapeOfDate(TextOf(head[0])) && Counted(TextOf(head[0])) is not null;
        if (isCounted)
        {
            problems.Warn(
                table.PlaceOf(head[0]),
                $"The time {Problem.Quote(TextOf(head[0]))} is a count, and is read as {Counted(TextOf(head[0])):s}.",
                "If that is wrong, save the times as text."
            );
        }

        order = statedOrder ?? DateOrders.Settle(table.Rows.Select(row => (table.PlaceOf(row), TextOf(row))), problems);
    }

    /// <summary>The columns that make up the row's time, or none.</summary>
    public static int[] Locate(TableRow header, TableRow row)
    {
        int[] parts = [.. (
                (string[][])
                    [
                        ["year", "jahr", "yyyy"],
                        ["month", "monat"],
                        ["day", "tag"],
                        ["hour", "stunde", "hh"],
                        ["minute", "min"],
                    ]
            ).Select(names => Table.IndexOf(header, names)).TakeWhile(column => column >= 0)];
        int[] dates = [.. Enumerable.Range(0, row.Cells.Length).Where(column => TimeCell.HasShapeOfDate(row[column]))];
        if (dates.Where(column => row[column].Contains(':', StringComparison.Ordinal)).ToArray() is [int whole, ..])
            return [whole];
        if (dates is [int date, ..])
        {
            int[] clocks = [date + 1, date - 1];
            return
                clocks
                    .Where(column =>
                        row[column].Contains(':', StringComparison.Ordinal)
                        && TimeCell.HasShapeOfDate($"{row[date]} {row[column]}")
                    )
                    .Append(Table.IndexOf(header, "hour", "stunde", "hh"))
                    .First()
                    is >= 0
                        and int clock
                && clock != date
                ? [date, clock]
                : [date];
        }

        return parts.Length >= 3 && row[parts[0]].Length == 4 && row[parts[0]].All(char.IsAsciiDigit)
            ? parts
            :
            [
                .. Enumerable
                    .Range(0, row.Cells.Length)
                    .Where(column => IsNameOfTime(header[column]) && Counted(row[column]) is not null)
                    .Take(1),
            ];
    }

    public static bool IsNameOfTime(string name) => NameOfTime().IsMatch(name);

    public bool Covers(int column) => columns.Contains(column);

    /// <param name="time">UTC if the cell names a zone, and else of no kind.</param>
    public bool TryRead(TableRow row, ProblemList problems, out DateTime time)
    {
        string text = TextOf(row);
        if (isCounted && Counted(text) is { } counted)
        {
            time = counted;
            return true;
        }

        if (TimeCell.TryParse(text, order, out time))
            return true;
        problems.Error(
            table.PlaceOf(row),
            $"{Problem.Quote(text)} is not a time.",
            order is null
                ? "Write it as 2024-06-01T14:05:00, or remove the row."
                : "Correct it or remove the row, or check --date-order."
        );
        return false;
    }

    [GeneratedRegex("time|date|datum|zeit|epoch|tijd", RegexOptions.IgnoreCase)]
    private static partial Regex NameOfTime();

    // A spreadsheet's days from 1900, or Unix's seconds or milliseconds, in the years 1954 to 2100 at most.
    private static DateTime? Counted(string text)
    {
        if (!NumberCell.TryParse(text, out double count, out _, out _))
            return null;
        double seconds = Math.Round(count * 86_400);
        double minutes = Math.Round(count * 1440);
        return count switch
        {
            >= 20_000 and < 73_000 => new DateTime(1899, 12, 30).AddSeconds(
                Math.Abs(seconds - (60 * minutes)) <= 1 ? 60 * minutes : seconds
            ),
            >= 5e8 and < 2e9 => DateTime.UnixEpoch.AddSeconds(Math.Round(count)),
            >= 5e11 and < 4e12 => DateTime.UnixEpoch.AddSeconds(Math.Round(count / 1000)),
            _ => null,
        };
    }

    // A spreadsheet takes 202406131405 for a number, and may save it as 2.02406131405E+11. Lost digits are not made up.
    private static string AsDigits(string cell)
    {
        if (
            cell.AsSpan().ContainsAny(':', '-', '/')
            || !cell.AsSpan().ContainsAnyExceptInRange('0', '9')
            || !NumberCell.TryParse(cell, out double number, out _, out _)
            || number < 1e7
            || !double.IsInteger(number)
        )
        {
            return cell;
        }

        string digits = number.ToString("0", CultureInfo.InvariantCulture);
        return cell.Split('E', 'e')[0].Count(char.IsDigit) >= digits.Length ? digits : cell;
    }

    private string TextOf(TableRow row)
    {
        string Part(int index) => index < columns.Length ? AsDigits(row[columns[index]]) : "0";
        return columns.Length switch
        {
            1 => Part(0),
            2 => int.TryParse(Part(1), CultureInfo.InvariantCulture, out int hour)
                ? $"{Part(0)} {hour:00}:00"
                : $"{Part(0)} {Part(1)}".TrimEnd(),
            _ => $"{Part(0)}-{Part(1)}-{Part(2)} {Part(3)}:{Part(4).PadLeft(2, '0')}",
        };
    }
}
