using TankEdge.Analysis.Exports;
using TankEdge.Core.Records;
using TankEdge.Storage.History;

namespace TankEdge.Records.Exports;

/// <summary>
/// The calendar days and the hours of filling and of overflow, as Germany counts them, by tank and month.
/// </summary>
internal static class TankActivity
{
    public const string Header =
        "tank,from,to,fillingDays,fillingHours,fillingIs,overflowDays,overflowHours,volumeM3,monitoredPercent,"
        + "volumeIs,durationIs";

    public static IEnumerable<object?[]> Rows(StoredRecords records, TankFacts facts)
    {
        double? FillingLevelM(string id) => facts.FillingLevelM ?? facts.Outfalls.GetValueOrDefault(id)?.FillingLevelM;
        ILookup<string, JournalRecord> spills = records.SpillsFromStart.ToLookup(one => one.TankId, one => one.Record);
        ILookup<string, HourSummary> hours = records.Hours.ToLookup(entry => entry.TankId, entry => entry.Hour);
        Dictionary<(string, DateTime), double> sampledS = new(
            records.Samples.AggregateBy(
                sample => (sample.TankId, HourSummary.StartOf(sample.Record)),
                0.0,
                (sumS, sample) =>
                    sumS + (sample.Record.LevelM > FillingLevelM(sample.TankId) ? sample.Record.DurationS ?? 0 : 0)
            )
        );
        foreach (SpillReturn year in SpillReturn.Of(records, facts))
        {
            string id = year.TankId;
            foreach ((DateTime from, DateTime to) in MonthsOf(year))
            {
                HourSummary[] within = [.. hours[id].Where(hour => hour.StartUtc >= from && hour.StartUtc < to)];
                SpillReturn month = SpillReturn.Of(id, from, to, spills[id], within.Sum(hour => hour.MonitoredS));
                yield return
                [
                    id,
                    from,
                    to,
                    .. Filling(within, FillingLevelM(id), hour =>
                        sampledS.TryGetValue((id, hour), out double seconds) ? seconds : null
                    ),
                    month.IsKnown ? OverflowDays(spills[id], from, to) : null,
                    month.IsKnown ? month.Hours : null,
                    month.IsKnown ? month.VolumeM3 : null,
                    month.MonitoredShare * 100,
                    month.VolumeIs,
                    month.DurationIs,
                ];
            }
        }
    }

    private static IEnumerable<(DateTime From, DateTime To)> MonthsOf(SpillReturn year)
    {
        for (DateTime from = year.From; from < year.To; )
        {
            DateTime next = from.Date.AddDays(1 - from.Day).AddMonths(1);
            yield return (from, next < year.To ? next : year.To);
            from = next;
        }
    }

    // Where an hour's samples are gone, its level is taken to have run evenly from its lowest to its highest.
    private static object?[] Filling(HourSummary[] hours, double? levelM, Func<DateTime, double?> sampledS)
    {
        if (levelM is null || hours.All(hour => hour.LevelMaxM is null))
            return [null, null, null];
        HourSummary[] filling = [.. hours.Where(hour => hour.LevelMaxM > levelM)];
        double? EstimatedS(HourSummary hour) =>
            hour.LevelMinM > levelM
                ? hour.MonitoredS
                : hour.MonitoredS * (hour.LevelMaxM - levelM) / (hour.LevelMaxM - hour.LevelMinM);
        return
        [
            filling.DistinctBy(hour => hour.StartUtc.Date).Count(),
            filling.Sum(hour => sampledS(hour.StartUtc) ?? EstimatedS(hour)) / 3600,
            filling.All(hour => sampledS(hour.StartUtc) is not null) ? SpillReturn.Measured : SpillReturn.Estimated,
        ];
    }

    private static int OverflowDays(IEnumerable<JournalRecord> spills, DateTime from, DateTime to) =>
        Enumerable
            .Range(0, (to.AddTicks(-1).Date - from.Date).Days + 1)
            .Select(day => (From: day == 0 ? from : from.Date.AddDays(day), To: from.Date.AddDays(day + 1)))
            .Count(day =>
                spills.Any(spill =>
                    spill.Utc > day.From && (spill.Utc - (day.To < to ? day.To : to)).TotalSeconds < spill.DurationS
                )
            );
}
