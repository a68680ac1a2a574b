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
    private readonly BlockingCollection<(string TankId, RecordBatch Batch)> waiting = new(WaitingMax);
    private readonly ConcurrentQueue<(string, Watermark)> stored = [];
    private readonly Lock turn = new();
    private readonly Thread writer;
    private FileStream? folderLock;
    private DateTime tidiedUtc;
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

        writer = new Thread(Work) { Name = "history", IsBackground = true };
        writer.Start();
    }

    /// <summary>Raised on the writing thread after each attempt.</summary>
    public event Action? Changed;

    /// <summary>Higher than at any earlier start in this folder, even if the clock has been set back.</summary>
    public long Epoch { get; }

    public bool IsFailing => isFailing;

    public void Store(string tankId, RecordBatch batch) => waiting.TryAdd((tankId, batch));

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
            List<(string TankId, RecordBatch Batch)> batches = [first];
            for (
                int count = 0;
                count < RecordsPerCommitMax && waiting.TryTake(out var next);
                count += next.Batch.Records.Count
            )
            {
                batches.Add(next);
            }

            try
            {
                lock (turn)
                    Write(batches);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                Fail(error);
            }

            Changed?.Invoke();
        }
    }

    private void Write(List<(string TankId, RecordBatch Batch)> batches)
    {
        folderLock ??= FolderLock.Take(settings.Folder);
        if (DateTime.UtcNow.Date != tidiedUtc.Date)
            files.DeleteExpired();
        tidiedUtc = DateTime.UtcNow;
        files.Write([.. batches.SelectMany(entry => entry.Batch.Records.Select(record => (entry.TankId, record)))]);
        batches.ForEach(entry => stored.Enqueue((entry.TankId, entry.Batch.Last)));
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
        "The history cannot be written: {Why}. Control goes on, and the edges keep their records."
    )]
    private static partial void LogFailing(ILogger log, string why);
}
