using LiteDB;
using TankEdge.Core.Records;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

// Reading for the coordinator's own console, from any thread. It takes turns with the writer, a file at a time, and
// reads only the documents that are asked for. Each period holds its start and not its end.
public sealed partial class DiskHistory
{
    public IEnumerable<JournalRecord> SamplesOf(string tankId, DateTime from, DateTime to) =>
        Find(DayFile, HistoryLayout.Samples, [tankId], from.Date.AddHours(from.Hour), to, SamplesIn)
            .Where(sample => sample.Utc >= from && sample.Utc < to);

    public IEnumerable<HourSummary> HoursOf(string tankId, DateTime from, DateTime to) =>
        Find(MonthFile, Hours, [tankId], from.Date, to, HoursIn)
            .Where(hour => hour.StartUtc.AddHours(1) > from && hour.StartUtc < to);

    public IEnumerable<(string TankId, JournalRecord Record)> EventsOf(
        IReadOnlyList<string> tankIds,
        DateTime from,
        DateTime to,
        RecordKind? kind = null
    ) =>
        Find<(string, JournalRecord)>(MonthFile, Events, tankIds, from, to, document =>
            kind is null || RecordDocument.KindOf(document) == kind
                ? [(ReadId(document).TankId, RecordDocument.ToRecord(document))]
                : []
        );

    private IEnumerable<T> Find<T>(
        Func<DateTime, string> fileOf,
        string collection,
        IReadOnlyList<string> tankIds,
        DateTime from,
        DateTime to,
        Func<BsonDocument, IEnumerable<T>> unpack
    ) =>
        Enumerable
            .Range(0, (to.Date - from.Date).Days + 1)
            .Select(day => fileOf(from.AddDays(day)))
            .Distinct()
            .SelectMany(name =>
                Read(
                    name,
                    database =>
                        tankIds
                            .SelectMany(id => database.GetCollection(collection).Find(Within(id, from, to)))
                            .SelectMany(unpack),
                    mustBeWhole: collection == Events
                )
            );

    // A gap shows in a chart. A list of spills with a month missing would look complete.
    private List<T> Read<T>(string name, Func<LiteDatabase, IEnumerable<T>> read, bool mustBeWhole)
    {
        try
        {
            lock (turn)
                return folderLock is null || waiting.IsAddingCompleted ? [] : files.Read(name, read);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            HistoryFiles.LogUnreadable(log, name, error.Message);

            // The next write looks for the gap that a damaged file has left.
            if (!waiting.IsAddingCompleted)
                waiting.TryAdd(new Delivery(IHistory.Coordinator, []));
            return mustBeWhole
                ? throw new InvalidDataException($"The history's file {name} cannot be read.", error)
                : [];
        }
    }
}
