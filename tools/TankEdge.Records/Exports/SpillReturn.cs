using TankEdge.Analysis.Exports;
using TankEdge.Control.Spills;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Records.Exports;

/// <summary>One tank's spills in one calendar year, or in the part of it that the records and the period cover.</summary>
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
    public static IEnumerable<SpillReturn> Of(StoredRecords records)
    {
        ILookup<string, JournalRecord> spills = records.SpillsFromStart.ToLookup(
            dated => dated.TankId,
            dated => dated.Record
        );
        return records
            .Hours.Where(entry => Moment.IsSet(entry.Hour.StartUtc))
            .GroupBy(entry => entry.TankId, entry => entry.Hour)
            .OrderBy(tank => tank.Key, StringComparer.Ordinal)
            .SelectMany(tank =>
            {
                (DateTime first, DateTime last) = (
                    tank.Min(hour => hour.StartUtc),
                    tank.Max(hour => hour.StartUtc).AddHours(1)
                );
                (first, last) = (first > records.From ? first : records.From, last < records.To ? last : records.To);
                return Enumerable
                    .Range(first.Year, last.AddTicks(-1).Year - first.Year + 1)
                    .Select(year =>
                    {
                        DateTime newYear = new(year, 1, 1, 0, 0, 0, DateTimeKind.Utc);
                        (DateTime from, DateTime to) = (
                            first > newYear ? first : newYear,
                            last.Year == year ? last : newYear.AddYears(1)
                        );
                        return Of(
                            tank.Key,
                            from,
                            to,
                            spills[tank.Key],
                            tank.Where(hour => hour.StartUtc.Year == year).Sum(hour => hour.MonitoredS)
                        );
                    });
            });
    }

    // A spill that runs over New Year is split by time.
    private static SpillReturn Of(
        string tankId,
        DateTime from,
        DateTime to,
        IEnumerable<JournalRecord> spills,
        double monitoredS
    )
    {
        (SpillCounter counter, double periodS, double spillingS, double volumeM3) = (
            new(),
            (to - from).TotalSeconds,
            0,
            0
        );
        foreach (JournalRecord spill in spills.OrderBy(spill => spill.Utc))
        {
            (double endS, double wholeS) = ((spill.Utc - from).TotalSeconds, spill.DurationS ?? 0);
            (double startS, double clippedEndS) = (Math.Max(endS - wholeS, 0), Math.Min(endS, periodS));
            if (clippedEndS <= startS)
                continue;
            counter.Add(startS, clippedEndS);
            (spillingS, volumeM3) = (
                spillingS + clippedEndS - startS,
                volumeM3 + ((spill.OverflowM3 ?? 0) * (clippedEndS - startS) / wholeS)
            );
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
