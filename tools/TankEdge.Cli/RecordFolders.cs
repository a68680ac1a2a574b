using TankEdge.Core.Problems;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Cli;

/// <summary>Finds the journals and histories in a data folder, which has a folder for each.</summary>
internal static class RecordFolders
{
    /// <returns>The first folder directly below that holds records, or null.</returns>
    public static string? FirstBelow(string folder)
    {
        try
        {
            return Directory.Exists(folder)
                ? Directory.EnumerateDirectories(folder).Order(StringComparer.Ordinal).FirstOrDefault(HoldsRecords)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // This only serves a hint. Whoever reads or writes there reports the fault.
            return null;
        }
    }

    /// <exception cref="InputException">The records are one folder further down.</exception>
    public static void RefuseParent(string folder)
    {
        if (FirstBelow(folder) is { } below && !HoldsRecords(folder))
        {
            throw new InputException(
                new Place(folder),
                "The records are in the folders below this one.",
                $"Name one of them, such as {below}."
            );
        }
    }

    private static bool HoldsRecords(string folder) =>
        JournalReader.IsJournal(folder) || HistoryReader.IsHistory(folder);
}
