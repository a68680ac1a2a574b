using LiteDB;
using TankEdge.Core.Records;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

/// <summary>Writes records into the files of <see cref="HistoryLayout"/>.</summary>
internal static class HistoryWriter
{
    /// <summary>
    /// One commit for each file that is touched, and the months' last, so that they never claim more than the days'
    /// hold. After a failure the same can be written again.
    /// </summary>
    /// <param name="spans">To note in the ledger. Each lies within one day.</param>
    public static void Write(
        HistoryFiles files,
        IReadOnlyList<(string TankId, JournalRecord Record)> records,
        IReadOnlyList<(string TankId, RecordSpan Span)> spans
    )
    {
        List<(string TankId, HourSummary Hour)> hours = [];
        List<(string Day, long Commits)> days = [];
        foreach (
            var day in records
                .Where(entry => entry.Record.Kind == RecordKind.Sample)
                .GroupBy(entry => DayFile(entry.Record.Utc))
        )
        {
            files.Commit(day.Key, database =>
            {
                hours.AddRange(
                    day.GroupBy(
                            entry => (entry.TankId, Start: HourSummary.StartOf(entry.Record)),
                            entry => entry.Record
                        )
                        .Select(hour => (hour.Key.TankId, MergeHour(database, hour.Key.TankId, hour.Key.Start, hour)))
                );
                days.Add((day.Key, LedgerDocuments.CommitsOf(database, day.Key) + 1));
                LedgerDocuments.SetCommits(database, day.Key, days[^1].Commits);
            });
        }

        var events = records
            .Where(entry => entry.Record.Kind != RecordKind.Sample)
            .ToLookup(entry => MonthFile(entry.Record.Utc));
        var summaries = hours.ToLookup(entry => MonthFile(entry.Hour.StartUtc));
        var noted = spans.ToLookup(entry => MonthFile(entry.Span.ToUtc));
        foreach (
            string month in events
                .Select(one => one.Key)
                .Union(summaries.Select(one => one.Key))
                .Union(noted.Select(one => one.Key))
        )
        {
            files.Commit(month, database =>
            {
                database
                    .GetCollection(Events)
                    .Upsert(events[month].Select(entry => EventOf(entry.TankId, entry.Record)));
                foreach (
                    var day in summaries[month]
                        .GroupBy(entry => IdOf(entry.TankId, entry.Hour.StartUtc.Date), entry => entry.Hour)
                )
                {
                    MergeDay(database, day.Key, day);
                }
                foreach ((string day, long commits) in days.Where(one => MonthFileOf(one.Day) == month))
                {
                    if (commits <= LedgerDocuments.CommitsOf(database, day))
                        files.Forget(database, day);
                    LedgerDocuments.SetCommits(database, day, commits);
                }

                foreach (var tank in noted[month].GroupBy(entry => entry.TankId, entry => entry.Span))
                    LedgerDocuments.AddSpans(database, tank.Key, tank);
            });
        }
    }

    private static BsonDocument EventOf(string tankId, JournalRecord record) =>
        RecordDocument.From(record, IdOf(tankId, record.Utc, $"{record.Epoch} {record.Number}"));

    private static HourSummary MergeHour(
        LiteDatabase database,
        string tankId,
        DateTime start,
        IEnumerable<JournalRecord> arrived
    )
    {
        ILiteCollection<BsonDocument> samples = database.GetCollection(Samples);
        string id = IdOf(tankId, start);
        JournalRecord[] stored = samples.FindById(id) is { } document ? SamplesIn(document) : [];
        JournalRecord[] all =
        [
            .. stored.UnionBy(arrived, record => (record.Epoch, record.Number)).OrderBy(record => record.Utc),
        ];
        samples.Upsert(new BsonDocument { ["_id"] = id, ["records"] = RecordCodec.Pack(all) });
        return HourSummary.Of(start, all);
    }

    private static void MergeDay(LiteDatabase database, string id, IEnumerable<HourSummary> hours)
    {
        BsonDocument day = database.GetCollection(Hours).FindById(id) ?? new BsonDocument { ["_id"] = id };
        foreach (HourSummary hour in hours)
            day[$"h{hour.StartUtc.Hour}"] = hour.ToBson();
        database.GetCollection(Hours).Upsert(day);
    }
}
