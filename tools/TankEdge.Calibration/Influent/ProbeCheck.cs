using TankEdge.Process.Influent;

namespace TankEdge.Calibration.Influent;

/// <summary>
/// Finds the values that a probe got wrong, by comparing them with their neighbours and with the model.
/// </summary>
internal sealed class ProbeCheck(PlantRow[] rows, Modelled[] model, double dryMeanGM3)
{
    private const int Neighbours = 5;
    private const double SpikeDeviations = 6;
    private const double SpikeShareMin = 0.2;
    private const int DriftDaysMin = 2;
    private const double DryShareMin = 0.25;

    // The median size of the difference between two independent normal values, in deviations.
    private const double MedianDifference = 0.954;

    private static readonly TimeSpan NeighbourReach = TimeSpan.FromHours(6);

    private readonly int[] measured = [.. Enumerable.Range(0, rows.Length).Where(at => rows[at].MeasuredGM3 > 0)];

    /// <param name="driftShare">The offset in dry weather that counts as drift, as a share of the dry mean.</param>
    public (ValueMark[] Marks, DriftPeriod[] Drifts) Run(double driftShare)
    {
        ValueMark[] marks =
        [
            .. rows.Select(row =>
                row switch
                {
                    { MeasuredGM3: > 0 } => ValueMark.Measured,
                    { MeasuredGM3: not null } => ValueMark.Outlier,
                    { FlowM3s: not null } => ValueMark.Filled,
                    _ => ValueMark.Missing,
                }
            ),
        ];
        foreach (int at in Spikes())
            marks[at] = ValueMark.Outlier;
        List<DriftPeriod> drifts = [];
        foreach (Day[] days in Drifts(driftShare))
        {
            int first = days[0].FirstRow;
            int last = days[^1].LastRow;
            marks.AsSpan(first..(last + 1)).Replace(ValueMark.Measured, ValueMark.Drift);
            drifts.Add(
                new DriftPeriod(rows[first].Utc, rows[last].Utc, days.MaxBy(day => Math.Abs(day.OffsetGM3)).OffsetGM3)
            );
        }

        return (marks, [.. drifts]);
    }

    // A spike must stand out both as measured and as a residual. So a peak that the model explains is none, nor is a
    // jump of the model's.
    private IEnumerable<int> Spikes()
    {
        double Value(int at) => rows[at].MeasuredGM3!.Value;
        double Residual(int at) => Value(at) - (model[at].GM3 ?? model[at].DryGM3);
        double noiseGM3 =
            Statistics.Median(measured.Zip(measured.Skip(1), (from, to) => Math.Abs(Residual(to) - Residual(from))))
            / MedianDifference;
        double limitGM3 = Math.Max(SpikeDeviations * noiseGM3, SpikeShareMin * dryMeanGM3);
        foreach ((int index, int at) in measured.Index())
        {
            int[] near = Array.FindAll(
                measured[Math.Max(index - Neighbours, 0)..Math.Min(index + Neighbours + 1, measured.Length)],
                other => (rows[other].Utc - rows[at].Utc).Duration() <= NeighbourReach
            );
            bool StandsOut(Func<int, double> of) => Math.Abs(of(at) - Statistics.Median(near.Select(of))) > limitGM3;
            if (near.Length > 2 && StandsOut(Value) && StandsOut(Residual))
                yield return at;
        }
    }

    // Drift is a run of days beyond half the limit on one side, of which enough are beyond all of it. Days of rain do
    // not end a run.
    private IEnumerable<Day[]> Drifts(double driftShare)
    {
        double limitGM3 = driftShare * dryMeanGM3;
        Day[] days = [.. DryDays()];
        int Side(Day day) => Math.Abs(day.OffsetGM3) > limitGM3 / 2 ? Math.Sign(day.OffsetGM3) : 0;
        for (int from = 0, to = 0; from < days.Length; from = to)
        {
            while (to < days.Length && Side(days[to]) == Side(days[from]))
                to++;
            if (days[from..to].Count(day => Math.Abs(day.OffsetGM3) > limitGM3) >= DriftDaysMin)
                yield return days[from..to];
        }
    }

    // In rain the model's own error is too large to judge a probe by.
    private IEnumerable<Day> DryDays() =>
        from at in measured
        group at by rows[at].Local.Date into day
        let dry = day.Where(at =>
                model[at] is { GM3: not null, Event: InfluentEvent.None, Process: InfluentProcess.DryWeather }
            )
            .ToArray()
        where dry.Length >= DryShareMin * day.Count()
        select new Day(
            day.First(),
            day.Last(),
            Statistics.Median(dry.Select(at => (rows[at].MeasuredGM3 - model[at].GM3)!.Value))
        );

    private readonly record struct Day(int FirstRow, int LastRow, double OffsetGM3);
}
