using TankEdge.Core.Problems;
using TankEdge.Core.Records;

namespace TankEdge.Storage.Journal;

/// <summary>Reads a journal without changing it, also while its edge runs. A damaged file gives a warning.</summary>
public sealed class JournalReader(string folder, ProblemList problems)
{
    public static bool IsJournal(string folder) => Directory.Exists(folder) && Segment.ListIn(folder).Count > 0;

    /// <exception cref="InputException">The folder holds no journal.</exception>
    public IEnumerable<JournalRecord> Records() => Read(segment => segment.ReadAfter(0, int.MaxValue));

    /// <exception cref="InputException">The folder holds no journal.</exception>
    public IEnumerable<TraceBlock> Traces() => Read(segment => segment.ReadTraces());

    private IEnumerable<T> Read<T>(Func<Segment, List<T>> read) => IsJournal(folder)
        ? Segment.ListIn(folder).SelectMany(first => ReadFile(Segment.PathOf(folder, first), read))
        : throw new InputException(new Place(folder), "There is no journal here.", "Name the folder that holds the journal-*.db files.");

    private List<T> ReadFile<T>(string path, Func<Segment, List<T>> read)
    {
        try
        {
            using Segment segment = new(SyncedDatabase.OpenCopy(path, Segment.FormatVersion));
            return read(segment);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            problems.Warn(new Place(path), $"This file cannot be read, and is left out. {error.Message}", "");
            return [];
        }
    }
}
