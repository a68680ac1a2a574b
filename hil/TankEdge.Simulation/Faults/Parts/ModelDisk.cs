using TankEdge.Core.Records;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>The coordinators' history in memory. It outlives them, and can be put back from a backup.</summary>
internal sealed class ModelDisk
{
    private readonly Dictionary<string, RecordLedger> ledgers = [];
    private HashSet<(string, long, long)> backup = [];

    public Dictionary<(string TankId, long Epoch, long Number), JournalRecord> Records { get; } = [];

    /// <summary>What was here once, until a backup took its place.</summary>
    public HashSet<(string TankId, long Epoch, long Number)> Undone { get; } = [];

    public IReadOnlyList<HistoryGap> Gaps => [.. ledgers.Values.SelectMany(ledger => ledger.Gaps)];

    public void Write(string tankId, IEnumerable<JournalRecord> records, Refill? answered = null)
    {
        RecordSpan[] spans =
        [
            .. records
                .Where(record => Records.TryAdd((tankId, record.Epoch, record.Number), record))
                .Select(RecordSpan.Of),
        ];
        if (tankId == IHistory.Coordinator)
            return;
        RecordLedger ledger = ledgers.GetValueOrDefault(tankId) ?? (ledgers[tankId] = new RecordLedger(tankId));
        ledger.Add(answered is not null && ledger.AnswerIn(answered) is { } answer ? [.. spans, answer] : spans);
    }

    /// <param name="isEmpty">True for a backup that holds nothing, so that all is lost when it is put back.</param>
    public void BackUp(bool isEmpty) => backup = isEmpty ? [] : [.. Records.Keys];

    public void Restore()
    {
        Undone.UnionWith(Records.Keys.Except(backup));
        var kept = Records
            .Where(entry => backup.Contains(entry.Key))
            .ToLookup(entry => entry.Key.TankId, entry => entry.Value);
        Records.Clear();
        ledgers.Clear();
        foreach (IGrouping<string, JournalRecord> tank in kept)
            Write(tank.Key, tank);
    }
}
