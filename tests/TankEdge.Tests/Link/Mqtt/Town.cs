using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Files;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Link.Mqtt;

/// <summary>
/// A coordinator whose one rule sets every valve to the same opening, with its edges, on real brokers and disks. A
/// cycle is a minute of made-up time.
/// </summary>
internal sealed class Town : IAsyncDisposable
{
    // How long a cycle waits for a message that may have been lost. A later one makes up for it.
    private static readonly TimeSpan LossyWait = TimeSpan.FromSeconds(0.25);

    private readonly ChangeSignal changes = new();
    private readonly long boot;
    private readonly double opening;
    private readonly string historyFolder;
    private readonly World world;
    private readonly CoordinatorStation coordinator;
    private readonly Member[] edges;

    /// <param name="edgeBrokers">One for each tank: T1, T2 and so on.</param>
    public Town(
        string id,
        long boot,
        double opening,
        BrokerAccess broker,
        BrokerAccess[] edgeBrokers,
        ScratchFolder folder
    )
    {
        Scenario scenario = ScenarioOf(id, edgeBrokers.Length, opening, folder);
        this.boot = boot;
        this.opening = opening;
        historyFolder = folder.PathTo(id);
        world = new World(new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1)));
        CoordinatorSettings settings = scenario.Coordinator;
        coordinator = new CoordinatorStation(
            settings with
            {
                History = settings.History with { Folder = historyFolder },
            },
            broker,
            new RecordingLog()
        );
        coordinator.Node.IgnoreClocks();
        coordinator.Link.Changed += changes.Raise;
        edges = [.. world.Sites.Zip(edgeBrokers, (field, own) =>
            {
                string tankId = field.Site.Id;
                RecordingLog log = new();
                SparkplugNode link = new(new LinkSettings(own, id), tankId, log);
                DiskJournal journal = new(new JournalSettings(folder.PathTo($"{id}-{tankId}")), log);
                link.Changed += changes.Raise;
                return new Member(tankId, new EdgeNode(field.Site, field, link, journal, boot), link, journal, log);
            })];
    }

    public long Steps => coordinator.Node.Steps;

    private bool IsLinked => edges.All(edge => edge.Link.IsOnline && coordinator.Link.IsOnline(edge.Id));

    public RecordingLog LogOf(string tankId) => edges.Single(edge => edge.Id == tankId).Log;

    /// <param name="births">How many the coordinator must have heard since its start.</param>
    public async Task LinkedAsync(long births = 0) =>
        Assert.True(await changes.UntilAsync(() => coordinator.Link.Births >= births && IsLinked, Patience.Limit));

    /// <summary>A cycle in which every report and every command must arrive.</summary>
    public async Task CycleAsync() => Assert.True(await TryCycleAsync(Patience.Limit));

    /// <summary>Cycles until every edge follows a plan that does not exist yet.</summary>
    public Task FollowsNewPlansAsync()
    {
        long latest = edges.Max(edge => coordinator.Link.LatestCommandTo(edge.Id));
        return CycleUntilAsync(() =>
            edges.All(edge =>
                edge.Node.Report() is { Mode: Mode.Coordinated, PlanEcho: { Verdict: not Verdict.Refused } echo }
                && echo.Number > latest
            )
        );
    }

    /// <summary>Lets the edges record and send, whether or not anything arrives.</summary>
    public async Task CycleEdgesAloneAsync(int cycles)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            foreach (Member edge in edges)
            {
                edge.Node.Sense(world.Now);
                edge.Node.Act();
                await edge.Journal.FlushAsync();
            }

            world.Advance();
        }
    }

    /// <summary>Cycles until all records so far are confirmed, and then looks for each in the history.</summary>
    public async Task AssertNoRecordIsLostAsync()
    {
        await Task.WhenAll(edges.Select(edge => edge.Journal.FlushAsync()));
        (Member Edge, long Count)[] made = [.. edges.Select(edge => (edge, edge.Journal.StoredNumber))];
        await CycleUntilAsync(() => made.All(own => own.Edge.Journal.ConfirmedNumber >= own.Count));
        DateTime from = world.Now.Utc.AddYears(-1);
        DateTime to = world.Now.Utc.AddDays(1);
        foreach ((Member edge, long count) in made)
        {
            HistoryReader history = new(historyFolder, edge.Id, new ProblemList());
            IEnumerable<long> kept = history
                .Samples(from, to)
                .Concat(history.Events(from, to))
                .Select(entry => entry.Record.Number);
            Assert.NotEqual(0, count);
            Assert.Equal(Enumerable.Sequence(1L, count, 1), kept.Where(number => number <= count).Order());
        }
    }

    public void AssertOnItsOwnPlans(int reports)
    {
        Assert.Equal((reports * edges.Length, 0), (coordinator.Link.ReportsReceived, coordinator.Link.MessagesDropped));
        Assert.All(edges, edge =>
        {
            Assert.Equal(boot, coordinator.Node.LatestReportOf(edge.Id)?.Boot);
            Assert.Equal(Mode.Coordinated, edge.Node.Decision.Mode);
            Assert.Equal(opening, edge.Node.Decision.Opening, 0.03);
        });
    }

    public async ValueTask DisposeAsync()
    {
        foreach (Member edge in edges)
        {
            await edge.Link.DisposeAsync();
            edge.Node.Dispose();
            edge.Journal.Dispose();
        }

        await coordinator.DisposeAsync();
    }

    private static Scenario ScenarioOf(string id, int tankCount, double opening, ScratchFolder folder)
    {
        string[] ids = [.. Enumerable.Range(1, tankCount).Select(number => $"T{number}")];
        string tanks = string.Join(
            ", ",
            ids.Select(tank =>
                $"{tank}: {{drainsTo: plant, depthM: 4, volumeM3: 500, outlet: {{id: V{tank}, openFlowLps: 100}}}}"
            )
        );
        string rules = folder.Write(
            $"{id}.rules",
            "RULE all\nIF NODE T1 DEPTH < 9\n"
                + $"THEN {string.Join("\nAND ", ids.Select(tank => $"ORIFICE V{tank} SETTING = {opening}"))}\n"
        );
        string text =
            $"kind: scenario\nversion: 1\nnetwork:\n  id: {id}\n  tanks: {{{tanks}}}\n  catchments: {{C: "
            + $"{{drainsTo: T1, gauge: G, areaHa: 1}}}}\n"
            + $"  control: {{strategy: network-rules, rules: '{rules}'}}\n";
        return ScenarioFile.Read(SourceFile.FromText(id, text), new ProblemList());
    }

    private async Task CycleUntilAsync(Func<bool> condition)
    {
        using CancellationTokenSource patience = Patience.Start();
        while (!condition())
        {
            patience.Token.ThrowIfCancellationRequested();
            await changes.UntilAsync(() => IsLinked, LossyWait);
            await TryCycleAsync(LossyWait);
            await Task.WhenAll(edges.Select(edge => edge.Journal.FlushAsync()));
        }
    }

    private async Task<bool> TryCycleAsync(TimeSpan wait)
    {
        Moment now = world.Now;
        Array.ForEach(edges, edge => edge.Node.Sense(now));
        bool haveReportsArrived = await changes.UntilAsync(
            () => edges.All(edge => coordinator.Link.LatestReportFrom(edge.Id) >= edge.Node.LatestReportSent),
            wait
        );
        coordinator.Node.Run(now);
        bool haveCommandsArrived = await changes.UntilAsync(
            () => edges.All(edge => edge.Link.LatestCommandNumber >= coordinator.Link.LatestCommandTo(edge.Id)),
            wait
        );
        Array.ForEach(edges, edge => edge.Node.Act());
        world.Advance();
        return haveReportsArrived && haveCommandsArrived;
    }

    private sealed record Member(string Id, EdgeNode Node, SparkplugNode Link, DiskJournal Journal, RecordingLog Log);
}
