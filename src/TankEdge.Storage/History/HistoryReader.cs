using LiteDB;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

/// <summary>
/// Reads the history without changing it, also while the coordinator runs. A damaged file gives a warning.
/// </summary>
/// <param name="tankId">Null reads all tanks.</param>
public sealed class HistoryReader(string folder, string? tankId, ProblemList problems)
{
    public static bool IsHistory(string folder) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, MonthFiles).Any();

    /// <summary>
    /// Day by day, and within a day by tank. Only files that can hold a time in the range are opened.
    /// </summary>
    public IEnumerable<(string TankId, JournalRecord Record)> Samples(DateTime from, DateTime to) =>
        Read(DayFiles, DayFile(from), DayFile(to), HistoryLayout.Samples)
            .SelectMany(document => SamplesOrWarning(document).Select(record => (ReadId(document).TankId, record)));

    public IEnumerable<(string TankId, JournalRecord Record)> Events(DateTime from, DateTime to) =>
        Read(MonthFiles, MonthFile(from), MonthFile(to), HistoryLayout.Events)
            .Select(document => (ReadId(document).TankId, RecordDocument.ToRecord(document)));

    public IEnumerable<(string TankId, HourSummary Hour)> Hours(DateTime from, DateTime to) =>
        from day in Read(MonthFiles, MonthFile(@from), MonthFile(to), HistoryLayout.Hours)
        from hour in HoursIn(day)
        select (ReadId(day).TankId, hour);

    /// <summary>At any time. A day's file that is gone counts, even if the coordinator has not noticed yet.</summary>
    public IEnumerable<HistoryGap> Gaps()
    {
        List<(string TankId, RecordSpan Span)> SpansIn(SyncedDatabase month)
        {
            HashSet<string> gone =
            [
                .. LedgerDocuments
                    .ReadCommits(month.Database)
                    .Select(day => day.DayFile)
                    .Where(day => !File.Exists(Path.Combine(folder, day))),
            ];
            return
            [
                .. LedgerDocuments
                    .ReadSpans(month.Database)
                    .Where(entry =>
                        (tankId ?? entry.TankId) == entry.TankId && !gone.Contains(DayFile(entry.Span.ToUtc))
                    ),
            ];
        }

        return HistoryAudit
            .LedgersOf(
                Directory
                    .GetFiles(folder, MonthFiles)
                    .SelectMany(path => SyncedDatabase.ReadCopy(path, FormatVersion, new ProblemList(), SpansIn))
            )
            .OrderBy(tank => tank.Key, StringComparer.Ordinal)
            .SelectMany(tank => tank.Value.GapsAt(DateTime.UtcNow));
    }

    private JournalRecord[] SamplesOrWarning(BsonDocument hour)
    {
        try
        {
            return SamplesIn(hour);
        }
        catch (InvalidDataException)
        {
            (string tank, DateTime utc) = ReadId(hour);
            problems.Warn(
                new Place(Path.Combine(folder, DayFile(utc))),
                $"The samples of {tank} in the hour from {utc:u} are damaged, and are left out.",
                "Move the file away, and the edges send its records again."
            );
            return [];
        }
    }

    private IEnumerable<BsonDocument> Read(string pattern, string firstName, string lastName, string collection) =>
        Directory
            .GetFiles(folder, pattern)
            .Order(StringComparer.Ordinal)
            .Where(path =>
                string.CompareOrdinal(Path.GetFileName(path), firstName) >= 0
                && string.CompareOrdinal(Path.GetFileName(path), lastName) <= 0
            )
            .SelectMany(path =>
                SyncedDatabase.ReadCopy<BsonDocument>(path, FormatVersion, problems, file =>
                    [
                        .. tankId is null
                            ? file.Database.GetCollection(collection).FindAll()
                            : file.Database.GetCollection(collection).Find(AllOf(tankId)),
                    ]
                )
            );
}
