using TankEdge.Coordinator.Node;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Planning;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Loop;

/// <summary>The shipped edges and coordinator of a scenario, joined by a link in memory.</summary>
internal sealed class ControlSystem : IDisposable
{
    /// <param name="fields">One for each of the scenario's sites.</param>
    public ControlSystem(Scenario scenario, IEnumerable<IFieldPort> fields, bool noLink, long seed)
    {
        Link = new MemoryLink(scenario.Imperfections.MessageLoss, seed);
        bool isLinked = !noLink && scenario.Coordinator.Strategy != NetworkStrategy.None;
        Coordinator = isLinked ? new CoordinatorNode(scenario.Coordinator, Link, history: null, epoch: 1) : null;
        Edges =
        [
            .. scenario.Sites.Zip(fields, (site, field) =>
                new EdgeNode(site, field, isLinked ? Link.LineTo(site.Id) : null, journal: null, boot: 1)
            ),
        ];
    }

    public MemoryLink Link { get; }

    public CoordinatorNode? Coordinator { get; }

    public EdgeNode[] Edges { get; }

    public void Dispose() => Coordinator?.Dispose();

    public void RunCycle(Moment now)
    {
        foreach (EdgeNode edge in Edges)
            edge.Sense(now);
        Coordinator?.Run(now);
        foreach (EdgeNode edge in Edges)
            edge.Act();
    }
}
