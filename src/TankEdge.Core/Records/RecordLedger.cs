using TankEdge.Core.Time;

namespace TankEdge.Core.Records;

/// <summary>
/// Which of one tank's records a history holds. A journal numbers its records from 1 without a break, also across
/// restarts, so a span that follows on no other has a gap before it.
/// </summary>
public sealed class RecordLedger(string tankId)
{
    private static readonly TimeSpan PauseMax = TimeSpan.FromMinutes(15);

    private readonly Dictionary<long, List<RecordSpan>> byEpoch = [];
    private List<HistoryGap>? gaps;

    /// <summary>In order of time.</summary>
    public IReadOnlyList<HistoryGap> Gaps => gaps ??= [.. FindGaps()];

    /// <summary>Without the pause before records whose clock was ahead, which has not come yet.</summary>
    public IEnumerable<HistoryGap> GapsAt(DateTime nowUtc) =>
        Gaps.Where(gap => gap.Cause != GapCause.NotRecorded || gap.To <= nowUtc);

    public bool Holds(JournalRecord record) =>
        byEpoch.TryGetValue(record.Epoch, out List<RecordSpan>? spans)
        && spans.Exists(span => span.First <= record.Number && record.Number <= span.Last);

    public void Add(IEnumerable<RecordSpan> spans)
    {
        foreach (IGrouping<long, RecordSpan> added in spans.GroupBy(span => span.Epoch))
        {
            List<RecordSpan> before = byEpoch.GetValueOrDefault(added.Key) ?? [];
            List<RecordSpan> after = byEpoch[added.Key] = RecordSpan.Merged(before.Concat(added));

            // Nearly always a span has only grown at its end, which changes no settled gap.
            if (
                !after.Select(StartOf).SequenceEqual(before.Select(StartOf))
                || gaps?.Exists(gap => gap.Cause != GapCause.NotRecorded) == true
            )
            {
                gaps = null;
            }
        }
    }

    /// <summary>
    /// A span to add once a refill is stored, which notes the edge's answer. Null if nothing was asked.
    /// </summary>
    public RecordSpan? AnswerIn(Refill refill) =>
        byEpoch.GetValueOrDefault(refill.Before.Epoch)?.Find(span => span.First == refill.Before.Number) is { } asked
            ? asked with
            {
                Last = asked.First,
                ToUtc = asked.FromUtc,
                Predecessor =
                    refill.Records is [.., var last] && last.Number == asked.First - 1
                        ? Predecessor.Held
                        : Predecessor.Lost,
            }
            : null;

    private static (long, DateTime, Predecessor) StartOf(RecordSpan span) =>
        (span.First, span.FromUtc, span.Predecessor);

    private IEnumerable<HistoryGap> FindGaps()
    {
        RecordSpan[] spans = [.. byEpoch.Values.SelectMany(spans => spans).OrderBy(span => (span.FromUtc, span.First))];
        HashSet<long> ends = [0, .. spans.Select(span => span.Last)];

        // A restored image goes on from the middle of a span.
        bool Follows(RecordSpan span) =>
            ends.Contains(span.First - 1)
            || (
                span.Predecessor == Predecessor.Held
                && spans.Any(other => other.First < span.First && span.First <= other.Last)
            );
        DateTime? reached = null;
        foreach (RecordSpan span in spans)
        {
            GapCause? cause =
                !Follows(span) ? (span.Predecessor == Predecessor.Lost ? GapCause.Lost : GapCause.Missing)
                : span.FromUtc - reached > PauseMax ? GapCause.NotRecorded
                : null;
            if (cause is { } known)
            {
                DateTime? from =
                    reached > span.FromUtc
                        ? spans
                            .Where(other => other.ToUtc <= span.FromUtc && Moment.IsSet(other.ToUtc) && other != span)
                            .Max(other => (DateTime?)other.ToUtc)
                            ?? span.FromUtc
                        : reached;
                yield return new HistoryGap(tankId, from, span.FromUtc, known, new Watermark(span.Epoch, span.First));
            }

            reached = Moment.IsSet(span.ToUtc) && !(reached > span.ToUtc) ? span.ToUtc : reached;
        }
    }
}
