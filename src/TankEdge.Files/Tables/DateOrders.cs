using TankEdge.Core;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>Finds which part of a file's dates comes first.</summary>
internal static class DateOrders
{
    /// <summary>
    /// The only order in which all dates exist, or else the only one in which the rows run on across midnight. Null if
    /// the spelling leaves no doubt.
    /// </summary>
    /// <param name="byDefault">The order that the file's format prescribes, for dates that do not tell.</param>
    /// <exception cref="InputException">The dates do not tell.</exception>
    public static DateOrder? Settle(
        IEnumerable<(Place Place, string Text)> times,
        ProblemList problems,
        DateOrder? byDefault = null
    )
    {
        // A spreadsheet in the wrong country rewrites only some of the dates, so the first row does not speak for all.
        if (
            times.Take(Table.RowsAboveDataMax).FirstOrDefault(time => DependsOnOrder(time.Text))
            is not
            (var place, { } first)
        )
        {
            return null;
        }

        // 24-06-01 may just as well start with the year.
        List<DateOrder> orders = first is [_, _, '-', _, _, '-', _, _] or [_, _, '-', _, _, '-', _, _, ' ' or 'T', ..]
            ? [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst]
            : [DateOrder.DayFirst, DateOrder.MonthFirst];
        Dictionary<DateOrder, DateTime> last = [];
        Dictionary<DateOrder, int> unbrokenSteps = orders.ToDictionary(order => order, _ => 0);
        bool matters = false;
        foreach ((_, string text) in times)
        {
            Dictionary<DateOrder, DateTime> read = [];
            foreach (DateOrder order in orders)
            {
                if (!TimeCell.TryParse(text, order, out DateTime time))
                    continue;
                unbrokenSteps[order] +=
                    (time - last.GetValueOrDefault(order)).Duration() < TimeSpan.FromHours(12) ? 1 : 0;
                read[order] = last[order] = time;
            }

            orders = read.Count > 0 ? [.. read.Keys] : orders;
            if (orders is [DateOrder only])
                return only;
            matters |= read.Values.Distinct().Skip(1).Any();
        }

        if (!matters || byDefault is not null)
            return byDefault ?? orders[0];
        int most = orders.Max(order => unbrokenSteps[order]);
        if (orders.FindAll(order => unbrokenSteps[order] == most) is not [DateOrder smooth])
        {
            throw new InputException(
                place,
                $"The date {Problem.Quote(first)} is ambiguous: more than one of its parts could come first.",
                $"Add {string.Join(" or ", orders.Select(order => $"--date-order {Names.Of(order)}"))}."
            );
        }

        problems.Warn(
            place,
            $"The dates are read as {Names.Of(smooth)}, because only so do the rows run on across midnight.",
            "--date-order settles it."
        );
        return smooth;
    }

    private static bool DependsOnOrder(string text) =>
        !TimeCell.TryParse(text, out _)
        && Enum.GetValues<DateOrder>().Any(order => TimeCell.TryParse(text, order, out _));
}
