using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Records.Exports;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Analysis.Exports;

/// <summary>The records of an edge's journal or of a coordinator's history, within a period.</summary>
public sealed class StoredRecords
{
    private const int WarningsMax = 10;

    private readonly string folder;
    private readonly JournalReader? journal;
    private readonly HistoryReader history;
    private readonly string? onlyTankId;
    private readonly string folderName;
    private readonly ProblemList problems;

    /// <param name="tankId">
    /// Null takes all tanks. A journal holds one, which is named after its folder unless this is given.
    /// </param>
    /// <exception cref="InputException">The folder holds neither.</exception>
    public StoredRecords(string folder, string? tankId, DateTime? from, DateTime? to, ProblemList problems)
    {
        From = from ?? DateTime.MinValue;
        To = to ?? DateTime.MaxValue;
        history = new HistoryReader(folder, tankId, problems);
        journal = JournalReader.IsJournal(folder) ? new JournalReader(folder, problems) : null;
        if (journal is null && !HistoryReader.IsHistory(folder))
        {
            throw new InputException(
                new Place(folder),
                "There is no journal or history here.",
                "Name the folder with the journal-*.db or summary-*.db files."
            );
        }

        this.problems = problems;
        this.folder = folder;
        onlyTankId = tankId;
        folderName = tankId ?? new DirectoryInfo(folder).Name;
    }

    internal DateTime From { get; }

    internal DateTime To { get; }

    /// <summary>To the minute. No record is due after it.</summary>
    internal DateTime Now { get; } =
        new(DateTime.UtcNow.Ticks / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute, DateTimeKind.Utc);

    internal IEnumerable<DatedRecord> Samples => Dated(history.Samples, To, record => record.Kind == RecordKind.Sample);

    internal IEnumerable<DatedRecord> Events => Dated(history.Events, To, record => record.Kind != RecordKind.Sample);

    /// <summary>A spill is recorded when it ends, which may be after the period.</summary>
    internal IEnumerable<DatedRecord> SpillsFromStart =>
        Dated(history.Events, DateTime.MaxValue, record => record.Kind == RecordKind.Spill);

    internal IEnumerable<(string TankId, HourSummary Hour)> Hours =>
        journal is null
            ? history.Hours(From, To).Where(entry => entry.Hour.StartUtc >= From && entry.Hour.StartUtc < To)
            : Samples
                .Select(sample => sample.Record)
                .GroupBy(HourSummary.StartOf)
                .Select(hour => (folderName, HourSummary.Of(hour.Key, [.. hour])));

    /// <summary>Those that touch the period. The first use warns of them.</summary>
    internal IReadOnlyList<HistoryGap> Gaps => field ??= FindGaps();

    /// <summary>The same tanks' records of another period.</summary>
    internal StoredRecords Within(DateTime from, DateTime to) => new(folder, onlyTankId, from, to, problems);

    /// <summary>The tanks that should have records here, given those that the settings know.</summary>
    internal IEnumerable<string> Among(IEnumerable<string> tankIds) =>
        journal is null ? tankIds.Where(id => id == (onlyTankId ?? id)) : [folderName];

    internal void WarnOf(IReadOnlyList<HistoryGap> gaps)
    {
        foreach (HistoryGap gap in gaps.Take(WarningsMax))
            problems.Warn(new Place(folder), gap.Text, gaps.Count > WarningsMax ? "--what gaps lists all gaps." : "");
    }

    private static ClockState ClockOf(JournalRecord record) =>
        record.Dating switch
        {
            Dating.Corrected => ClockState.Corrected,
            Dating.Doubted => ClockState.Doubted,
            _ => ClockState.Set,
        };

    private HistoryGap[] FindGaps()
    {
        RecordLedger own = new(folderName);
        own.Add(
            (journal is null ? null : new JournalReader(folder, new ProblemList()))
                ?.Records()
                .Select(record => RecordSpan.Of(record) with { Predecessor = Predecessor.Lost })
                ?? []
        );

        // A journal's oldest files go by design.
        HistoryGap[] gaps =
        [
            .. (journal is null ? history.Gaps() : own.Gaps.Where(gap => gap.From is not null)).Where(gap =>
                gap.Overlaps(From, To)
            ),
        ];
        WarnOf(gaps);
        return gaps;
    }

    private IEnumerable<DatedRecord> Dated(
        Func<DateTime, DateTime, IEnumerable<(string TankId, JournalRecord Record)>> readHistory,
        DateTime to,
        Func<JournalRecord, bool> isWanted
    )
    {
        // What was written in 1970 may turn out to belong in the period.
        IEnumerable<(string TankId, JournalRecord Record)> all = journal
            ?.Records()
            .Select(record => (folderName, record))
            ?? readHistory(DateTime.MinValue, Moment.FirstSetUtc)
                .Where(entry => !Moment.IsSet(entry.Record.Utc))
                .Concat(readHistory(From, to).Where(entry => Moment.IsSet(entry.Record.Utc)));
        Lazy<Dictionary<long, JournalRecord>> anchors = new(() =>
            all.Select(entry => entry.Record)
                .Where(record => Moment.IsSet(record.Utc))
                .DistinctBy(record => record.Epoch)
                .ToDictionary(record => record.Epoch)
        );
        return all.Where(entry => isWanted(entry.Record))
            .Select(entry =>
                Moment.IsSet(entry.Record.Utc) ? new DatedRecord(entry.TankId, entry.Record, ClockOf(entry.Record))
                : anchors.Value.TryGetValue(entry.Record.Epoch, out JournalRecord? anchor)
                && Math.Abs(entry.Record.UptimeS - anchor.UptimeS) < 1e9
                    ? new DatedRecord(
                        entry.TankId,
                        entry.Record with
                        {
                            Utc = anchor.Utc.AddSeconds(entry.Record.UptimeS - anchor.UptimeS),
                        },
                        ClockState.Corrected
                    )
                : new DatedRecord(entry.TankId, entry.Record, ClockState.Unset)
            )
            .Where(dated => dated.Record.Utc >= From && dated.Record.Utc < to);
    }
}
