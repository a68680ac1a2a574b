using TankEdge.Core.Records;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// An edge's disk in memory, with the rules of the real journal: samples wait for the next write, records get their
/// numbers as they are stored, and a full disk evicts the oldest. What has been stored outlives a crash.
/// </summary>
internal sealed class ModelJournal(ActiveFaults faults) : IJournal
{
    private const int KeptWhenFull = 20;

    private readonly List<JournalRecord> waiting = [];
    private readonly List<TraceBlock> waitingTraces = [];
    private byte[]? waitingState;
    private byte[]? storedState;
    private bool isWriteDue;
    private bool wasFull;
    private long epoch;
    private int settled;
    private long confirmed;
    private RecordBatch? offered;
    private Refill? refill;

    /// <summary>Raised as the edge hands a record over, whatever becomes of it.</summary>
    public event Action<JournalRecord>? Appended;

    /// <summary>All that ever reached the disk. A record's number is its place here, from 1.</summary>
    public List<JournalRecord> Stored { get; } = [];

    public List<TraceBlock> Traces { get; } = [];

    /// <summary>The numbers of records that were evicted before they were confirmed.</summary>
    public HashSet<long> Evicted { get; } = [];

    public double StateStoredAtS { get; private set; }

    public bool IsFailing { get; private set; }

    public long Losses { get; private set; }

    public byte[]? SavedState { get; private set; }

    public RecordBatch? Unconfirmed =>
        offered ??=
            settled < Stored.Count
                ? new RecordBatch([
                    .. Stored
                        .Skip(settled)
                        .Take(RecordBatch.RecordsMax)
                        .TakeWhile(record => record.Epoch == Stored[settled].Epoch),
                ])
                : null;

    /// <summary>Forgets all that was only in memory, which includes how far the coordinator has confirmed.</summary>
    public void Open(long newEpoch, int confirmationsLost)
    {
        waiting.Clear();
        waitingTraces.Clear();
        epoch = newEpoch;
        SavedState = storedState;
        waitingState = null;
        offered = null;
        Losses = 0;
        IsFailing = false;
        Losses = Evicted.Count(number => number > confirmed);
        settled = Math.Max(settled - confirmationsLost, (int)Evicted.DefaultIfEmpty().Max());
    }

    public void Append(JournalRecord record)
    {
        waiting.Add(record);
        isWriteDue |= record.Kind != RecordKind.Sample;
        Appended?.Invoke(record);
    }

    public void Append(TraceBlock block)
    {
        waitingTraces.Add(block);
        isWriteDue = true;
    }

    public void SaveState(byte[] state)
    {
        waitingState = state;
        isWriteDue = true;
    }

    public void Confirm(Watermark stored)
    {
        if (offered?.Last == stored)
        {
            settled = (int)stored.Number;
            confirmed = stored.Number;
            offered = null;
        }
    }

    // An eviction takes the oldest files, with all that came before the records that it loses.
    public void FetchRefill(Watermark before)
    {
        int oldest = (int)Evicted.DefaultIfEmpty().Max();
        JournalRecord[] kept = [.. Stored.Take((int)before.Number - 1).Skip(oldest).TakeLast(RecordBatch.RecordsMax)];
        refill = new Refill(before, [.. kept.Where(record => record.Epoch == kept[^1].Epoch)]);
    }

    public Refill? TakeRefill()
    {
        Refill? latest = refill;
        refill = null;
        return latest;
    }

    /// <summary>The background work between two cycles.</summary>
    public void Sync(double nowS)
    {
        if (!isWriteDue)
            return;
        bool isFull = faults.Has(FaultKind.DiskFull);
        if (isFull && !wasFull)
            Evict();
        isWriteDue = false;
        wasFull = isFull;
        IsFailing = isFull || faults.Has(FaultKind.DiskFailing);
        if (IsFailing)
            return;
        foreach (JournalRecord record in waiting)
            Stored.Add(record with { Number = Stored.Count + 1, Epoch = epoch });
        Traces.AddRange(waitingTraces);
        storedState = waitingState ?? storedState;
        StateStoredAtS = waitingState is null ? StateStoredAtS : nowS;
        waitingState = null;
        waiting.Clear();
        waitingTraces.Clear();
    }

    private void Evict()
    {
        for (; settled < Stored.Count - KeptWhenFull; offered = null)
            Losses += Evicted.Add(++settled) ? 1 : 0;
    }
}
