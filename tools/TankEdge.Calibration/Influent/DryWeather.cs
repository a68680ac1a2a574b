using TankEdge.Core.Problems;

namespace TankEdge.Calibration.Influent;

/// <summary>The daily patterns of flow and concentration on a record's dry days.</summary>
/// <param name="Days">How many gave the concentration's pattern.</param>
internal sealed record DryWeather(DayCurve FlowM3s, DayCurve GM3, int Days)
{
    private const double DayShareMin = 0.8;
    private const double DryDayMax = 1.15;

    /// <param name="rows">Those to learn from, without the concentrations that are in doubt.</param>
    /// <param name="typical">Makes one concentration of an hour's many.</param>
    /// <exception cref="InputException">There is too little dry weather.</exception>
    public static DryWeather Of(
        PlantRecord record,
        IEnumerable<PlantRow> rows,
        Func<IEnumerable<double>, double> typical
    )
    {
        Dictionary<int, PlantRow[]> days = rows.Where(row => row.FlowM3s is not null)
            .GroupBy(row => DateOnly.FromDateTime(row.Local).DayNumber)
            .ToDictionary(day => day.Key, day => day.ToArray());
        Dictionary<int, double> meansM3s = days.Where(day =>
                day.Value.Length >= DayShareMin * (TimeSpan.FromDays(1) / record.Step)
            )
            .ToDictionary(day => day.Key, day => day.Value.Average(row => row.FlowM3s!.Value));

        // A day without any flow is a meter that was off.
        double[] sorted = [.. meansM3s.Values.Where(mean => mean > 0).Order()];
        double limitM3s = sorted.Length > 0 ? DryDayMax * Statistics.Quantile(sorted, 0.25) : 0;
        int[] dry = [.. meansM3s.Where(day => day.Value > 0 && day.Value <= limitM3s).Select(day => day.Key).Order()];
        DayCurve flow = DayCurve.Of(
            dry.SelectMany(day => days[day]).Select(row => (row.Local, row.FlowM3s!.Value)),
            Enumerable.Average
        )
            ?? throw new InputException(
                record.Place,
                "The part to fit holds no whole day of flow.",
                "Check --flow and --validate-from, or give a longer record."
            );

        // Sewage is still weak on the day after rain, so such days serve only where there are no others.
        foreach (
            int[] chosen in (int[][])
                [
                    [.. dry.Where(day => meansM3s.GetValueOrDefault(day - 1) <= limitM3s)],
                    dry,
                ]
        )
        {
            PlantRow[] measured = [.. chosen.SelectMany(day => days[day]).Where(row => row.MeasuredGM3 > 0)];
            if (DayCurve.Of(measured.Select(row => (row.Local, row.MeasuredGM3!.Value)), typical) is { } strength)
                return new DryWeather(flow, strength, measured.DistinctBy(row => row.Local.Date).Count());
        }

        throw new InputException(
            record.Place,
            "The dry days hold too few concentrations for a daily pattern.",
            "Check --concentration, or give a record with values round the clock in dry weather."
        );
    }
}
