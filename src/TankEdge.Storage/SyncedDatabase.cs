using LiteDB;
using LiteDB.Engine;
using TankEdge.Core.Problems;

namespace TankEdge.Storage;

/// <summary>
/// A LiteDB file whose commits are on the disk when they return. LiteDB itself never syncs a commit, and leaks its
/// handles after a full disk, so the streams are our own. Use it from one thread.
/// </summary>
internal sealed class SyncedDatabase : IDisposable
{
    // LiteDB's page cache is emptied at each checkpoint, and would grow by 4 MB beyond 162 pages.
    private const int CheckpointPages = 64;
    private const int SnapshotTriesMax = 20;
    private const int NoSpaceOnUnix = 28;
    private const int DiskFullOnWindows = unchecked((int)0x80070070);

    private readonly Stream data;
    private readonly Stream log;

    private SyncedDatabase(Stream data, Stream log, int formatVersion)
    {
        this.data = data;
        this.log = log;
        try
        {
            // LiteDB takes a file with a blank header for a new one, and would write over it.
            if (data.Length > 0 && !StartsLikeLiteDb(data))
                throw new InvalidDataException("It does not start like a LiteDB file.");

            // Ordinal, because a file made under a culture's collation does not open on a box without ICU.
            EngineSettings settings = new()
            {
                DataStream = data,
                LogStream = log,
                Collation = new Collation("/Ordinal"),
            };
            Database = new LiteDatabase(new LiteEngine(settings));
            if (Database.UserVersion == 0)
            {
                Database.UtcDate = true;
                Database.CheckpointSize = CheckpointPages;
                Database.UserVersion = formatVersion;
            }

            if (Database.UserVersion > formatVersion)
                throw new NotSupportedException($"It has format {Database.UserVersion}, from a newer TankEdge.");
        }
        catch
        {
            data.Dispose();
            log.Dispose();
            throw;
        }
    }

    public LiteDatabase Database { get; }

    public long Bytes => data.Length + log.Length;

    public static string LogPathOf(string path) => $"{path[..^".db".Length]}-log.db";

    public static long BytesOf(string path) =>
        ((string[])[path, LogPathOf(path)]).Where(File.Exists).Sum(file => new FileInfo(file).Length);

    /// <exception cref="NotSupportedException">A newer release wrote the file.</exception>
    public static SyncedDatabase Open(string path, int formatVersion)
    {
        FileStream data = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        try
        {
            return new SyncedDatabase(data, new LogStream(LogPathOf(path), data), formatVersion);
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Reads a copy in memory, which is safe while another process writes. A bad file gives a warning and nothing.
    /// </summary>
    public static List<T> ReadCopy<T>(
        string path,
        int formatVersion,
        ProblemList problems,
        Func<SyncedDatabase, List<T>> read
    )
    {
        try
        {
            (MemoryStream data, MemoryStream log) = Snapshot(path);
            using SyncedDatabase copy = new(data, log, formatVersion);
            return read(copy);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            problems.Warn(new Place(path), $"This file cannot be read, and is left out. {error.Message}", "");
            return [];
        }
    }

    /// <summary>A file and its log as they were at one moment, while another process may write.</summary>
    /// <exception cref="IOException">The file never stood still.</exception>
    public static (MemoryStream Data, MemoryStream Log) Snapshot(string path)
    {
        for (int attempt = 0; attempt < SnapshotTriesMax; attempt++)
        {
            // Only a checkpoint changes the data file or shortens the log, so the pair fits if the data stood still.
            MemoryStream data = Copy(path);
            MemoryStream log = Copy(LogPathOf(path));
            if (data.GetBuffer().AsSpan().SequenceEqual(Copy(path).GetBuffer()))
                return (data, log);
        }

        throw new IOException($"{Path.GetFileName(path)} changes faster than it can be read.");
    }

    /// <summary>Reads every document of a snapshot, and uses it up. Null if it is sound.</summary>
    /// <param name="check">Gets each with its collection, and throws if it is damaged.</param>
    public static string? DamageOf(MemoryStream data, MemoryStream log, Action<string, BsonDocument> check)
    {
        try
        {
            using SyncedDatabase copy = new(data, log, int.MaxValue);
            foreach (string collection in copy.Database.GetCollectionNames().ToList())
            {
                foreach (BsonDocument document in copy.Database.GetCollection(collection).FindAll())
                    check(collection, document);
            }
            return null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return error.Message;
        }
    }

    /// <summary>Renames a file and its log so that nothing opens them again, and nothing is lost.</summary>
    public static void SetAside(string path)
    {
        string ending = ".damaged";
        for (int repeat = 2; File.Exists(path + ending); repeat++)
            ending = $".damaged{repeat}";
        foreach (string file in ((string[])[LogPathOf(path), path]).Where(File.Exists))
            File.Move(file, file + ending, overwrite: true);
    }

    public static bool MeansDiskFull(Exception error) =>
        error.GetBaseException() is IOException { HResult: NoSpaceOnUnix or DiskFullOnWindows };

    public static void Delete(string path)
    {
        File.Delete(path);
        File.Delete(LogPathOf(path));
    }

    /// <summary>True if the error says that the file is bad, not that the disk is full or out of reach.</summary>
    public static bool MeansDamage(Exception error) =>
        error.GetBaseException()
            is not (IOException or UnauthorizedAccessException or OutOfMemoryException)
                or EndOfStreamException;

    /// <summary>Makes all of the changes or none. After a failure, dispose of this and open the file again.</summary>
    public void Commit(Action changes)
    {
        Database.BeginTrans();
        changes();
        Database.Commit();
    }

    public void Dispose()
    {
        try
        {
            Database.Dispose();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The last checkpoint failed. The log still has every commit, and the next opening reads it.
        }

        data.Dispose();
        log.Dispose();
    }

    private static bool StartsLikeLiteDb(Stream data)
    {
        Span<byte> start = stackalloc byte[64];
        return start[..data.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].IndexOf("LiteDB"u8) >= 0
            && data.Seek(0, SeekOrigin.Begin) == 0;
    }

    /// <summary>Empty if there is no such file.</summary>
    public static MemoryStream Copy(string path)
    {
        if (!File.Exists(path))
            return new MemoryStream();
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        MemoryStream copy = new((int)file.Length);
        file.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    // Pages reach the disk in order. A checkpoint ends by emptying the log, which must wait for the data file.
    private sealed class LogStream(string path, FileStream data)
        : FileStream(
            path,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read,
            bufferSize: 0,
            FileOptions.WriteThrough
        )
    {
        public override void SetLength(long value)
        {
            if (value < Length)
                data.Flush(flushToDisk: true);
            base.SetLength(value);
        }
    }
}
