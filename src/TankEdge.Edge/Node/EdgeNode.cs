using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;

namespace TankEdge.Edge.Node;

/// <summary>
/// The edge behind its ports: field, link, journal, and the time that is passed in. Every harness runs this. A cycle
/// is <see cref="Sense"/> and then <see cref="Act"/>; on a box they follow at once, and a harness with a long cycle
/// lets the coordinator answer in between, as it would within a second.
/// </summary>
public sealed class EdgeNode
{
    private readonly IFieldPort field;
    private readonly IEdgeLink? link;
    private readonly Recorder? recorder;
    private readonly FieldInputs inputs = new();
    private readonly TankController controller;
    private Moment now;

    /// <param name="boot">Differs with each start.</param>
    public EdgeNode(Site site, IFieldPort field, IEdgeLink? link, IJournal? journal, long boot)
    {
        (this.field, this.link) = (field, link);
        controller = new TankController(site.Control, boot);
        recorder = journal is null ? null : new Recorder(journal, site);
        if (journal is not null)
            controller.Happened += journal.Append;
        controller.Write(Outputs);
    }

    public Decision Decision => controller.Decision;

    /// <summary>The latest outputs; before the first cycle, the safe ones.</summary>
    public FieldOutputs Outputs { get; } = new();

    /// <summary>The number of the latest report that was sent.</summary>
    public long LatestReportSent { get; private set; }

    public TankReport Report() => controller.Report();

    /// <summary>Reads, validates, estimates and reports.</summary>
    public void Sense(Moment moment)
    {
        now = moment;
        field.Capture(inputs, now);
        controller.Sense(inputs, now);
        if (controller.IsReportDue && link is { IsOnline: true })
        {
            TankReport report = Report();
            LatestReportSent = report.Number;
            link.Send(report);
        }
    }

    /// <summary>Takes commands, decides, writes and records.</summary>
    public void Act()
    {
        while (link is not null && link.TryReceive(out EdgeCommand? command))
            controller.Receive(command);
        controller.Decide();
        controller.Write(Outputs);
        field.Apply(Outputs);
        recorder?.Record(controller);
    }

    /// <summary>Puts the outputs in their safe state, for good.</summary>
    public void Stop()
    {
        controller.MakeSafe();
        controller.Write(Outputs);
        field.Apply(Outputs);
        recorder?.Record(controller);
    }
}
