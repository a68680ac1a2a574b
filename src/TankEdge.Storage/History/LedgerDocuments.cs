using LiteDB;
using TankEdge.Core.Records;

namespace TankEdge.Storage.History;

/// <summary>
/// What a history notes in order to find its gaps. A month's file has a document for each tank, with the spans of its
/// records day by day. It also has each day's file's count of commits, as that file has itself, so that one which is
/// gone or has been put back from an older copy shows.
/// </summary>
internal static class LedgerDocuments
{
    private const string Spans = "spans";
    private const string Commits = "commits";

    public static bool AreIn(LiteDatabase month) => month.CollectionExists(Spans);

    public static IEnumerable<(string TankId, RecordSpan Span)> ReadSpans(LiteDatabase month) =>
        from tank in month.GetCollection(Spans).FindAll()
        from span in SpansIn(tank)
        select (tank["_id"].AsString, span);

    /// <param name="spans">Each lies within one day.</param>
    public static void AddSpans(LiteDatabase month, string tankId, IEnumerable<RecordSpan> spans) =>
        Write(month, tankId, SpansIn(month.GetCollection(Spans).FindById(tankId)).Concat(spans));

    /// <summary>
    /// Takes back that the records of a day are held. An event whose clock was wrong stays noted: it is still here, and
    /// would come again under another time.
    /// </summary>
    public static void Forget(LiteDatabase month, string dayFile)
    {
        foreach (BsonDocument tank in month.GetCollection(Spans).FindAll().ToList())
        {
            string tankId = tank["_id"].AsString;
            ILookup<bool, RecordSpan> ofDay = SpansIn(tank)
                .ToLookup(span => HistoryLayout.DayFile(span.ToUtc) == dayFile);
            if (ofDay[true].FirstOrDefault()?.ToUtc.Date is not { } day)
                continue;
            IEnumerable<RecordSpan> redated = month
                .GetCollection(HistoryLayout.Events)
                .Find(HistoryLayout.Within(tankId, day, day.AddDays(1)))
                .Select(RecordDocument.ToRecord)
                .Where(record => record.Dating is not null)
                .Select(RecordSpan.Of);
            Write(month, tankId, [.. ofDay[false], .. redated]);
        }

        ReleaseDay(month, dayFile);
    }

    /// <summary>Notes that a day's file is no longer expected.</summary>
    public static void ReleaseDay(LiteDatabase month, string dayFile) => month.GetCollection(Commits).Delete(dayFile);

    /// <summary>Of a month's file or of a day's.</summary>
    public static IEnumerable<(string DayFile, long Commits)> ReadCommits(LiteDatabase file) =>
        file.GetCollection(Commits).FindAll().Select(day => (day["_id"].AsString, day["n"].AsInt64));

    public static long CommitsOf(LiteDatabase file, string dayFile) =>
        file.GetCollection(Commits).FindById(dayFile)?["n"].AsInt64 ?? 0;

    public static void SetCommits(LiteDatabase file, string dayFile, long commits) =>
        file.GetCollection(Commits).Upsert(new BsonDocument { ["_id"] = dayFile, ["n"] = commits });

    private static IEnumerable<RecordSpan> SpansIn(BsonDocument? tank) =>
        tank?["spans"].AsArray.Select(span => new RecordSpan(span[0], span[1], span[2], UtcOf(span[3]), UtcOf(span[4]))
        {
            Predecessor = (Predecessor)span[5].AsInt32,
        })
        ?? [];

    private static DateTime UtcOf(BsonValue ticks) => new(ticks.AsInt64, DateTimeKind.Utc);

    private static void Write(LiteDatabase month, string tankId, IEnumerable<RecordSpan> spans)
    {
        BsonArray rows = new(
            spans
                .GroupBy(span => span.ToUtc.Date)
                .SelectMany(RecordSpan.Merged)
                .Select(span => new BsonArray(
                    span.Epoch,
                    span.First,
                    span.Last,
                    span.FromUtc.Ticks,
                    span.ToUtc.Ticks,
                    (int)span.Predecessor
                ))
        );
        month.GetCollection(Spans).Upsert(new BsonDocument { ["_id"] = tankId, ["spans"] = rows });
    }
}
