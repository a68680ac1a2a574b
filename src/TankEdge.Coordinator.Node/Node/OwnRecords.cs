using TankEdge.Core.Records;

namespace TankEdge.Coordinator.Node;

/// <summary>
/// The coordinator's own records on their way to the history. Like an edge, it repeats each until it is stored.
/// </summary>
internal sealed class OwnRecords(IHistory history, long epoch)
{
    private const int WaitingMax = 2000;
    private const double RepeatAfterS = 60;

    private readonly OrderedDictionary<long, JournalRecord> waiting = [];
    private long latest;
    private double repeatedAtS = double.NegativeInfinity;

    public void Add(JournalRecord record)
    {
        if (waiting.Count == WaitingMax)
            waiting.RemoveAt(0);
        waiting[++latest] = record with { Epoch = epoch, Number = latest };
        Store(waiting[latest]);
    }

    public void Confirm(Watermark stored) => waiting.Remove(stored.Number);

    public void Repeat(double nowS)
    {
        if (nowS - repeatedAtS < RepeatAfterS)
            return;
        repeatedAtS = nowS;
        foreach (JournalRecord record in waiting.Values.Where(record => nowS - record.UptimeS >= RepeatAfterS))
            Store(record);
    }

    private void Store(JournalRecord record) => history.Store(IHistory.Coordinator, new RecordBatch([record]));
}
