using TankEdge.Analysis.Exports;
using TankEdge.Control.Spills;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Storage.History;

namespace TankEdge.Records.Exports;

/// <summary>
/// One tank's spills in one calendar year, or in the part of it that the records and the period cover.
/// </summary>
/// <param name="Count">By the 12/24 method, begun afresh at <paramref name="From"/>.</param>
internal sealed record SpillReturn(
    string TankId,
    DateTime From,
    DateTime To,
    long Count,
    double Hours,
    double VolumeM3,
    double MonitoredShare
)
{
    /// <summary>The time for which there are no records, and in which spills may have gone uncounted.</summary>
    public double GapHours { get; init; }

    public static IEnumerable<SpillReturn> Of(StoredRecords records)
    {
        ILookup<string, JournalRecord> spills = records.SpillsFromStart.ToLookup(
            dated => dated.TankId,
            dated => dated.Record
        );
        ILookup<string, HourSummary> hours = records
            .Hours.Where(entry => Moment.IsSet(entry.Hour.StartUtc))
            .ToLookup(entry => entry.TankId, entry => entry.Hour);
        ILookup<string, HistoryGap> gaps = records.Gaps.Where(gap => Moment.IsSet(gap.To)).ToLookup(gap => gap.TankId);
        return hours
            .Select(tank => tank.Key)
            .Union(gaps.Select(tank => tank.Key))
            .Order(StringComparer.Ordinal)
            .SelectMany(tankId =>
            {
                // A gap at either end belongs to the period, or the return would look whole.
                IEnumerable<DateTime> starts = gaps[tankId]
                    .Select(gap => gap.From ?? (Moment.IsSet(records.From) ? records.From : gap.To));
                DateTime first = hours[tankId].Select(hour => hour.StartUtc).Concat(starts).Min();
                DateTime last = hours[tankId]
                    .Select(hour => hour.StartUtc.AddHours(1))
                    .Concat(gaps[tankId].Select(gap => gap.To))
                    .Max();
                first = first > records.From ? first : records.From;
                last = last < records.To ? last : records.To;
                return Enumerable
                    .Range(first.Year, last > first ? last.AddTicks(-1).Year - first.Year + 1 : 0)
                    .Select(year =>
                    {
                        DateTime newYear = new(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
                        DateTime from = first > newYear ? first : newYear;
                        DateTime to = last.Year == year ? last : newYear.AddYears(1);
                        return Of(
                            tankId,
                            from,
                            to,
                            spills[tankId],
                            hours[tankId].Where(hour => hour.StartUtc.Year == year).Sum(hour => hour.MonitoredS)
                        ) with
                        {
                            GapHours = gaps[tankId].Sum(gap => HoursWithin(gap, from, to)),
                        };
                    });
            });
    }

    private static double HoursWithin(HistoryGap gap, DateTime from, DateTime to) =>
        Math.Max(((gap.To < to ? gap.To : to) - (gap.From > from ? gap.From.Value : from)).TotalHours, 0);

    /// <summary>A spill that runs over an end of the period is split by time.</summary>
    public static SpillReturn Of(
        string tankId,
        DateTime from,
        DateTime to,
        IEnumerable<JournalRecord> spills,
        double monitoredS
    )
    {
        SpillCounter counter = new();
        double periodS = (to - from).TotalSeconds;
        double spillingS = 0;
        double volumeM3 = 0;
        foreach (JournalRecord spill in spills.OrderBy(spill => spill.Utc))
        {
            double endS = (spill.Utc - from).TotalSeconds;
            double wholeS = spill.DurationS ?? 0;
            double startS = Math.Max(endS - wholeS, 0);
            double clippedEndS = Math.Min(endS, periodS);
            if (clippedEndS <= startS)
                continue;
            counter.Add(startS, clippedEndS);
            spillingS = spillingS + clippedEndS - startS;
            volumeM3 = volumeM3 + ((spill.OverflowM3 ?? 0) * (clippedEndS - startS) / wholeS);
        }

        return new SpillReturn(
            tankId,
            from,
            to,
            counter.Count,
            spillingS / 3600,
            volumeM3,
            Math.Min(monitoredS / periodS, 1)
        );
    }
}
