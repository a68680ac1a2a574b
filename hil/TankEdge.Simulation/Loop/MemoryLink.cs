using System.Diagnostics.CodeAnalysis;
using TankEdge.Core.Messages;

namespace TankEdge.Simulation.Loop;

/// <summary>The link in memory: instant, with seeded loss, and a line to each tank that can be cut.</summary>
internal sealed class MemoryLink(double loss, long seed) : ICoordinatorLink
{
    private readonly Chance chance = new(seed, "link");
    private readonly Queue<TankReport> reports = [];
    private readonly Dictionary<string, Line> lines = [];

    public Line LineTo(string tankId) => lines.TryGetValue(tankId, out Line? line) ? line : lines[tankId] = new Line(this);

    public bool IsOnline(string tankId) => LineTo(tankId).IsOnline;

    public void Send(string tankId, EdgeCommand command)
    {
        if (IsOnline(tankId) && !IsLost())
            LineTo(tankId).Commands.Enqueue(command);
    }

    public bool TryReceive([NotNullWhen(true)] out TankReport? report) => reports.TryDequeue(out report);

    private bool IsLost() => chance.Happens(loss);

    internal sealed class Line(MemoryLink link) : IEdgeLink
    {
        public bool IsOnline { get; set; } = true;

        public Queue<EdgeCommand> Commands { get; } = [];

        public void Send(TankReport report)
        {
            if (IsOnline && !link.IsLost())
                link.reports.Enqueue(report);
        }

        public bool TryReceive([NotNullWhen(true)] out EdgeCommand? command) => Commands.TryDequeue(out command);
    }
}
