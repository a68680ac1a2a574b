using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>The times of a table: one column, or a column of dates with one of clock times beside it.</summary>
internal sealed class TimeColumn
{
    private readonly Table table;
    private readonly DateOrder? order;

    /// <exception cref="InputException">The dates read equally well with the day first and with the month first.</exception>
    public TimeColumn(Table table, DateOrder? statedOrder)
    {
        this.table = table;
        TableRow first = table.FirstDated;
        HasClockColumn =
            first[table.TimeColumn + 1].Contains(':', StringComparison.Ordinal)
            && TimeCell.HasShapeOfDate($"{first[table.TimeColumn]} {first[table.TimeColumn + 1]}");
        order = statedOrder ?? (TimeCell.TryParse(TextOf(first), out _) ? null : SettleOrder(first));
    }

    private bool HasClockColumn { get; }

    public bool Covers(int column) => column == table.TimeColumn || (HasClockColumn && column == table.TimeColumn + 1);

    public bool TryRead(TableRow row, ProblemList problems, out DateTime utc)
    {
        if (TimeCell.TryParse(TextOf(row), order, out utc))
            return true;
        problems.Error(
            table.PlaceOf(row),
            $"{Problem.Quote(TextOf(row))} is not a time.",
            "Write it as 2024-06-01T14:05:00, or remove the row."
        );
        return false;
    }

    private string TextOf(TableRow row) =>
        HasClockColumn ? $"{row[table.TimeColumn]} {row[table.TimeColumn + 1]}" : row[table.TimeColumn];

    private DateOrder SettleOrder(TableRow first)
    {
        // 24-06-01 may just as well start with the year.
        if (TextOf(first) is [_, _, '-', _, _, '-', _, _] or [_, _, '-', _, _, '-', _, _, ' ' or 'T', ..])
        {
            throw new InputException(
                table.PlaceOf(first),
                $"The date {Problem.Quote(TextOf(first))} is ambiguous.",
                "Write the year in full; or if it comes last, add --date-order."
            );
        }

        bool matters = false;
        (DateTime One, DateTime Other) last = default;
        DateOrder? seamless = null;
        foreach (TableRow row in table.Rows)
        {
            bool dayFirst = TimeCell.TryParse(TextOf(row), DateOrder.DayFirst, out DateTime one);
            bool monthFirst = TimeCell.TryParse(TextOf(row), DateOrder.MonthFirst, out DateTime other);
            if (dayFirst != monthFirst)
                return dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
            matters |= one != other;
            (bool oneRunsOn, bool otherRunsOn) = (
                (one - last.One).Duration().TotalHours <= 1,
                (other - last.Other).Duration().TotalHours <= 1
            );
            if (oneRunsOn != otherRunsOn)
                seamless = oneRunsOn ? DateOrder.DayFirst : DateOrder.MonthFirst;
            last = (one, other);
        }

        return !matters
            ? DateOrder.DayFirst
            : seamless
                ?? throw new InputException(
                    table.PlaceOf(first),
                    $"The date {Problem.Quote(TextOf(first))} is ambiguous: day or month could come first.",
                    "Add --date-order day-first or --date-order month-first."
                );
    }
}
