using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// Shipped edge nodes in this process, each on a connection of its own. They all cycle in the same instant.
/// </summary>
internal sealed class Fleet : IAsyncDisposable
{
    private readonly World world;
    private readonly Member[] members;

    public Fleet(RunSetup setup, BrokerAccess broker, double sampleEveryS, double batchS)
    {
        world = new World(setup);
        members =
        [
            .. world.Sites.Select(field =>
            {
                SparkplugNode link = new(
                    new LinkSettings(broker, setup.Scenario.Network.Id),
                    field.Site.Id,
                    NullLogger.Instance
                );
                MemoryJournal journal = new();
                Member member = new(
                    new EdgeNode(
                        field.Site with
                        {
                            SampleEveryS = sampleEveryS,
                            BatchS = batchS,
                        },
                        field,
                        link,
                        journal,
                        boot: 1
                    ),
                    link,
                    journal
                );
                link.Changed += () => NoteArrival(member);
                return member;
            }),
        ];
    }

    /// <summary>By a plan's number, when it lay ready for its edge's next cycle.</summary>
    public ConcurrentDictionary<long, DateTime> Arrivals { get; } = [];

    public long ReportsSent { get; private set; }

    public long RecordsStored => members.Sum(member => member.Journal.StoredCount);

    public long MessagesDropped => members.Sum(member => member.Link.MessagesDropped);

    public bool IsOnline => members.All(member => member.Link.IsOnline);

    public bool IsAllConfirmed => members.All(member => member.Journal.Unconfirmed is null);

    public bool HavePlansSince(DateTime utc) =>
        members.All(member => Arrivals.GetValueOrDefault(member.Link.LatestCommandNumber) > utc);

    public void CloseJournals() => Array.ForEach(members, member => member.Journal.IsClosed = true);

    public void RunCycle(Moment now)
    {
        foreach (Member member in members)
        {
            long before = member.Node.LatestReportSent;
            member.Node.Sense(now);
            member.Node.Act();
            ReportsSent += member.Node.LatestReportSent == before ? 0 : 1;
        }

        world.Advance();
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(members.Select(member => member.Link.DisposeAsync().AsTask()));
        Array.ForEach(members, member => member.Node.Dispose());
    }

    private void NoteArrival(Member member)
    {
        if (member.Link.LatestCommandNumber is > 0 and var number)
            Arrivals.TryAdd(number, DateTime.UtcNow);
    }

    private sealed record Member(EdgeNode Node, SparkplugNode Link, MemoryJournal Journal);
}
