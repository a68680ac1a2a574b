using TankEdge.Core.Messages;
using TankEdge.Core.Records;

namespace TankEdge.Edge.Node;

/// <summary>
/// Sends the journal to the coordinator one batch at a time, and each batch again until it is confirmed.
/// </summary>
internal sealed class Forwarder(IJournal journal, IEdgeLink link)
{
    // A backlog leaves most of a slow link to live data.
    private const double PauseS = 2;
    private const double ResendAfterS = 60;

    private const double PatienceS = 20;

    private Watermark? sent;
    private double sentAtS = double.NegativeInfinity;
    private double waitingSinceS = double.PositiveInfinity;

    /// <summary>True while the link looks sound, and yet nobody confirms what is sent.</summary>
    public bool IsUnconfirmed { get; private set; }

    public void Run(double nowS)
    {
        if (link.TakeRefillRequest() is { } before)
            journal.FetchRefill(before);
        if (journal.TakeRefill() is { } refill)
            link.Send(refill);
        if (link.TakeConfirmation() is { } stored)
        {
            journal.Confirm(stored);
            waitingSinceS = double.PositiveInfinity;
        }
        if (!link.IsOnline)
        {
            sent = null;
            waitingSinceS = double.PositiveInfinity;
        }
        else if (journal.Unconfirmed is { } batch && nowS - sentAtS >= (batch.Last == sent ? ResendAfterS : PauseS))
        {
            sent = batch.Last;
            sentAtS = nowS;
            waitingSinceS = Math.Min(waitingSinceS, nowS);
            link.Send(batch);
        }

        IsUnconfirmed = nowS - waitingSinceS >= PatienceS;
    }
}
