using System.Runtime.InteropServices;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Tables;

/// <summary>
/// Rows of numbers in the order of their file, until <see cref="Settle"/> puts them in UTC and in order.
/// </summary>
internal sealed class TimedRows(string file, IReadOnlyList<List<double>> columns)
{
    public const int RowsMax = 12_000_000;
    public const int ValuesMax = 100_000_000;

    public List<DateTime> Times { get; } = [];

    public List<int> Lines { get; } = [];

    /// <summary>NaN where a value is missing. The caller adds a value to each for every time.</summary>
    public IReadOnlyList<List<double>> Columns { get; set; } = columns;

    public static InputException TooMany(Place place) =>
        new(
            place,
            $"The record exceeds the limit of {RowsMax:N0} rows or {ValuesMax:N0} values.",
            "Split or shorten it."
        );

    public Place PlaceOf(int row) => new(file, Lines[row]);

    /// <param name="time">UTC, or of no kind for a time on the local clock.</param>
    /// <exception cref="InputException">There are too many rows.</exception>
    public void Add(DateTime time, int line)
    {
        if (Times.Count >= RowsMax || (long)Times.Count * Columns.Count >= ValuesMax)
            throw TooMany(new Place(file, line));
        Times.Add(time);
        Lines.Add(line);
    }

    /// <param name="mayRepeat">
    /// True for a value that loses nothing if a second row with the same time and values is dropped.
    /// </param>
    /// <exception cref="InputException">A time does not exist, or stands twice with different values.</exception>
    public void Settle(TimeZoneInfo? zone, Func<double, bool> mayRepeat, ProblemList problems)
    {
        ToUtc(zone, problems);
        problems.ThrowIfErrors();
        if (Enumerable.Range(1, Math.Max(Times.Count - 1, 0)).All(row => Times[row - 1] < Times[row]))
            return;
        List<int> kept = new(Times.Count);
        Tally repeats = default;
        foreach (
            int row in Enumerable
                .Range(0, Times.Count)
                .OrderBy(row => Times[row])
                .TakeWhile(_ => problems.ErrorCount < ProblemList.ListedMax)
        )
        {
            if (kept.Count == 0 || Times[kept[^1]] != Times[row])
            {
                kept.Add(row);
            }
            else if (Columns.All(column => column[row].Equals(column[kept[^1]]) && mayRepeat(column[row])))
            {
                repeats = repeats.With(Lines[row], "");
            }
            else
            {
                problems.Error(
                    PlaceOf(row),
                    $"The time {Times[row]:s} also stands on line {Lines[kept[^1]]}.",
                    "Remove one row; or if the clocks went back, add --time-zone, as in --time-zone Europe/Berlin."
                );
            }
        }

        problems.ThrowIfErrors();
        if (repeats.Count > 0)
        {
            problems.Warn(
                new Place(file, repeats.Line),
                $"{repeats.Count} rows repeat an earlier one, the first here. They are left out.",
                "If the clocks went back, add --time-zone."
            );
        }

        Keep(Times, kept);
        Keep(Lines, kept);
        foreach (List<double> column in Columns)
            Keep(column, kept);
    }

    private static void Keep<T>(List<T> list, List<int> rows)
    {
        T[] kept = [.. rows.Select(row => list[row])];
        list.Clear();
        list.AddRange(kept);
    }

    // When the clocks go back, an hour comes twice. Its second pass starts where the file's times step back.
    private void ToUtc(TimeZoneInfo? zone, ProblemList problems)
    {
        Span<DateTime> times = CollectionsMarshal.AsSpan(Times);
        bool isNewestFirst = times.Length > 0 && times[0] > times[^1];
        HashSet<DateTime> seen = [];
        DateTime previous = default;
        bool isSecondPass = false;
        for (int step = 0; step < times.Length && problems.ErrorCount < ProblemList.ListedMax; step++)
        {
            int row = isNewestFirst ? times.Length - 1 - step : step;
            DateTime local = times[row];
            TimeSpan offset = TimeSpan.Zero;
            if (zone is not null && local.Kind != DateTimeKind.Utc)
            {
                offset = zone.GetUtcOffset(local);
                if (zone.IsInvalidTime(local))
                {
                    problems.Error(
                        PlaceOf(row),
                        $"The clocks of {zone.Id} skip {local:s}.",
                        "If the logger keeps winter time, give --time-zone as an offset, such as +01:00."
                    );
                }

                if (zone.IsAmbiguousTime(local))
                {
                    isSecondPass = previous.Date == local.Date && (isSecondPass || local < previous);
                    TimeSpan[] offsets = zone.GetAmbiguousTimeOffsets(local);
                    offset = !seen.Add(local) || isSecondPass ? offsets.Min() : offsets.Max();
                    previous = local;
                }
            }

            times[row] = DateTime.SpecifyKind(local - offset, DateTimeKind.Utc);
        }
    }
}
