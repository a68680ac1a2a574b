namespace TankEdge.Core.Records;

public enum GapCause
{
    /// <summary>The edge stored the records, and may still have them.</summary>
    Missing,

    /// <summary>The edge stored the records, and no longer has them.</summary>
    Lost,

    /// <summary>The edge was off, or was replaced before it had sent them.</summary>
    NotRecorded,
}

/// <summary>A time for which a tank's records are not there.</summary>
/// <param name="From">Null if nothing earlier is there either.</param>
/// <param name="Before">The first record after the gap.</param>
public sealed record HistoryGap(string TankId, DateTime? From, DateTime To, GapCause Cause, Watermark Before)
{
    /// <summary>In a sentence.</summary>
    public string Text =>
        FormattableString.Invariant(
            $"{TankId} has no records {(From is { } from ? $"from {from:u} to" : "before")} {To:u}: "
        )
        + Cause switch
        {
            GapCause.Missing => "they are missing here, and its edge may still have them.",
            GapCause.Lost => "they are lost.",
            _ => "its edge was off, or was replaced.",
        };

    public bool Overlaps(DateTime from, DateTime to) => To >= from && !(From >= to);
}
