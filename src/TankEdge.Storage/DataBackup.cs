using LiteDB;
using TankEdge.Core.Problems;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Storage;

/// <summary>What a backup has copied.</summary>
public sealed record BackupResult(string Folder, int Files, long Bytes);

/// <summary>Copies a journal or a history while its service writes to it.</summary>
public static class DataBackup
{
    /// <summary>The target appears only once it is whole and on the disk.</summary>
    /// <param name="problems">Gets a warning for each database that is damaged. It is copied as it is.</param>
    /// <exception cref="InputException">The folder holds neither, the target is in use, or the disk fails.</exception>
    public static BackupResult Make(string folder, string target, ProblemList problems)
    {
        if (!JournalReader.IsJournal(folder) && !HistoryReader.IsHistory(folder))
        {
            throw new InputException(
                new Place(folder),
                "There is no journal or history here.",
                "Name the folder with the journal-*.db or summary-*.db files, "
                    + "or the settings file of a service that has run."
            );
        }

        target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(target));
        string partial = $"{target}.partial-{Environment.ProcessId}";
        try
        {
            if (File.Exists(target) || (Directory.Exists(target) && Directory.EnumerateFileSystemEntries(target).Any()))
                throw new InputException(new Place(target), "There is something here already.", "Name a new folder.");
            Directory.CreateDirectory(partial);
            foreach (string path in FilesIn(folder))
                Copy(path, Path.Combine(partial, Path.GetFileName(path)), problems);
            if (Directory.Exists(target))
                Directory.Delete(target);
            Directory.Move(partial, target);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (Directory.Exists(partial))
                Directory.Delete(partial, recursive: true);
            throw new InputException(
                new Place(target),
                $"No backup was made. {error.Message}",
                "Check the rights and the free space, and try again."
            );
        }

        FileInfo[] files = new DirectoryInfo(target).GetFiles();
        return new BackupResult(target, files.Length, files.Sum(file => file.Length));
    }

    // The months' files come first, as they say what the days' files must hold. The list is made again after them.
    private static IEnumerable<string> FilesIn(string folder)
    {
        string[] months = Directory.GetFiles(folder, HistoryLayout.MonthFiles);
        foreach (string month in months)
            yield return month;
        foreach (string path in Directory.GetFiles(folder).Except(months).Order(StringComparer.Ordinal))
        {
            if (Path.GetFileName(path) != "lock" && !path.EndsWith("-log.db", StringComparison.Ordinal))
                yield return path;
        }
    }

    private static void Copy(string path, string target, ProblemList problems)
    {
        bool isDatabase = path.EndsWith(".db", StringComparison.Ordinal);
        (MemoryStream data, MemoryStream log) = isDatabase
            ? SyncedDatabase.Snapshot(path)
            : (SyncedDatabase.Copy(path), new());
        if (!File.Exists(path) || (isDatabase && data.Length == 0))
            return;
        Write(target, data);
        if (log.Length > 0)
            Write(SyncedDatabase.LogPathOf(target), log);

        // A file's age goes by its last write.
        File.SetLastWriteTimeUtc(target, File.GetLastWriteTimeUtc(path));
        if (isDatabase && SyncedDatabase.DamageOf(data, log, Check) is { } why)
            problems.Warn(new Place(path), $"This file is damaged, and is copied as it is. {why}", "");
    }

    private static void Check(string collection, BsonDocument document)
    {
        if (collection == HistoryLayout.Samples)
            HistoryLayout.SamplesIn(document);
    }

    private static void Write(string path, MemoryStream bytes)
    {
        using FileStream file = new(path, FileMode.CreateNew);
        bytes.WriteTo(file);
        file.Flush(flushToDisk: true);
    }
}
