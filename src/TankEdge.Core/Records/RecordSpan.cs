using TankEdge.Core.Time;

namespace TankEdge.Core.Records;

/// <summary>What an edge has said about the record before a span. The numbers are stored in histories.</summary>
public enum Predecessor
{
    NotAsked = 0,
    Held = 1,
    Lost = 2,
}

/// <summary>Records of one journal epoch with consecutive numbers.</summary>
public sealed record RecordSpan(long Epoch, long First, long Last, DateTime FromUtc, DateTime ToUtc)
{
    public Predecessor Predecessor { get; init; }

    public static RecordSpan Of(JournalRecord record) =>
        new(record.Epoch, record.Number, record.Number, record.Utc, record.Utc);

    /// <summary>Joins those that touch or overlap.</summary>
    public static List<RecordSpan> Merged(IEnumerable<RecordSpan> spans)
    {
        List<RecordSpan> merged = [];
        foreach (RecordSpan span in spans.OrderBy(span => (span.Epoch, span.First, -(int)span.Predecessor)))
        {
            if (merged is [.., var last] && last.Epoch == span.Epoch && span.First - 1 <= last.Last)
                merged[^1] = last.With(span);
            else
                merged.Add(span);
        }

        return merged;
    }

    // The times are those of the first and the last record, since one in between may have had a wrong clock.
    private RecordSpan With(RecordSpan later) =>
        this with
        {
            Last = Math.Max(Last, later.Last),
            FromUtc = Moment.IsSet(FromUtc) ? FromUtc : later.FromUtc,
            ToUtc = later.Last > Last ? later.ToUtc : ToUtc,
        };
}
