using TankEdge.Coordinator.Node;
using TankEdge.Core.Records;
using TankEdge.Edge.Node;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;

namespace TankEdge.Tests.Support;

/// <summary>Makes a coordinator's history on disk, from a run on virtual time or from given records.</summary>
internal static class RecordedRun
{
    /// <summary>Runs the shipped edges and coordinator, and returns all that the edges have journalled.</summary>
    public static (RunResult Result, Dictionary<string, List<JournalRecord>> Records) Of(RunSetup setup)
    {
        World world = new(setup);
        Scenario believed = setup.AsBelieved;
        MemoryLink link = new(0, setup.Seed);
        using CoordinatorNode coordinator = new(believed.Coordinator, link, history: null, epoch: 1);
        Dictionary<string, ListJournal> journals = believed.Sites.ToDictionary(site => site.Id, _ => new ListJournal());
        EdgeNode[] edges =
        [
            .. believed.Sites.Zip(world.Sites, (site, field) =>
                new EdgeNode(site, field, link.LineTo(site.Id), journals[site.Id], boot: 1)
            ),
        ];
        for (; !world.HasEnded; world.Advance())
        {
            Array.ForEach(edges, edge => edge.Sense(world.Now));
            coordinator.Run(world.Now);
            Array.ForEach(edges, edge => edge.Act());
        }

        Array.ForEach(edges, edge => edge.Dispose());
        return (world.Result(), journals.ToDictionary(tank => tank.Key, tank => tank.Value.Records));
    }

    /// <summary>Numbers each tank's records, and stores those that are not lost.</summary>
    public static void Store(
        string folder,
        Dictionary<string, List<JournalRecord>> records,
        Func<string, JournalRecord, bool>? isLost = null
    )
    {
        using SemaphoreSlim written = new(0);
        using DiskHistory history = new(new HistorySettings(folder), new RecordingLog());

        history.Changed += () => written.Release();
        var days = records
            .SelectMany(tank =>
                tank.Value.Select(
                    (record, index) => (Id: tank.Key, Record: record with { Number = index + 1, Epoch = 1 })
                )
            )
            .Where(entry => isLost?.Invoke(entry.Id, entry.Record) != true)
            .GroupBy(entry => (entry.Record.Utc.Date, entry.Id), entry => entry.Record)
            .OrderBy(day => day.Key.Date)
            .ToList();
        days.ForEach(day => history.Store(day.Key.Id, new RecordBatch([.. day])));
        for (int stored = 0; stored < days.Count; )
        {
            if (history.TakeStored() is not null)
                stored++;
            else if (!written.Wait(TimeSpan.FromMinutes(2)))
                throw new TimeoutException("The history did not store the records.");
        }
    }

    /// <summary>Keeps what an edge records, and nothing else.</summary>
    public sealed class ListJournal : IJournal
    {
        public List<JournalRecord> Records { get; } = [];

        public bool IsFailing => false;

        public long Losses => 0;

        public byte[]? SavedState => null;

        public RecordBatch? Unconfirmed => null;

        public void Append(JournalRecord record) => Records.Add(record);

        public void Append(TraceBlock block) { }

        public void SaveState(byte[] state) { }

        public void Confirm(Watermark stored) { }
    }
}
