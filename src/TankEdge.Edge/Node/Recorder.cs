using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Edge.Sites;

namespace TankEdge.Edge.Node;

/// <summary>Turns cycles into journal records: a sample now and then, and an event when the mode changes.</summary>
internal sealed class Recorder(IJournal journal, Site site)
{
    private double sampledAtS = double.NegativeInfinity;
    private Mode? mode;

    public void Record(TankController controller)
    {
        Decision decision = controller.Decision;
        if (decision.Mode != mode)
            journal.Append(controller.Describe(RecordKind.Decision));
        mode = decision.Mode;
        if (controller.UptimeS - sampledAtS < site.SampleEveryS - (site.CycleS / 2))
            return;
        sampledAtS = controller.UptimeS;
        journal.Append(controller.Describe(RecordKind.Sample));
    }
}
