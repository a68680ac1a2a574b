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

    private Watermark? sent;
    private double sentAtS = double.NegativeInfinity;

    public void Run(double nowS)
    {
        if (link.TakeConfirmation() is { } stored)
            journal.Confirm(stored);
        if (!link.IsOnline)
        {
            sent = null;
        }
        else if (journal.Unconfirmed is { } batch && nowS - sentAtS >= (batch.Last == sent ? ResendAfterS : PauseS))
        {
            sent = batch.Last;
            sentAtS = nowS;
            link.Send(batch);
        }
    }
}
