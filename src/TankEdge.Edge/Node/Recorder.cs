using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Edge.Sites;

namespace TankEdge.Edge.Node;

/// <summary>Turns cycles into journal records: a sample now and then, and an event when the mode changes.</summary>
internal sealed class Recorder(IJournal journal, Site site)
{
    private double sampledAtS = double.NegativeInfinity;
    private Mode? mode;

    public void Record(TankController controller, DateTime utc)
    {
        Decision decision = controller.Decision;
        if (decision.Mode != mode)
            journal.Append(Describe(RecordKind.Decision, controller, utc));
        mode = decision.Mode;
        if (controller.UptimeS - sampledAtS < site.SampleEveryS - (site.CycleS / 2))
            return;
        sampledAtS = controller.UptimeS;
        journal.Append(Describe(RecordKind.Sample, controller, utc));
    }

    private static JournalRecord Describe(RecordKind kind, TankController controller, DateTime utc) => new()
    {
        Kind = kind,
        Utc = utc,
        UptimeS = controller.UptimeS,
        State = Names.Of(controller.Decision.Mode),
        Text = controller.Decision.Reason.ToString(),
        LevelM = controller.LevelM.OrNull(),
        OutflowM3s = controller.OutflowM3s.OrNull(),
        Opening = controller.Decision.Opening,
    };
}
