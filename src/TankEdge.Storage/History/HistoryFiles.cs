using LiteDB;
using Microsoft.Extensions.Logging;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

/// <summary>
/// Opens, sets aside and deletes the files of <see cref="HistoryLayout"/>. Used by one thread at a time.
/// </summary>
internal sealed partial class HistoryFiles(HistorySettings settings, ILogger log) : IDisposable
{
    private const int OpenMax = 4;

    // The most recently used is last.
    private readonly OrderedDictionary<string, SyncedDatabase> open = [];
    private HashSet<string> present = [];

    /// <summary>
    /// True once something has been lost or deleted, until <see cref="HistoryAudit"/> has looked again.
    /// </summary>
    public bool NeedsAudit { get; set; } = true;

    /// <summary>In order of time.</summary>
    public string[] Named(string pattern) =>
        [
            .. new DirectoryInfo(settings.Folder)
                .GetFiles(pattern)
                .Select(file => file.Name)
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Nothing if there is no such file. One that is not being written is opened for this alone.</summary>
    public List<T> Read<T>(string name, Func<LiteDatabase, IEnumerable<T>> read)
    {
        try
        {
            if (open.TryGetValue(name, out SyncedDatabase? known))
                return [.. read(known.Database)];
            if (!File.Exists(PathOf(name)))
                return [];
            using var file = SyncedDatabase.Open(PathOf(name), FormatVersion);
            return [.. read(file.Database)];
        }
        catch (Exception error)
        {
            Fail(name, error);
            throw;
        }
    }

    /// <summary>
    /// Nothing, too, if the file was damaged and has been set aside. Null if it is there and cannot be read now, which
    /// must not keep other files from being written.
    /// </summary>
    public List<T>? TryRead<T>(string name, Func<LiteDatabase, IEnumerable<T>> read)
    {
        try
        {
            return Read(name, read);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            if (!File.Exists(PathOf(name)))
                return [];
            LogUnreadable(log, name, error.Message);
            return null;
        }
    }

    public void Commit(string name, Action<LiteDatabase> changes)
    {
        try
        {
            SyncedDatabase file = open.Remove(name, out SyncedDatabase? known)
                ? known
                : SyncedDatabase.Open(PathOf(name), FormatVersion);
            open[name] = file;
            file.Commit(() => changes(file.Database));
        }
        catch (Exception error)
        {
            Fail(name, error);
            throw;
        }

        for (; open.Count > OpenMax; open.RemoveAt(0))
            open.GetAt(0).Value.Dispose();
    }

    /// <summary>Within a commit to its month's file, notes that a day's file has lost records.</summary>
    public void Forget(LiteDatabase month, string dayFile)
    {
        LedgerDocuments.Forget(month, dayFile);
        LogIncomplete(log, dayFile);
        NeedsAudit = true;
    }

    /// <summary>
    /// Finds out if a file has gone since the last call. What is written to an open one would be lost.
    /// </summary>
    public void NoticeDeleted()
    {
        HashSet<string> before = [.. present, .. open.Keys];
        present = [.. Named(DayFiles), .. Named(MonthFiles)];
        if (before.IsSubsetOf(present))
            return;
        Dispose();
        NeedsAudit = true;
    }

    /// <summary>
    /// A file must be old both by its last write and by its name, since either clock may have been wrong.
    /// </summary>
    public void DeleteExpired(DateTime nowUtc)
    {
        Dispose();
        IEnumerable<string> Expired(string pattern, Func<DateTime, string> nameOf, TimeSpan keep, double stepMaxDays) =>
            Expiry
                .Expired(Named(pattern).Select(PathOf), keep, TimeSpan.FromDays(stepMaxDays), nowUtc)
                .Where(path => string.CompareOrdinal(Path.GetFileName(path), nameOf(nowUtc - keep)) < 0);
        foreach (string path in Expired(DayFiles, DayFile, settings.KeepSamples, stepMaxDays: 2))
        {
            string day = Path.GetFileName(path);
            string month = PathOf(MonthFileOf(day));
            if (TryRead<long>(MonthFileOf(day), database => [LedgerDocuments.CommitsOf(database, day)]) is [> 0])
            {
                DateTime written = File.GetLastWriteTimeUtc(month);
                Commit(MonthFileOf(day), database => LedgerDocuments.ReleaseDay(database, day));
                Dispose();
                File.SetLastWriteTimeUtc(month, written);
            }

            Delete(path);
        }

        foreach (string path in Expired(MonthFiles, MonthFile, settings.KeepSummaries, stepMaxDays: 35))
            Delete(path);
        NeedsAudit = true;
    }

    public void Dispose()
    {
        foreach (SyncedDatabase file in open.Values)
            file.Dispose();
        open.Clear();
    }

    [LoggerMessage(LogLevel.Error, "The history file {Path} is damaged ({Why}). It is kept aside, ending in .damaged.")]
    private static partial void LogDamaged(ILogger log, string path, string why);

    [LoggerMessage(
        LogLevel.Warning,
        "The history file {Name} is gone or has lost records. The edges are asked for them."
    )]
    private static partial void LogIncomplete(ILogger log, string name);

    [LoggerMessage(LogLevel.Information, "The history file {Path} has reached its age, and is deleted.")]
    private static partial void LogExpired(ILogger log, string path);

    [LoggerMessage(LogLevel.Warning, "The history file {Name} cannot be read: {Why}")]
    public static partial void LogUnreadable(ILogger log, string name, string why);

    private string PathOf(string name) => Path.Combine(settings.Folder, name);

    private void Delete(string path)
    {
        SyncedDatabase.Delete(path);
        LogExpired(log, path);
    }

    private void Fail(string name, Exception error)
    {
        Dispose();
        if (error is NotSupportedException || !SyncedDatabase.MeansDamage(error))
            return;
        SyncedDatabase.SetAside(PathOf(name));
        LogDamaged(log, PathOf(name), error.Message);
        NeedsAudit = true;
    }
}
