using TankEdge.Core.Records;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// One coordinator's way to a history in memory, with the rules of the real one: a batch is stored in the background
/// and only then confirmed, and one that cannot be written is dropped.
/// </summary>
/// <param name="disk">Outlives the coordinator.</param>
internal sealed class ModelHistory(
    Dictionary<(string TankId, long Epoch, long Number), JournalRecord> disk,
    ActiveFaults faults
) : IHistory
{
    private readonly Queue<(string TankId, RecordBatch Batch)> waiting = [];
    private readonly Queue<(string, Watermark)> stored = [];

    public bool IsFailing { get; private set; }

    public void Store(string tankId, RecordBatch batch) => waiting.Enqueue((tankId, batch));

    public (string TankId, Watermark Last)? TakeStored() =>
        stored.TryDequeue(out (string, Watermark) next) ? next : null;

    /// <summary>The background work between two cycles.</summary>
    public void Sync()
    {
        while (waiting.TryDequeue(out var next))
        {
            IsFailing = faults.Has(FaultKind.DiskFailing);
            if (IsFailing)
                continue;
            foreach (JournalRecord record in next.Batch.Records)
                disk[(next.TankId, record.Epoch, record.Number)] = record;
            stored.Enqueue((next.TankId, next.Batch.Last));
        }
    }
}
