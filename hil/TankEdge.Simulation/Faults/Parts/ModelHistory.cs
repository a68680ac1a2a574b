using TankEdge.Core.Records;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>
/// One coordinator's way to a history in memory, with the rules of the real one: a batch is stored in the background
/// and only then confirmed, and one that cannot be written is dropped.
/// </summary>
/// <param name="disk">Outlives the coordinator.</param>
internal sealed class ModelHistory(ModelDisk disk, ActiveFaults faults) : IHistory
{
    private readonly Queue<(string TankId, RecordBatch Batch)> waiting = [];
    private readonly Queue<(string TankId, Refill Refill)> refills = [];
    private readonly Queue<(string, Watermark)> stored = [];

    public bool IsFailing { get; private set; }

    public IReadOnlyList<HistoryGap> Gaps => disk.Gaps;

    public void Store(string tankId, Refill refill) => refills.Enqueue((tankId, refill));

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
            disk.Write(next.TankId, next.Batch.Records);
            stored.Enqueue((next.TankId, next.Batch.Last));
        }

        while (refills.TryDequeue(out var next))
        {
            if (!faults.Has(FaultKind.DiskFailing))
                disk.Write(next.TankId, next.Refill.Records, next.Refill);
        }
    }
}
