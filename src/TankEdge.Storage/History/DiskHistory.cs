using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;

namespace TankEdge.Storage.History;

/// <summary>
/// The coordinator's history in LiteDB. One background thread writes all the batches that are waiting together. A batch
/// that cannot be queued or written is simply not confirmed, and its edge sends it again.
/// </summary>
public sealed partial class DiskHistory : IHistory, IDisposable
{
    private const int WaitingMax = 8192;
    private const int RecordsPerCommitMax = 20_000;

    private readonly HistorySettings settings;
    private readonly ILogger log;
    private readonly HistoryFiles files;
    private readonly BlockingCollection<Delivery> waiting = new(WaitingMax);
    private readonly ConcurrentQueue<(string, Watermark)> stored = [];
    private readonly Lock turn = new();
    private readonly Thread writer;
    private FileStream? folderLock;
    private DateTime tidiedUtc;
    private Dictionary<string, RecordLedger> ledgers = [];
    private volatile IReadOnlyList<HistoryGap> gaps = [];
    private volatile bool isFailing;

    /// <summary>A disk that fails does not stop this: it shows in <see cref="IsFailing"/>.</summary>
    /// <exception cref="InputException">Another process has the folder.</exception>
    public DiskHistory(HistorySettings settings, ILogger log)
    {
        this.settings = settings;
        this.log = log;
        files = new HistoryFiles(settings, log);
        Epoch = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        try
        {
            folderLock = FolderLock.Take(settings.Folder);
            string path = Path.Combine(settings.Folder, "epoch");
            if (
                File.Exists(path)
                && long.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out long previous)
            )
            {
                Epoch = Math.Max(Epoch, previous + 1);
            }

            File.WriteAllText(path, Epoch.ToString(CultureInfo.InvariantCulture));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Fail(error);
        }

        // The first write looks for gaps.
        waiting.Add(new Delivery(IHistory.Coordinator, []));
        writer = new Thread(Work) { Name = "history", IsBackground = true };
        writer.Start();
    }

    /// <summary>Raised on the writing thread after each attempt.</summary>
    public event Action? Changed;

    /// <summary>Higher than at any earlier start in this folder, even if the clock has been set back.</summary>
    public long Epoch { get; }

    public bool IsFailing => isFailing;

    public IReadOnlyList<HistoryGap> Gaps => gaps;

    public void Store(string tankId, RecordBatch batch) =>
        waiting.TryAdd(new Delivery(tankId, batch.Records, batch.Last));

    public void Store(string tankId, Refill refill) =>
        waiting.TryAdd(new Delivery(tankId, refill.Records, Refill: refill));

    public (string TankId, Watermark Last)? TakeStored() =>
        stored.TryDequeue(out (string, Watermark) next) ? next : null;

    public void Dispose()
    {
        waiting.CompleteAdding();
        if (!writer.Join(TimeSpan.FromSeconds(30)))
            return;
        lock (turn)
            files.Dispose();
        folderLock?.Dispose();
        waiting.Dispose();
    }

    private void Work()
    {
        foreach (var first in waiting.GetConsumingEnumerable())
        {
            List<Delivery> batches = [first];
            for (
                int count = 0;
                count < RecordsPerCommitMax && waiting.TryTake(out var next);
                count += next.Records.Count
            )
            {
                batches.Add(next);
            }

            try
            {
                lock (turn)
                    WriteAroundDamage(batches);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                Fail(error);
            }

            Changed?.Invoke();
        }
    }

    // A damaged file is set aside by the write that meets it. That write's batches need not wait to be sent again.
    private void WriteAroundDamage(List<Delivery> batches)
    {
        try
        {
            Write(batches);
        }
        catch (Exception error) when (error is not OutOfMemoryException && files.NeedsAudit)
        {
            Write(batches);
        }
    }

    private void Write(List<Delivery> batches)
    {
        if (!Directory.Exists(settings.Folder))
        {
            folderLock?.Dispose();
            folderLock = null;
        }

        folderLock ??= FolderLock.Take(settings.Folder);
        DateTime nowUtc = DateTime.UtcNow;
        if (nowUtc.Date != tidiedUtc.Date)
            files.DeleteExpired(nowUtc);
        tidiedUtc = nowUtc;
        files.NoticeDeleted();
        AuditIfNeeded();

        // A record that comes again may have been given another time, so its id alone would not keep it out.
        List<(string TankId, JournalRecord Record)> records =
        [
            .. batches
                .SelectMany(batch => batch.Records.Select(record => (batch.TankId, Record: record)))
                .Where(entry => !LedgerOf(entry.TankId).Holds(entry.Record))
                .DistinctBy(entry => (entry.TankId, entry.Record.Epoch, entry.Record.Number)),
        ];
        List<(string TankId, RecordSpan Span)> spans =
        [
            .. records
                .Where(entry => entry.TankId != IHistory.Coordinator)
                .Select(entry => (entry.TankId, RecordSpan.Of(entry.Record))),
            .. from batch in batches
            let answer = batch.Refill is null ? null : LedgerOf(batch.TankId).AnswerIn(batch.Refill)
            where answer is not null
            select (batch.TankId, answer),
        ];
        HistoryWriter.Write(files, records, spans);
        foreach (var tank in spans.GroupBy(entry => entry.TankId, entry => entry.Span))
            LedgerOf(tank.Key).Add(tank);
        AuditIfNeeded();

        // What has been deleted for its age is no gap.
        gaps =
        [
            .. ledgers
                .Values.SelectMany(ledger => ledger.GapsAt(nowUtc))
                .Where(gap => gap.From is not null || nowUtc - gap.To < settings.KeepSummaries),
        ];
        foreach (Delivery batch in batches)
        {
            if (batch.Last is { } last)
                stored.Enqueue((batch.TankId, last));
        }

        isFailing = false;
    }

    private void AuditIfNeeded()
    {
        if (files.NeedsAudit)
            ledgers = HistoryAudit.Run(files);
        files.NeedsAudit = false;
    }

    private RecordLedger LedgerOf(string tankId) =>
        ledgers.GetValueOrDefault(tankId) ?? (ledgers[tankId] = new RecordLedger(tankId));

    private void Fail(Exception error)
    {
        string why = error.GetBaseException().Message;
        if (!isFailing)
            LogFailing(log, why);
        isFailing = true;
    }

    [LoggerMessage(
        LogLevel.Error,
        "The history cannot be written: {Why}. Control goes on, and the edges keep their records."
    )]
    private static partial void LogFailing(ILogger log, string why);

    /// <param name="Last">What to confirm once it is stored.</param>
    private sealed record Delivery(
        string TankId,
        IReadOnlyList<JournalRecord> Records,
        Watermark? Last = null,
        Refill? Refill = null
    );
}
