using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Records;
using TankEdge.Planning.Goals;
using TankEdge.Storage.History;
using static TankEdge.Coordinator.ControlRoom.Figures;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>Answers the console's questions about the past, from the history.</summary>
internal sealed class Archive(DiskHistory history)
{
    public const int PointsMax = 5000;
    public const int EntriesMax = 2000;

    // Beyond this the hourly roll-ups serve, so that no question opens more than a few days' files.
    private static readonly TimeSpan SamplesUpTo = TimeSpan.FromDays(3);

    public static Listing<T> Newest<T>(IEnumerable<T> entries, Func<T, DateTime> time, IReadOnlyList<GapView> gaps)
    {
        // Entries of one instant were stored in order.
        T[] newest = [.. entries.Reverse().OrderByDescending(time).Take(EntriesMax + 1)];
        return new Listing<T>(newest[..Math.Min(newest.Length, EntriesMax)], newest.Length > EntriesMax, gaps);
    }

    public GapView[] Gaps(IReadOnlyList<string> tankIds, DateTime from, DateTime to)
    {
        HashSet<string> wanted = [.. tankIds];
        return
        [
            .. history
                .Gaps.Where(gap => wanted.Contains(gap.TankId) && gap.Overlaps(from, to))
                .OrderByDescending(gap => gap.To)
                .Take(EntriesMax)
                .Select(gap => new GapView(gap.TankId, gap.From, gap.To, gap.Cause, gap.Text)),
        ];
    }

    /// <summary>About so many points. Each keeps the lowest and the highest level of its step.</summary>
    public HistoryView Course(string tankId, DateTime from, DateTime to, int points)
    {
        HourSummary[] parts =
            to - from > SamplesUpTo
                ? []
                : [.. history.SamplesOf(tankId, from, to).Select(sample => HourSummary.Of(sample.Utc, [sample]))];
        TimeSpan unit = parts.Length > 0 ? TimeSpan.FromMinutes(1) : TimeSpan.FromHours(1);
        long stepTicks = unit.Ticks * (long)Math.Ceiling((to - from) / unit / points);
        return new HistoryView(
            from,
            to,
            TimeSpan.FromTicks(stepTicks).TotalSeconds,
            [
                .. (parts.Length > 0 ? parts : history.HoursOf(tankId, from, to))
                    .GroupBy(part => part.StartUtc.Ticks / stepTicks)
                    .OrderBy(step => step.Key)
                    .Select(step => new HistoryPoint(
                        new DateTime(step.Key * stepTicks, DateTimeKind.Utc),
                        Brief(step.Min(part => part.LevelMinM)),
                        Brief(step.Average(part => part.LevelMeanM)),
                        Brief(step.Max(part => part.LevelMaxM)),
                        Brief(step.Average(part => part.OutflowM3s) * 1000),
                        Brief(step.Sum(part => part.RainMm)) ?? 0,
                        Brief(step.Sum(part => part.OverflowM3)) ?? 0
                    )),
            ],
            Gaps([tankId], from, to)
        );
    }

    public IEnumerable<EventView> Events(string tankId, DateTime from, DateTime to) =>
        history
            .EventsOf([tankId], from, to)
            .Select(entry => entry.Record)
            .Select(record => new EventView(
                record.Utc,
                Names.Of(record.Kind),
                record.Subject,
                record.State,
                record.Kind == RecordKind.Spill
                    ? FormattableString.Invariant($"{record.OverflowM3:0} m³ spilled in {record.DurationS / 60:0} min.")
                    : record.Text
            ));

    /// <summary>Those that ended in the period.</summary>
    public IEnumerable<SpillView> Spills(IReadOnlyList<string> tankIds, DateTime from, DateTime to) =>
        history
            .EventsOf(tankIds, from, to, RecordKind.Spill)
            .Select(entry => new SpillView(
                entry.TankId,
                entry.Record.Utc.AddSeconds(
                    -Math.Clamp(entry.Record.DurationS ?? 0, 0, entry.Record.Utc.Ticks / TimeSpan.TicksPerSecond)
                ),
                entry.Record.Utc,
                Brief(entry.Record.OverflowM3),
                entry.Record.State
            ));

    public StormOverflow[] StormOverflows(WatchedOutfall[] outfalls, DateTime now) =>
        [.. outfalls.Select(outfall => new OverflowStatus(history, outfall, now).Read())];

    /// <summary>What was done through the coordinator, and what a SCADA told an edge directly.</summary>
    public IEnumerable<AuditEntry> Audit(IReadOnlyList<string> tankIds, DateTime from, DateTime to) =>
        from entry in history.EventsOf([IHistory.Coordinator, .. tankIds], @from, to, RecordKind.Operator)
        let record = entry.Record
        let isOwn = entry.TankId == IHistory.Coordinator
        where isOwn || record.Subject.Contains(':', StringComparison.Ordinal)
        orderby record.Epoch, record.Number
        select new AuditEntry(
            record.Utc,
            record.Subject,
            record.State,
            isOwn ? record.Text : $"{entry.TankId}: {record.Text}"
        );

    /// <summary>Of each subject, the least satisfying decision in each of so many steps.</summary>
    public GoalsView Goals(DateTime from, DateTime to, int points) =>
        new([
            .. history
                .EventsOf([IHistory.Coordinator], from, to, RecordKind.Decision)
                .Select(entry => GoalLog.FromRecord(entry.Record))
                .GroupBy(made => (made.Subject, (int)((made.Utc - from) / (to - from) * points)))
                .Select(step => step.MinBy(made => made.Satisfaction))
                .OfType<Judgement>()
                .OrderBy(made => made.Utc),
        ]);
}
