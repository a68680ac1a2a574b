using TankEdge.Core.Records;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// A journal without a disk. As in the real one, samples wait for the next write, and nothing goes until it is
/// confirmed.
/// </summary>
internal sealed class MemoryJournal : IJournal
{
    private readonly List<JournalRecord> waiting = [];
    private readonly List<JournalRecord> unconfirmed = [];

    public long StoredCount { get; private set; }

    /// <summary>Once set, nothing more is stored, so that what has been can drain.</summary>
    public bool IsClosed { get; set; }

    public bool IsFailing => false;

    public long Losses => 0;

    public byte[]? SavedState => null;

    public RecordBatch? Unconfirmed
    {
        get => field ??= unconfirmed.Count == 0 ? null : new RecordBatch([.. unconfirmed.Take(RecordBatch.RecordsMax)]);
        private set;
    }

    public void Append(JournalRecord record)
    {
        waiting.Add(record);
        if (record.Kind != RecordKind.Sample)
            Write();
    }

    public void Append(TraceBlock block) => Write();

    public void SaveState(byte[] state) => Write();

    public void Confirm(Watermark stored)
    {
        if (unconfirmed.RemoveAll(record => record.Number <= stored.Number) > 0)
            Unconfirmed = null;
    }

    private void Write()
    {
        foreach (JournalRecord record in IsClosed ? [] : waiting)
            unconfirmed.Add(record with { Epoch = 1, Number = ++StoredCount });
        waiting.Clear();
    }
}
