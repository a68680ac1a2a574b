using LiteDB;
using TankEdge.Core.Records;
using static TankEdge.Storage.History.HistoryLayout;

namespace TankEdge.Storage.History;

/// <summary>Finds out which records a history's files hold.</summary>
internal static class HistoryAudit
{
    /// <summary>
    /// Forgets the days whose files are gone, damaged or older than their month's, and reads the rest.
    /// </summary>
    public static Dictionary<string, RecordLedger> Run(HistoryFiles files)
    {
        string[] months = files.Named(MonthFiles);
        if (
            !months.Any(month =>
                files.TryRead<bool>(month, database => [LedgerDocuments.AreIn(database)]) is null or [true]
            )
        )
        {
            HistoryWriter.Write(files, [], [.. SpansOfEarlierRelease(files, months)]);
        }
        List<(string TankId, RecordSpan Span)> spans = [];
        foreach (string month in months)
        {
            foreach ((string day, long commits) in files.TryRead(month, LedgerDocuments.ReadCommits) ?? [])
            {
                if (files.TryRead<long>(day, database => [LedgerDocuments.CommitsOf(database, day)])?.Sum() < commits)
                    files.Commit(month, database => files.Forget(database, day));
            }

            spans.AddRange(files.TryRead(month, LedgerDocuments.ReadSpans) ?? []);
        }

        return LedgersOf(spans);
    }

    public static Dictionary<string, RecordLedger> LedgersOf(IEnumerable<(string TankId, RecordSpan Span)> spans) =>
        spans
            .GroupBy(entry => entry.TankId, entry => entry.Span)
            .ToDictionary(
                tank => tank.Key,
                tank =>
                {
                    RecordLedger ledger = new(tank.Key);
                    ledger.Add(tank);
                    return ledger;
                }
            );

    // A history that was written without a ledger is taken to be whole, up to each tank's latest record.
    private static IEnumerable<(string TankId, RecordSpan Span)> SpansOfEarlierRelease(
        HistoryFiles files,
        string[] months
    )
    {
        HashSet<string> found = [IHistory.Coordinator];
        foreach (string month in Enumerable.Reverse(months))
        {
            var days = files.TryRead(month, database => database.GetCollection(Hours).FindAll().Select(ReadId)) ?? [];
            foreach (var tank in days.GroupBy(day => day.TankId, day => day.Utc).Where(tank => found.Add(tank.Key)))
            {
                DateTime day = tank.Max();
                BsonExpression within = Within(tank.Key, day, day.AddMonths(1));
                JournalRecord[] latest =
                [
                    .. files.TryRead(DayFile(day), database =>
                        database.GetCollection(Samples).Find(within).SelectMany(SamplesIn)
                    ) ?? [],
                    .. files.TryRead(month, database =>
                        database.GetCollection(Events).Find(within).Select(RecordDocument.ToRecord)
                    ) ?? [],
                ];
                if (latest.MinBy(record => (record.Utc, record.Number)) is not { } first)
                    continue;

                // What came before that day is noted apart, so that it is not forgotten if the day's file is lost.
                if (first.Number > 1)
                {
                    yield return (
                        tank.Key,
                        new RecordSpan(first.Epoch, 1, first.Number - 1, day.AddTicks(-1), day.AddTicks(-1))
                    );
                }
                foreach (JournalRecord record in latest)
                    yield return (tank.Key, RecordSpan.Of(record));
            }
        }
    }
}
