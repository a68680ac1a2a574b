using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;

namespace TankEdge.Storage.Journal;

/// <summary>
/// The edge's journal in LiteDB. Callers only queue; one background thread does all the disk work. While the disk
/// fails, records wait in memory up to a limit, and each later write tries again.
/// </summary>
public sealed partial class DiskJournal : IJournal, IDisposable
{
    internal const int RecordsWaitingMax = 20_000;

    private const int TracesWaitingMax = 48;

    private readonly object gate = new();
    private readonly ILogger log;
    private readonly SegmentChain chain;
    private readonly Thread writer;

    private readonly Queue<JournalRecord> records = [];
    private readonly Queue<TraceBlock> traces = [];
    private readonly List<TaskCompletionSource> flushes = [];

    // What the writer has taken on. It keeps its numbers across failures, so a repeated write stores nothing twice.
    private (List<JournalRecord> Records, List<TraceBlock> Traces, byte[]? State)? inHand;
    private byte[]? state;
    private Watermark? refillWanted;
    private Refill? refill;
    private bool isWriteDue;
    private bool isClosing;
    private long confirmedNumber;
    private long recordsDropped;
    private volatile bool isFailing;
    private volatile RecordBatch? unconfirmed;

    /// <summary>A disk that fails does not stop this: it shows in <see cref="IsFailing"/>.</summary>
    /// <exception cref="InputException">Another process has the folder.</exception>
    public DiskJournal(JournalSettings settings, ILogger log)
    {
        this.log = log;
        chain = new SegmentChain(settings, log);
        try
        {
            chain.Open();
            unconfirmed = chain.ReadUnconfirmed();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            Fail(error);
        }

        SavedState = chain.Head.State;
        writer = new Thread(Work) { Name = "journal", IsBackground = true };
        writer.Start();
    }

    /// <summary>Raised on the writing thread after each attempt.</summary>
    public event Action? Changed;

    /// <summary>
    /// That of the records of this opening. An edge takes it as its boot, which ties them to its reports.
    /// </summary>
    public long Epoch { get; } = Random.Shared.NextInt64(1, 1L << 53);

    public bool IsFailing => isFailing;

    public long Losses => RecordsLost + chain.FilesSetAside;

    /// <summary>Records evicted by the quota, or dropped from memory while the disk failed.</summary>
    public long RecordsLost => Interlocked.Read(ref recordsDropped) + chain.RecordsEvicted;

    /// <summary>Every record up to this number is on the disk.</summary>
    public long StoredNumber => chain.Head.LastNumber;

    public long ConfirmedNumber => chain.Head.ConfirmedNumber;

    public byte[]? SavedState { get; }

    public RecordBatch? Unconfirmed => unconfirmed;

    public void Append(JournalRecord record) => Queue(record.Kind != RecordKind.Sample, () =>
        {
            if (records.Count == RecordsWaitingMax && records.TryDequeue(out _))
                Interlocked.Increment(ref recordsDropped);
            records.Enqueue(record);
        });

    public void Append(TraceBlock block) => Queue(atOnce: true, () =>
        {
            if (traces.Count == TracesWaitingMax)
                traces.Dequeue();
            traces.Enqueue(block);
        });

    public void SaveState(byte[] state) => Queue(atOnce: true, () => this.state = state);

    public void Confirm(Watermark stored) => Queue(atOnce: false, () =>
        {
            if (unconfirmed?.Last == stored)
            {
                confirmedNumber = stored.Number;
                unconfirmed = null;
            }
        });

    public void FetchRefill(Watermark before) => Queue(atOnce: false, () => refillWanted = before);

    public Refill? TakeRefill() => Interlocked.Exchange(ref refill, null);

    /// <summary>Completes once all that was queued before has been stored, or has failed to be.</summary>
    public Task FlushAsync()
    {
        TaskCompletionSource flushed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Queue(atOnce: true, () => flushes.Add(flushed));
        return flushed.Task;
    }

    public void Dispose()
    {
        Queue(atOnce: true, () => isClosing = true);

        // A disk that hangs must not keep the process from ending.
        if (writer.Join(TimeSpan.FromSeconds(30)))
            chain.Dispose();
    }

    private void Queue(bool atOnce, Action change)
    {
        lock (gate)
        {
            change();
            isWriteDue |= atOnce;
            Monitor.Pulse(gate);
        }
    }

    private void Work()
    {
        for (bool isLast = false; !isLast; )
        {
            bool writes;
            Watermark? wanted;
            TaskCompletionSource[] waiting;
            lock (gate)
            {
                while (!isWriteDue && refillWanted is null && confirmedNumber <= chain.Head.ConfirmedNumber)
                    Monitor.Wait(gate);
                chain.Confirm(confirmedNumber);
                writes = isWriteDue;
                isWriteDue = false;
                isLast = isClosing;
                wanted = refillWanted;
                refillWanted = null;
                waiting = [.. flushes];
                flushes.Clear();
            }

            try
            {
                if (writes)
                    WriteMakingRoom();
                unconfirmed ??= ReadUnconfirmed();
                if (wanted is { } before)
                    Volatile.Write(ref refill, chain.ReadRefill(before));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                Fail(error);
            }

            Array.ForEach(waiting, flushed => flushed.SetResult());
            Changed?.Invoke();
        }
    }

    // A confirmation may have come in during the write, and its records must not be offered again.
    private RecordBatch? ReadUnconfirmed()
    {
        lock (gate)
            chain.Confirm(confirmedNumber);
        return chain.ReadUnconfirmed();
    }

    private void WriteMakingRoom()
    {
        try
        {
            WriteAll();
        }
        catch (Exception error) when (SyncedDatabase.MeansDiskFull(error))
        {
            chain.MakeRoom();
            throw;
        }
    }

    private void WriteAll()
    {
        chain.Open();
        if (inHand is var (heldRecords, heldTraces, heldState))
            chain.Write(heldRecords, heldTraces, heldState);
        lock (gate)
        {
            long next = chain.Head.LastNumber + 1;
            inHand = (
                [.. records.Select((record, index) => record with { Number = next + index, Epoch = Epoch })],
                [.. traces],
                state
            );
            records.Clear();
            traces.Clear();
            state = null;
        }

        chain.Write(inHand.Value.Records, inHand.Value.Traces, inHand.Value.State);
        inHand = null;

        // Records evicted while closing would raise no alarm, so that waits for the next start.
        if (!Volatile.Read(ref isClosing))
            chain.Tidy();
        if (isFailing)
            LogRecovered(log);
        isFailing = false;
    }

    private void Fail(Exception error)
    {
        string why = error.GetBaseException().Message;
        if (!isFailing)
            LogFailing(log, why);
        isFailing = true;
    }

    [LoggerMessage(
        LogLevel.Error,
        "The journal cannot be written: {Why}. Control goes on, and records wait in memory."
    )]
    private static partial void LogFailing(ILogger log, string why);

    [LoggerMessage(LogLevel.Information, "The journal is being written again.")]
    private static partial void LogRecovered(ILogger log);
}
