using Microsoft.Extensions.Logging;
using TankEdge.Core.Records;

namespace TankEdge.Storage.Journal;

/// <summary>
/// A journal's files: writes to the newest, starts the next, deletes the oldest, and sets damaged ones aside. Used by
/// one thread. A member that throws has closed the file, and can be called again.
/// </summary>
internal sealed partial class SegmentChain(JournalSettings settings, ILogger log) : IDisposable
{
    // No file holds this many records, so numbering can go on safely after one that cannot be read.
    private const long RecordsPerSegmentMax = 1_000_000;

    // Even a quiet site fills a file sooner.
    private static readonly TimeSpan FileStepMax = TimeSpan.FromDays(45);

    private FileStream? folderLock;
    private List<long> firstNumbers = [];
    private Segment? newest;
    private long lastTraceId;
    private bool hasBeenOpen;

    public JournalHead Head { get; private set; } = new(0, 0, null);

    /// <summary>Records that the quota evicted before the coordinator had them.</summary>
    public long RecordsEvicted { get; private set; }

    public long FilesSetAside { get; private set; }

    /// <exception cref="Core.Problems.InputException">Another process has the folder.</exception>
    public Segment Open()
    {
        if (newest is not null)
            return newest;
        folderLock ??= FolderLock.Take(settings.Folder);
        firstNumbers = Segment.ListIn(settings.Folder);
        long next = Head.LastNumber + 1;
        foreach (long first in Enumerable.Reverse(firstNumbers).ToArray())
        {
            (bool isSound, JournalHead? saved) = ReadOld(first, segment => segment.ReadHead());
            next = Math.Max(next, isSound ? (saved?.LastNumber + 1 ?? first) : first + RecordsPerSegmentMax);
            if (saved is not null)
            {
                Head = saved with { ConfirmedNumber = Math.Max(saved.ConfirmedNumber, Head.ConfirmedNumber) };
                break;
            }
        }

        // An eviction leaves a gap until the coordinator confirms what follows it, so a crash cannot hide it from the
        // alarm.
        if (!hasBeenOpen && settings.IsForwarded && firstNumbers.Count > 0)
            RecordsEvicted += Math.Max(firstNumbers[0] - 1 - Head.ConfirmedNumber, 0);
        hasBeenOpen = true;
        bool continues = firstNumbers.Count > 0 && next - firstNumbers[^1] < RecordsPerSegmentMax;
        Head = Head with { LastNumber = next - 1 };
        return Begin(continues ? firstNumbers[^1] : next);
    }

    /// <param name="records">Numbered, in order.</param>
    public void Write(IReadOnlyList<JournalRecord> records, IReadOnlyList<TraceBlock> traces, byte[]? state)
    {
        Open();
        JournalHead head = new(
            Math.Max(Head.LastNumber, records.Count > 0 ? records[^1].Number : 0),
            Head.ConfirmedNumber,
            state ?? Head.State
        );
        OnNewest(segment =>
            segment.Write(records, traces.Select((block, index) => (lastTraceId + 1 + index, block)), head)
        );
        Head = head;
        lastTraceId = lastTraceId + traces.Count;
    }

    /// <summary>Starts a new file if the newest is full, and then keeps to the quota.</summary>
    public void Tidy()
    {
        if (Open().Bytes < settings.SegmentBytes || Head.LastNumber < firstNumbers[^1])
            return;
        Close();
        Begin(Head.LastNumber + 1);
        Write([], [], null);
        Evict();
    }

    /// <summary>
    /// For a disk that is full before the quota is: deletes the oldest file, if no coordinator waits for it.
    /// </summary>
    public void MakeRoom()
    {
        if (firstNumbers.Count < 2 || (settings.IsForwarded && Head.ConfirmedNumber < firstNumbers[1] - 1))
            return;
        SyncedDatabase.Delete(PathOf(firstNumbers[0]));
        firstNumbers.RemoveAt(0);
    }

    /// <summary>Takes effect on disk with the next write. Until then a restart only sends some records twice.</summary>
    public void Confirm(long number) => Head = Head with { ConfirmedNumber = Math.Max(Head.ConfirmedNumber, number) };

