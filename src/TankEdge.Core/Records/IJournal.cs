namespace TankEdge.Core.Records;

/// <summary>Stored records on their way to the coordinator: in order, and all of one journal epoch.</summary>
public sealed record RecordBatch(IReadOnlyList<JournalRecord> Records)
{
    public const int RecordsMax = 200;

    /// <summary>What the coordinator answers once it has stored them.</summary>
    public Watermark Last => new(Records[^1].Epoch, Records[^1].Number);
}

/// <summary>The answer to a coordinator that lacks what came before one record.</summary>
/// <param name="Records">The last ones before it, as in a batch. None if the journal no longer has them.</param>
public sealed record Refill(Watermark Before, IReadOnlyList<JournalRecord> Records);

/// <summary>The records of an epoch up to and including a number.</summary>
public readonly record struct Watermark(long Epoch, long Number);

/// <summary>A few minutes of a controller's inputs and outputs, packed by the edge for a replay.</summary>
public sealed record TraceBlock(DateTime StartUtc, DateTime EndUtc, byte[] Bytes);

/// <summary>Where an edge keeps its history. No member blocks or throws: storing happens in the background.</summary>
public interface IJournal
{
    /// <summary>True while nothing can be stored.</summary>
    bool IsFailing { get; }

    /// <summary>Rises when records are lost before the coordinator has them, or a damaged file is set aside.</summary>
    long Losses { get; }

    /// <summary>What <see cref="SaveState"/> last stored before this start, if anything.</summary>
    byte[]? SavedState { get; }

    /// <summary>The oldest stored records that the coordinator has not confirmed, if any.</summary>
    RecordBatch? Unconfirmed { get; }

    /// <summary>Stores an event at once, and keeps a sample for the next write.</summary>
    void Append(JournalRecord record);

    /// <summary>Stores the block at once, with the samples that are waiting.</summary>
    void Append(TraceBlock block);

    /// <summary>Stores at once what must survive a restart.</summary>
    void SaveState(byte[] state);

    void Confirm(Watermark stored);

    /// <summary>Reads a refill in the background, whether or not its records were confirmed.</summary>
    void FetchRefill(Watermark before) { }

    /// <summary>The latest refill that has been read, once.</summary>
    Refill? TakeRefill() => null;
}
