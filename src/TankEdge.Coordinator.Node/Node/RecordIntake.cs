using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// Takes the tanks' records into the history at their true times, confirms them, and asks for those that it lacks.
/// </summary>
internal sealed class RecordIntake(ICoordinatorLink link, IHistory history, long epoch)
{
    // A refill leaves most of a slow link to live data, and a thousand tanks' refills leave the disk to the rest.
    private const double RefillPauseS = 2;
    private const int RefillsPerLookMax = 32;
    private const double AskAgainAfterS = 60;
    private const double LookEveryS = 1;
    private const double GapAlarmS = 86400;

    private readonly ClockWatch clocks = new();
    private readonly OwnRecords own = new(history, epoch);
    private readonly Dictionary<string, (RecordBatch Batch, TankReport? ReportBefore)> held = [];
    private readonly Dictionary<string, long> latestEpochs = [];
    private readonly Dictionary<string, (Watermark Before, double AtS)> asked = [];
    private Dictionary<(string TankId, Watermark Before), double> foundAtS = [];
    private readonly Dictionary<(string TankId, Watermark Before), long?> askedBoots = [];
    private double lookedAtS = double.NegativeInfinity;
    private string? gapAlarm;

    /// <summary>Each as a name, a colon and a sentence.</summary>
    public IEnumerable<string> Alarms =>
        (
            (string?[])
                [history.IsFailing ? CoordinatorAlarm.Text(AlarmKind.HistoryFailing) : null, clocks.Alarm, gapAlarm]
        ).OfType<string>();

    /// <summary>False on made-up time, which no tank shares.</summary>
    public bool ChecksClocks { get; set; } = true;

    /// <summary>Adds one of the coordinator's own records.</summary>
    public void Record(JournalRecord record) => own.Add(clocks.Dated(record));

    public void Run(IReadOnlyDictionary<string, TankContact> tanks, Func<TankContact, bool> isFresh, Moment now)
    {
        while (link.TakeBatch() is var (tankId, batch))
        {
            if (tanks.TryGetValue(tankId, out TankContact? tank))
                held[tankId] = (batch, held.TryGetValue(tankId, out var earlier) ? earlier.ReportBefore : tank.Report);
        }

        bool isDue = now.MonotonicS - lookedAtS >= LookEveryS;
        if (ChecksClocks && (isDue || held.Count > 0))
            clocks.Look(tanks.Values.Where(isFresh), now);
        StoreHeld(tanks);
        while (link.TakeRefill() is var (tankId, refill))
            history.Store(tankId, refill with { Records = Dated(refill.Records, tanks.GetValueOrDefault(tankId)) });
        while (history.TakeStored() is var (tankId, stored))
        {
            if (tankId == IHistory.Coordinator)
                own.Confirm(stored);
            else if (tanks.ContainsKey(tankId))
                link.Confirm(tankId, stored);
        }

        own.Repeat(now.MonotonicS);
        if (!isDue)
            return;
        lookedAtS = now.MonotonicS;
        HistoryGap[] gaps =
        [
            .. history.Gaps.Where(gap => gap.Cause != GapCause.NotRecorded && tanks.ContainsKey(gap.TankId)),
        ];
        NoteGaps(gaps, now);

        // What one box has lost, another with its id may still have.
        long? BootOf(HistoryGap gap) => tanks[gap.TankId].Report?.Boot;
        IEnumerable<HistoryGap> wanted = gaps.Where(gap =>
            isFresh(tanks[gap.TankId])
            && (gap.Cause == GapCause.Missing || askedBoots.GetValueOrDefault((gap.TankId, gap.Before)) != BootOf(gap))
        );
        foreach (HistoryGap gap in DueForRefill(wanted, now.MonotonicS))
        {
            asked[gap.TankId] = (gap.Before, now.MonotonicS);
            askedBoots[(gap.TankId, gap.Before)] = BootOf(gap);
            link.AskForRefill(gap.TankId, gap.Before);
        }
    }

    private IReadOnlyList<JournalRecord> Dated(IReadOnlyList<JournalRecord> records, TankContact? tank) =>
        clocks.Dated(records, ChecksClocks ? tank?.Boot : null);

    // The first batch of an epoch waits for a report, since the box may have started with another time.
    private void StoreHeld(IReadOnlyDictionary<string, TankContact> tanks)
    {
        foreach ((string tankId, (RecordBatch batch, TankReport? before)) in held)
        {
            TankContact? tank = tanks.GetValueOrDefault(tankId);
            bool isKnown = latestEpochs.TryGetValue(tankId, out long latest) && latest == batch.Last.Epoch;
            bool isHeard =
                tank?.Boot is { } boot
                && (boot.Latest.Boot == batch.Last.Epoch || !ReferenceEquals(boot.Latest, before))
                && clocks.CanDate(boot);
            if (ChecksClocks && tank is not null && !isKnown && !isHeard)
                continue;
            held.Remove(tankId);
            latestEpochs[tankId] = batch.Last.Epoch;
            history.Store(tankId, new RecordBatch(Dated(batch.Records, tank)));
        }
    }

    // A gap stays in every list, but its alarm ends after a day. One that was settled before this start raises none.
    private void NoteGaps(HistoryGap[] gaps, Moment now)
    {
        Dictionary<(string, Watermark), double> found = [];
        foreach (HistoryGap gap in gaps)
        {
            bool isNews = gap.Cause == GapCause.Missing;
            found[(gap.TankId, gap.Before)] = foundAtS.GetValueOrDefault(
                (gap.TankId, gap.Before),
                isNews ? now.MonotonicS : double.NegativeInfinity
            );
        }

        foundAtS = found;
        foreach ((string, Watermark) closed in askedBoots.Keys.Where(gap => !found.ContainsKey(gap)))
            askedBoots.Remove(closed);
        HistoryGap[] recent = [.. gaps.Where(gap => now.MonotonicS - foundAtS[(gap.TankId, gap.Before)] < GapAlarmS)];
        if (recent.Length > 0 && gapAlarm is null)
        {
            Record(
                new JournalRecord
                {
                    Kind = RecordKind.Operator,
                    Utc = now.Utc,
                    UptimeS = now.MonotonicS,
                    Subject = IHistory.Coordinator,
                    State = Names.Of(AlarmKind.HistoryGap),
                    Text = $"{recent[0].Text} If the history was put back or lost, this audit trail has the same gap.",
                }
            );
        }

        string[] ids = [.. recent.Select(gap => gap.TankId).Distinct().Order(StringComparer.Ordinal)];
        gapAlarm =
            ids.Length == 0
                ? null
                : CoordinatorAlarm.Text(
                    AlarmKind.HistoryGap,
                    $"The history lacks records of {CoordinatorAlarm.Listed(ids)}."
                );
    }

    // Each tank is asked for one batch at a time, from the newest backward.
    private HistoryGap[] DueForRefill(IEnumerable<HistoryGap> wanted, double nowS) =>
        [
            .. wanted
                .Reverse()
                .DistinctBy(gap => gap.TankId)
                .Where(gap =>
                    !asked.TryGetValue(gap.TankId, out var last)
                    || nowS - last.AtS >= (last.Before == gap.Before ? AskAgainAfterS : RefillPauseS)
                )
                .Take(RefillsPerLookMax),
        ];
}
