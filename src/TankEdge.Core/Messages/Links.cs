using System.Diagnostics.CodeAnalysis;
using TankEdge.Core.Records;

namespace TankEdge.Core.Messages;

/// <summary>An edge's line to its coordinator. Messages may be lost. No member blocks or throws.</summary>
public interface IEdgeLink
{
    /// <summary>True while a report has a chance of reaching the coordinator.</summary>
    bool IsOnline { get; }

    /// <summary>True while reports are wanted, which a SCADA may do without a coordinator.</summary>
    bool IsListenedTo => IsOnline;

    void Send(TankReport report);

    bool TryReceive([NotNullWhen(true)] out EdgeCommand? command);

    void Send(RecordBatch batch);

    /// <summary>The coordinator's latest confirmation, once.</summary>
    Watermark? TakeConfirmation();

    /// <summary>The record before which the coordinator last asked for a <see cref="Refill"/>, once.</summary>
    Watermark? TakeRefillRequest() => null;

    void Send(Refill refill) { }
}

/// <summary>The coordinator's line to its edges. Messages may be lost. No member blocks or throws.</summary>
public interface ICoordinatorLink
{
    /// <summary>How often tanks have announced themselves, as each does after a break in its link.</summary>
    long Births => 0;

    /// <summary>False before a tank's first birth and after its death.</summary>
    bool IsOnline(string tankId);

    void Send(string tankId, EdgeCommand command);

    bool TryReceive([NotNullWhen(true)] out TankReport? report);

    (string TankId, RecordBatch Batch)? TakeBatch();

    void Confirm(string tankId, Watermark stored);

    void AskForRefill(string tankId, Watermark before) { }

    (string TankId, Refill Refill)? TakeRefill() => null;
}
