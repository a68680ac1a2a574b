using System.Diagnostics.CodeAnalysis;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>One start of the shipped coordinator, on a clock, a disk and a link that can fail.</summary>
internal sealed class FaultyCoordinator : ICoordinatorLink, IDisposable
{
    private readonly FaultRun run;
    private readonly FaultyClock clock;
    private readonly ModelHistory history;
    private readonly Queue<TankReport> reports = [];
    private readonly Queue<(string, RecordBatch)> batches = [];
    private readonly Queue<(string, Refill)> refills = [];

    public FaultyCoordinator(FaultRun run, long epoch)
    {
        this.run = run;
        clock = new FaultyClock(run.Central);
        history = new ModelHistory(run.Disk, run.Central);
        Node = new CoordinatorNode(
            run.Believed.Coordinator,
            this,
            run.Bugs.OnHistory?.Invoke(history) ?? history,
            epoch
        );
    }

    public CoordinatorNode Node { get; }

    public Moment Now { get; private set; }

    public void Hear(string tankId, object message)
    {
        if (message is TankReport sent && (run.Bugs.OnReport is { } bug ? bug(sent) : sent) is { } report)
            reports.Enqueue(report);
        else if (message is Refill refill)
            refills.Enqueue((tankId, refill));
        else if (message is RecordBatch batch)
            batches.Enqueue((tankId, batch));
    }

    public void Run()
    {
        history.Sync();
        Node.Run(Now = clock.At(run.World.Now));
    }

    public bool IsOnline(string tankId) => run.EdgeOf(tankId).IsConnected;

    public void Send(string tankId, EdgeCommand command) => SendDown(tankId, command);

    public void Confirm(string tankId, Watermark stored) => SendDown(tankId, stored);

    public void AskForRefill(string tankId, Watermark before) => SendDown(tankId, new Refill(before, []));

    public (string TankId, Refill Refill)? TakeRefill() => refills.TryDequeue(out (string, Refill) next) ? next : null;

    public bool TryReceive([NotNullWhen(true)] out TankReport? report) => reports.TryDequeue(out report);

    public (string TankId, RecordBatch Batch)? TakeBatch() =>
        batches.TryDequeue(out (string, RecordBatch) next) ? next : null;

    public void Dispose() => Node.Dispose();

    private void SendDown(string tankId, object message)
    {
        if (IsOnline(tankId))
            run.EdgeOf(tankId).Downlink.Send(message, run.World.Now.MonotonicS);
    }
}
