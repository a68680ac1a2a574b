using TankEdge.Coordinator.Node;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Edge.Node;

public sealed class StoreAndForwardTests : IDisposable
{
    private static readonly Scenario Scenario = Astlingen.Under("equal-filling");

    private readonly ScratchFolder folder = new();
    private readonly RecordingLog log = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task After_a_week_offline_the_coordinator_has_every_record_once_despite_losses_and_restarts()
    {
        World world = new(new RunSetup(Scenario, Weather.MadeUp(Scenario, 1)));
        MemoryLink link = new(loss: 0.3, seed: 1);
        Site site = world.Sites[1].Site with { Journal = new JournalSettings(folder.PathTo("T2")), BatchS = 3600 };
        long stored = 0;

        // Both ends restart between these stretches: twice while offline, and twice in the middle of the backfill.
        foreach (
            (int boot, (int minutes, bool isOnline)) in (
                ((int, bool)[])[(3 * 1440, false), (4 * 1440, false), (25, true), (25, true), (240, true)]
            ).Index()
        )
        {
            using DiskJournal journal = new(site.Journal, log);
            using DiskHistory history = new(new HistorySettings(folder.PathTo("history")), log);
            using EdgeNode edge = new(site, world.Sites[1], link.LineTo("T2"), journal, boot + 1);
            using CoordinatorNode coordinator = new(Scenario.Coordinator, link, new WaitedFor(history), history.Epoch);
            link.LineTo("T2").IsOnline = isOnline;
            stored = journal.StoredNumber;
            for (int minute = 0; minute < minutes; minute++, world.Advance())
            {
                edge.Sense(world.Now);
                coordinator.Run(world.Now);
                edge.Act();
                await (isOnline ? journal.FlushAsync() : Task.CompletedTask);
            }
        }

        HistoryReader reader = new(folder.PathTo("history"), "T2", new ProblemList());
        JournalRecord[] arrived =
        [
            .. reader
                .Samples(DateTime.MinValue, DateTime.MaxValue)
                .Concat(reader.Events(DateTime.MinValue, DateTime.MaxValue))
                .Select(entry => entry.Record),
        ];
        JournalRecord[] written =
        [
            .. new JournalReader(site.Journal.Folder, new ProblemList())
                .Records()
                .Where(record => record.Number <= stored),
        ];
        Assert.InRange(written.Length, 7 * 1440, 8 * 1440);
        Assert.Equal(written, arrived.Where(record => record.Number <= stored).OrderBy(record => record.Number));
        Assert.Equal(
            arrived.Max(record => record.LevelM),
            reader.Hours(DateTime.MinValue, DateTime.MaxValue).Max(entry => entry.Hour.LevelMaxM)
        );
        Assert.Equal(
            arrived.Count(record => record.Kind == RecordKind.Sample),
            reader.Hours(DateTime.MinValue, DateTime.MaxValue).Sum(entry => entry.Hour.Samples)
        );
    }

    [Fact]
    public async Task Over_real_MQTT_records_that_a_stopped_broker_dropped_are_sent_again()
    {
        await using (
            HardwareRig rig = await HardwareRig.StartAsync(
                new RunSetup(Scenario, Weather.MadeUp(Scenario, 1)),
                new RigOptions { DataFolder = folder.Root }
            )
        )
        {
            for (int minute = 0; rig.EdgeAt(1).Journal.ConfirmedNumber < 200; minute++)
            {
                Assert.InRange(minute, 0, 100_000);
                if (minute is 31 or 120)
                    await rig.SetBrokerAsync(isUp: minute == 120);
                await rig.StepAsync();
            }
        }

        HistoryReader reader = new(folder.PathTo("_coordinator"), "T2", new ProblemList());
        Assert.Equal(
            new JournalReader(folder.PathTo("T2"), new ProblemList()).Records().Take(200),
            reader
                .Samples(DateTime.MinValue, DateTime.MaxValue)
                .Concat(reader.Events(DateTime.MinValue, DateTime.MaxValue))
                .Select(entry => entry.Record)
                .OrderBy(record => record.Number)
                .Take(200)
        );
    }

    [Fact]
    public void A_replaced_journal_that_counts_from_one_again_is_not_taken_for_the_old_one()
    {
        JournalRecord first = new()
        {
            Kind = RecordKind.Sample,
            Utc = new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc),
            UptimeS = 0,
            Number = 1,
            Epoch = 5,
        };
        using (DiskHistory history = new(new HistorySettings(folder.Root), log))
        {
            foreach (JournalRecord record in (JournalRecord[])[first, first, first with { Epoch = 6 }])
                history.Store("T1", new RecordBatch([record]));
            history.Store("T10", new RecordBatch([first]));
        }

        Assert.Equal(
            [5, 6],
            new HistoryReader(folder.Root, "T1", new ProblemList())
                .Samples(DateTime.MinValue, DateTime.MaxValue)
                .Select(entry => entry.Record.Epoch)
        );
    }

    [Theory]
    [InlineData(1.5, 1)]
    [InlineData(365, 2)]
    [InlineData(-365, 2)]
    public void Old_samples_are_deleted_while_their_roll_ups_stay_unless_the_clock_has_jumped(double daysLater, int samplesLeft)
    {
        JournalRecord sample = new()
        {
            Kind = RecordKind.Sample,
            Utc = new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc),
            UptimeS = 0,
            LevelM = 2,
        };
        foreach (int day in (int[])[0, 1])
        {
            Array.ForEach(Directory.GetFiles(folder.Root), file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-daysLater)));
            using DiskHistory history = new(new HistorySettings(folder.Root) { KeepSamples = TimeSpan.FromDays(1) }, log);
            history.Store("T1", new RecordBatch([sample with { Utc = sample.Utc.AddDays(day), Number = day + 1 }]));
        }

        HistoryReader reader = new(folder.Root, null, new ProblemList());
        Assert.Empty(reader.Gaps());
        Assert.Equal(
            (samplesLeft, 2),
            (reader.Samples(DateTime.MinValue, DateTime.MaxValue).Count(), reader.Hours(DateTime.MinValue, DateTime.MaxValue).Count())
        );
    }

    /// <summary>Makes storing take no virtual time.</summary>
    private sealed class WaitedFor(DiskHistory history) : IHistory
    {
        public bool IsFailing => history.IsFailing;

        public (string TankId, Watermark Last)? TakeStored() => history.TakeStored();

        public void Store(string tankId, RecordBatch batch)
        {
            TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
            history.Changed += () => done.TrySetResult();
            history.Store(tankId, batch);
            Assert.True(done.Task.Wait(Patience.Limit));
        }
    }
}
