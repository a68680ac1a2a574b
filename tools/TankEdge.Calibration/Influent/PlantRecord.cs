using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Calibration.Influent;

/// <summary>Which columns of a table hold what.</summary>
/// <param name="FlowUnitM3s">What a 1 in the flow column stands for.</param>
/// <param name="Level">Its column, and the value above which an event is large.</param>
internal sealed record PlantColumns(
    string Flow,
    double FlowUnitM3s,
    string Concentration,
    (string Column, double Large)? Level = null
);

/// <summary>
/// Flow and one concentration at a plant's inlet, with a row at the usual step wherever the table has none.
/// </summary>
internal sealed class PlantRecord
{
    public const int RowsMax = 6_000_000;

    // No flow or concentration comes near this, and sums of squares stay finite below it.
    private const double ValueMax = 1e6;

    private static readonly TimeSpan StepMax = TimeSpan.FromHours(2);
    private static readonly TimeSpan FlowGapMax = TimeSpan.FromHours(1);

    private PlantRecord(Place place, TimeSpan step, PlantRow[] rows)
    {
        Place = place;
        Step = step;
        Rows = rows;
    }

    internal Place Place { get; }

    internal TimeSpan Step { get; }

    internal PlantRow[] Rows { get; }

    /// <param name="zone">Whose clock the daily pattern follows.</param>
    /// <exception cref="InputException">
    /// A column is absent, or the rows are too few, too many or too far apart.
    /// </exception>
    public static PlantRecord Of(Place place, TimeSeries table, PlantColumns columns, TimeZoneInfo zone)
    {
        IReadOnlyList<DateTime> times = table.Times;
        IReadOnlyList<double?> flows = table.Values(columns.Flow);
        IReadOnlyList<double?> values = table.Values(columns.Concentration);
        IReadOnlyList<double?>? levels = columns.Level is { } level ? table.Values(level.Column) : null;
        TimeSpan step = UsualStep(place, times);
        List<PlantRow> rows = [];
        PlantRow Empty(DateTime utc) =>
            new(
                utc,
                TimeZoneInfo.ConvertTime(new DateTimeOffset(utc.Ticks, TimeSpan.Zero), zone).DateTime,
                null,
                null,
                null
            );
        foreach ((int at, DateTime utc) in times.Index())
        {
            while (at > 0 && utc - rows[^1].Utc > 1.5 * step)
                rows.Add(Empty(rows[^1].Utc + step));
            rows.Add(
                Empty(utc) with
                {
                    FlowM3s = flows[at] * columns.FlowUnitM3s is >= 0 and < ValueMax and var flowM3s ? flowM3s : null,
                    MeasuredGM3 = Math.Abs(values[at] ?? ValueMax) < ValueMax ? values[at] : null,
                    IsLevelHigh = levels?[at] is { } height ? height > columns.Level?.Large : null,
                }
            );
        }

        BridgeFlow(rows);
        return new PlantRecord(place, step, [.. rows]);
    }

    private static TimeSpan UsualStep(Place place, IReadOnlyList<DateTime> times)
    {
        if (times.Count < 2)
        {
            throw new InputException(
                place,
                "The record has fewer than two rows.",
                "Give at least a week, with dry days and rain."
            );
        }

        var step = TimeSpan.FromTicks(
            (long)Statistics.Median(times.Zip(times.Skip(1), (from, to) => (double)(to - from).Ticks))
        );
        if (step > StepMax)
        {
            throw new InputException(
                place,
                $"The rows are {step.TotalHours:0.#} hours apart, which hides the daily pattern.",
                $"Give the flow at least every {StepMax.TotalHours} hours."
            );
        }

        if ((times[^1] - times[0]) / step > RowsMax)
        {
            throw new InputException(
                place,
                $"From {times[0]:s} to {times[^1]:s} there are more than {RowsMax:N0} steps of {step.TotalSeconds} s.",
                "Check the first and last time, or give a shorter part."
            );
        }

        return step;
    }

    private static void BridgeFlow(List<PlantRow> rows)
    {
        int[] known = [.. Enumerable.Range(0, rows.Count).Where(at => rows[at].FlowM3s is not null)];
        foreach ((int from, int to) in known.Zip(known.Skip(1)))
        {
            PlantRow before = rows[from];
            PlantRow after = rows[to];
            for (int at = from + 1; at < to && after.Utc - rows[from + 1].Utc <= FlowGapMax; at++)
            {
                rows[at] = rows[at] with
                {
                    FlowM3s =
                        before.FlowM3s
                        + ((after.FlowM3s - before.FlowM3s) * ((rows[at].Utc - before.Utc) / (after.Utc - before.Utc))),
                };
            }
        }
    }
}

internal readonly record struct PlantRow(
    DateTime Utc,
    DateTime Local,
    double? FlowM3s,
    double? MeasuredGM3,
    bool? IsLevelHigh
);
