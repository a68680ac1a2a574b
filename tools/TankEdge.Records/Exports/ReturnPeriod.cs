using TankEdge.Analysis.Exports;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Records.Exports;

/// <summary>
/// The time that one tank must account for. A history knows only the gaps between its records, so a monitor that has
/// fallen silent for good would otherwise look whole.
/// </summary>
/// <param name="Silences">The times at either end of the period that neither a record nor a known gap covers.</param>
internal sealed record ReturnPeriod(string TankId, DateTime From, DateTime To, IReadOnlyList<HistoryGap> Silences)
{
    // The newest samples wait at the edge for its next write.
    private static readonly TimeSpan LateMax = TimeSpan.FromMinutes(15);

    /// <summary>
    /// Where a period was asked for, it runs to its end or to now. Otherwise it runs to any tank's last record.
    /// </summary>
    /// <param name="expected">Tanks that have a period even without a record.</param>
    public static ReturnPeriod[] Of(StoredRecords records, IEnumerable<string> expected)
    {
        Dictionary<string, (DateTime From, DateTime To)> spans = SpansOf(records);
        bool hasStart = Moment.IsSet(records.From);
        if (spans.Count == 0 && !hasStart)
            return [];
        DateTime start = hasStart ? records.From : spans.Values.Min(span => span.From);
        bool isAsked = hasStart || records.To < DateTime.MaxValue;
        DateTime end = isAsked ? records.To : spans.Values.Max(span => span.To);
        end = end < records.Now ? end : records.Now;
        ReturnPeriod[] periods =
        [
            .. spans
                .Keys.Union(records.Among(expected))
                .Order(StringComparer.Ordinal)
                .Select(id =>
                    spans.TryGetValue(id, out var span)
                        ? Around(id, hasStart ? start : span.From, end > span.To ? end : span.To, span)
                        : new ReturnPeriod(id, start, end, [new(id, start, end, GapCause.Missing, default)])
                )
                .Where(period => period.To > period.From),
        ];
        records.WarnOf([.. periods.SelectMany(period => period.Silences)]);
        return periods;
    }

    /// <summary>Each tank's time from its first record to its last, whatever was asked for.</summary>
    public static IEnumerable<ReturnPeriod> AsRecorded(StoredRecords records) =>
        SpansOf(records)
            .Select(tank => new ReturnPeriod(tank.Key, tank.Value.From, tank.Value.To, []))
            .Where(period => period.To > period.From);

    // Availability is kept by whole hours, so a period that starts within one begins with the next.
    private static ReturnPeriod Around(string id, DateTime from, DateTime to, (DateTime From, DateTime To) recorded)
    {
        List<HistoryGap> silences = [];
        bool startsLate = recorded.From - from >= TimeSpan.FromHours(1);
        if (startsLate)
            silences.Add(new(id, from, recorded.From, GapCause.NotRecorded, default));
        if (to - recorded.To > LateMax)
            silences.Add(new(id, recorded.To, to, GapCause.Missing, default));
        return new ReturnPeriod(id, startsLate ? from : recorded.From, to, silences);
    }

    // A known gap at either end belongs to the span.
    private static Dictionary<string, (DateTime From, DateTime To)> SpansOf(StoredRecords records)
    {
        IEnumerable<(string TankId, DateTime From, DateTime To)> hours =
            from entry in records.Hours
            where Moment.IsSet(entry.Hour.StartUtc)
            let start = entry.Hour.StartUtc
            let isUnderWay = start < records.Now && records.Now < start.AddHours(1)
            select (entry.TankId, start, isUnderWay ? records.Now : start.AddHours(1));
        IEnumerable<(string TankId, DateTime From, DateTime To)> gaps =
            from gap in records.Gaps
            where Moment.IsSet(gap.To) && gap.TankId != IHistory.Coordinator
            select (gap.TankId, gap.From ?? (Moment.IsSet(records.From) ? records.From : gap.To), gap.To);
        return hours
            .Concat(gaps)
            .GroupBy(span => span.TankId)
            .ToDictionary(
                tank => tank.Key,
                tank =>
                    (
                        tank.Min(span => span.From > records.From ? span.From : records.From),
                        tank.Max(span => span.To < records.To ? span.To : records.To)
                    )
            );
    }
}
