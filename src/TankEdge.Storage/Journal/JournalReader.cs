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

    private IEnumerable<T> Read<T>(Func<Segment, List<T>> read) =>
        IsJournal(folder)
            ? Segment
                .ListIn(folder)
                .SelectMany(first =>
                    SyncedDatabase.ReadCopy(Segment.PathOf(folder, first), Segment.FormatVersion, problems, file =>
                        read(new Segment(file))
                    )
                )
            : throw new InputException(
                new Place(folder),
                "There is no journal here.",
                "Name the folder that holds the journal-*.db files."
            );
}