    public RecordBatch? ReadUnconfirmed()
    {
        if (!settings.IsForwarded || Head.ConfirmedNumber >= Head.LastNumber)
            return null;
        Open();
        foreach (
            long first in firstNumbers[
                Math.Max(firstNumbers.FindLastIndex(first => first <= Head.ConfirmedNumber + 1), 0)..
            ]
        )
        {
            List<JournalRecord> records = Read(first, segment =>
                segment.ReadAfter(Head.ConfirmedNumber, RecordBatch.RecordsMax)
            );
            if (records.Count > 0)
                return new RecordBatch([.. records.TakeWhile(record => record.Epoch == records[0].Epoch)]);
        }

        return null;
    }

    /// <summary>Nothing unless this journal has the record that is named.</summary>
    public Refill ReadRefill(Watermark before)
    {
        Open();
        List<JournalRecord> Below(long number, int countMax) =>
            firstNumbers.FindLast(first => first < number) is > 0 and var holding
                ? Read(holding, segment => segment.ReadBefore(number, countMax))
                : [];
        List<JournalRecord> records =
            Below(before.Number + 1, 1) is [var named] && new Watermark(named.Epoch, named.Number) == before
                ? Below(before.Number, RecordBatch.RecordsMax)
                : [];
        return new Refill(before, [.. records.SkipWhile(record => record.Epoch != records[^1].Epoch)]);
    }

    public void Dispose()
    {
        Close();
        folderLock?.Dispose();
    }

    private void Close()
    {
        newest?.Dispose();
        newest = null;
    }

    private List<JournalRecord> Read(long first, Func<Segment, List<JournalRecord>> read)
    {
        if (first != firstNumbers[^1])
            return ReadOld(first, read).Result ?? [];
        List<JournalRecord> records = [];
        OnNewest(segment => records = read(segment));
        return records;
    }

    private string PathOf(long first) => Segment.PathOf(settings.Folder, first);

    private Segment Begin(long first)
    {
        if (!firstNumbers.Contains(first))
            firstNumbers.Add(first);
        Segment begun = newest = new Segment(SyncedDatabase.Open(PathOf(first), Segment.FormatVersion));
        OnNewest(segment => lastTraceId = segment.LastTraceId());
        return begun;
    }

    private void OnNewest(Action<Segment> use)
    {
        try
        {
            use(Open());
        }
        catch (Exception error)
        {
            Close();
            if (SyncedDatabase.MeansDamage(error))
                SetAside(firstNumbers[^1], error);
            throw;
        }
    }

    private (bool IsSound, T? Result) ReadOld<T>(long first, Func<Segment, T?> read)
        where T : class
    {
        try
        {
            using Segment segment = new(SyncedDatabase.Open(PathOf(first), Segment.FormatVersion));
            return (true, read(segment));
        }
        catch (NotSupportedException)
        {
            // A newer release wrote it, and may want it again: it stays as it is.
            firstNumbers.Remove(first);
        }
        catch (Exception error) when (SyncedDatabase.MeansDamage(error))
        {
            SetAside(first, error);
        }

        return (false, null);
    }

    private void SetAside(long first, Exception error)
    {
        string path = PathOf(first);
        SyncedDatabase.SetAside(path);
        firstNumbers.Remove(first);
        FilesSetAside++;
        LogDamaged(log, path, error.Message);
    }

    private void Evict()
    {
        long bytes =
            settings.SegmentBytes + firstNumbers.SkipLast(1).Sum(first => SyncedDatabase.BytesOf(PathOf(first)));
        HashSet<string> expired = Expiry.Expired(
            firstNumbers.Select(PathOf),
            settings.Retention,
            FileStepMax,
            DateTime.UtcNow
        );
        while (firstNumbers.Count > 1)
        {
            string path = PathOf(firstNumbers[0]);
            long waiting = settings.IsForwarded
                ? Math.Max(firstNumbers[1] - Math.Max(firstNumbers[0], Head.ConfirmedNumber + 1), 0)
                : 0;
            bool isExpired = waiting == 0 && expired.Contains(path);
            if (bytes <= settings.QuotaBytes && !isExpired)
                break;
            bytes -= SyncedDatabase.BytesOf(path);
            SyncedDatabase.Delete(path);
            firstNumbers.RemoveAt(0);
            RecordsEvicted += waiting;
        }
    }

    [LoggerMessage(LogLevel.Error, "The journal file {Path} is damaged ({Why}). It is kept aside, ending in .damaged.")]
    private static partial void LogDamaged(ILogger log, string path, string why);
}
