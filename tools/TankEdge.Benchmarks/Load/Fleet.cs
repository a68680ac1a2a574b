using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Link;
using TankEdge.Simulation.Plant;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// Shipped edge nodes in this process, each on a connection of its own. They all cycle in the same instant.
/// </summary>
internal sealed class Fleet : IAsyncDisposable
{
    private readonly World world;
    private readonly Member[] members;

    /// <param name="linkOf">By an edge's index.</param>
    public Fleet(World world, Func<int, LinkSettings> linkOf, double sampleEveryS, double batchS)
    {
        this.world = world;
        members =
        [
            .. world.Sites.Select(
                (field, index) =>
                {
                    SparkplugNode link = new(linkOf(index), field.Site.Id, NullLogger.Instance);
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
                        journal,
                        linkOf(index).AwaitsReport
                    );
                    link.Changed += () => NoteArrival(member);
                    return member;
                }
            ),
        ];
    }

    /// <summary>By a plan's number, when it lay ready for its edge's next cycle.</summary>
    public ConcurrentDictionary<long, DateTime> Arrivals { get; } = [];

    public long ReportsSent { get; private set; }

    public long RecordsStored => members.Sum(member => member.Journal.StoredCount);

    public long MessagesDropped => members.Sum(member => member.Link.MessagesDropped);

    public long LatestPlanNumber => members.Max(member => member.Link.LatestCommandNumber);

    public int CountUncoordinated => members.Count(member => member.Node.Decision.Mode != Mode.Coordinated);

    /// <summary>How many edges are online, and why the others are not.</summary>
    public string LinkStates =>
        string.Join(
            "; ",
            members.CountBy(member => member.Link.Trouble ?? "online").Select(state => $"{state.Value} {state.Key}")
        );

    public bool IsOnline => members.All(member => member.Link.IsOnline);

    public bool IsAllConfirmed => members.All(member => member.Journal.Unconfirmed is null);

    public bool HavePlansSince(DateTime utc) =>
        members.All(member => Arrivals.GetValueOrDefault(member.Link.LatestCommandNumber) > utc);

    /// <summary>How many edges have taken a plan with a higher number, and are following it.</summary>
    public int CountFollowingPlansAfter(long number) =>
        members.Count(member =>
            member.Node.Report() is { Mode: Mode.Coordinated, PlanEcho: { Verdict: not Verdict.Refused } echo }
            && echo.Number > number
        );

    public void CloseJournals() => Array.ForEach(members, member => member.Journal.IsClosed = true);

    public void RunCycle(Moment now)
    {
        foreach (Member member in members)
        {
            long before = member.Node.LatestReportSent;
            member.Node.Sense(now);
            member.Node.Act();
            ReportsSent += member.Node.LatestReportSent == before ? 0 : 1;
            if (member.ShowsReports)
                member.Link.Show(member.Node.Report());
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

    private sealed record Member(EdgeNode Node, SparkplugNode Link, MemoryJournal Journal, bool ShowsReports);
}
