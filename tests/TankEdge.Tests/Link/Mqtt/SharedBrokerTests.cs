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

namespace TankEdge.Tests.Link.Mqtt;

public sealed class SharedBrokerTests
{
    private static readonly string[] Tanks = ["T1", "T2", "T3"];

    [Fact]
    public async Task Two_networks_with_the_same_tank_ids_on_one_broker_do_not_cross()
    {
        using ScratchFolder folder = new();
        int port = Peers.FreePort();
        using ChildProcess mosquitto = await PeerPrograms.MosquittoAsync(folder, port);
        BrokerAccess broker = new("127.0.0.1", port);
        await using Town north = new("north", boot: 1, opening: 0.2, broker, folder);
        await using (Town south = new("northwest", boot: 2, opening: 0.7, broker, folder))
        {
            await Task.WhenAll(north.LinkedAsync(), south.LinkedAsync());
            for (int minute = 0; minute < 12; minute++)
                await Task.WhenAll(north.CycleAsync(), south.CycleAsync());
            south.AssertOnItsOwnPlans(reports: 12);
        }

        // The deaths of the other network's coordinator and tanks change nothing here.
        await north.CycleAsync();
        north.AssertOnItsOwnPlans(reports: 13);
    }

    // A coordinator whose one rule sets every valve to the same opening, with its edges.
    private sealed class Town : IAsyncDisposable
    {
        private readonly ChangeSignal changes = new();
        private readonly long boot;
        private readonly double opening;
        private readonly World world;
        private readonly CoordinatorStation coordinator;
        private readonly (string Id, EdgeNode Node, SparkplugNode Link)[] edges;

        public Town(string id, long boot, double opening, BrokerAccess broker, ScratchFolder folder)
        {
            string tanks = string.Join(
                ", ",
                Tanks.Select(tank =>
                    $"{tank}: {{drainsTo: plant, depthM: 4, volumeM3: 500, outlet: {{id: V{tank}, openFlowLps: 100}}}}"
                )
            );
            string rules = folder.Write(
                $"{id}.rules",
                "RULE all\nIF NODE T1 DEPTH < 9\n"
                    + $"THEN {string.Join("\nAND ", Tanks.Select(tank => $"ORIFICE V{tank} SETTING = {opening}"))}\n"
            );
            string text =
                $"kind: scenario\nversion: 1\nnetwork:\n  id: {id}\n  tanks: {{{tanks}}}\n  catchments: {{C: "
                + $"{{drainsTo: T1, gauge: G, areaHa: 1}}}}\n"
                + $"  control: {{strategy: network-rules, rules: '{rules}'}}\n";
            Scenario scenario = ScenarioFile.Read(SourceFile.FromText(id, text), new ProblemList());
            this.boot = boot;
            this.opening = opening;
            world = new World(new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1)));
            CoordinatorSettings settings = scenario.Coordinator;
            coordinator = new CoordinatorStation(
                settings with
                {
                    History = settings.History with { Folder = folder.PathTo(id) },
                },
                broker,
                new RecordingLog()
            );
            coordinator.Link.Changed += changes.Raise;
            edges =
            [
                .. world.Sites.Select(field =>
                {
                    SparkplugNode link = new(new LinkSettings(broker, id), field.Site.Id, new RecordingLog());
                    link.Changed += changes.Raise;
                    return (field.Site.Id, new EdgeNode(field.Site, field, link, journal: null, boot), link);
                }),
            ];
        }

        public Task LinkedAsync() =>
            UntilAsync(() => edges.All(edge => edge.Link.IsOnline && coordinator.Link.IsOnline(edge.Id)));

        public async Task CycleAsync()
        {
            Moment now = world.Now;
            Array.ForEach(edges, edge => edge.Node.Sense(now));
            await UntilAsync(() =>
                edges.All(edge => coordinator.Link.LatestReportFrom(edge.Id) >= edge.Node.LatestReportSent)
            );
            coordinator.Node.Run(now);
            await UntilAsync(() =>
                edges.All(edge => edge.Link.LatestCommandNumber >= coordinator.Link.LatestCommandTo(edge.Id))
            );
            Array.ForEach(edges, edge => edge.Node.Act());
            world.Advance();
        }

        public void AssertOnItsOwnPlans(int reports)
        {
            Assert.Equal(
                (reports * Tanks.Length, 0),
                (coordinator.Link.ReportsReceived, coordinator.Link.MessagesDropped)
            );
            Assert.All(edges, edge =>
            {
                Assert.Equal(boot, coordinator.Node.LatestReportOf(edge.Id)?.Boot);
                Assert.Equal(Mode.Coordinated, edge.Node.Decision.Mode);
                Assert.Equal(opening, edge.Node.Decision.Opening, 0.03);
            });
        }

        public async ValueTask DisposeAsync()
        {
            foreach ((_, EdgeNode node, SparkplugNode link) in edges)
            {
                await link.DisposeAsync();
                node.Dispose();
            }

            await coordinator.DisposeAsync();
        }

        private async Task UntilAsync(Func<bool> condition) =>
            Assert.True(await changes.UntilAsync(condition, Patience.Limit));
    }
}
