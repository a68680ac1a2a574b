using System.Diagnostics.CodeAnalysis;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Process;

namespace TankEdge.Simulation.Loop;

/// <summary>The link in memory: instant, with seeded loss, and a line to each tank that can be cut.</summary>
internal sealed class MemoryLink(double loss, long seed) : ICoordinatorLink
{
    private readonly RandomSource random = new(seed, "link");
    private readonly Queue<TankReport> reports = [];
    private readonly Queue<(string, RecordBatch)> batches = [];
    private readonly Dictionary<string, Line> lines = [];

    public Line LineTo(string tankId) =>
        lines.TryGetValue(tankId, out Line? line) ? line : lines[tankId] = new Line(this, tankId);

    public bool IsOnline(string tankId) => LineTo(tankId).IsOnline;

    public void Send(string tankId, EdgeCommand command)
    {
        if (IsOnline(tankId) && !IsLost())
            LineTo(tankId).Commands.Enqueue(command);
    }

    public bool TryReceive([NotNullWhen(true)] out TankReport? report) => reports.TryDequeue(out report);

    public (string TankId, RecordBatch Batch)? TakeBatch() =>
        batches.TryDequeue(out (string, RecordBatch) next) ? next : null;

    public void Confirm(string tankId, Watermark stored)
    {
        if (IsOnline(tankId) && !IsLost())
            LineTo(tankId).Confirmations.Enqueue(stored);
    }

    private bool IsLost() => random.Happens(loss);

    internal sealed class Line(MemoryLink link, string tankId) : IEdgeLink
    {
        public bool IsOnline { get; set; } = true;

        public Queue<EdgeCommand> Commands { get; } = [];

        public Queue<Watermark> Confirmations { get; } = [];

        public Watermark? TakeConfirmation() => Confirmations.TryDequeue(out Watermark stored) ? stored : null;

        public void Send(RecordBatch batch)
        {
            if (IsOnline && !link.IsLost())
                link.batches.Enqueue((tankId, batch));
        }

        public void Send(TankReport report)
        {
            if (IsOnline && !link.IsLost())
                link.reports.Enqueue(report);
        }

        public bool TryReceive([NotNullWhen(true)] out EdgeCommand? command) => Commands.TryDequeue(out command);
    }
}
