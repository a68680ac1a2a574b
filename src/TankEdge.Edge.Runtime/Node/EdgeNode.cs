using System.Collections.Concurrent;
using TankEdge.Control;
using TankEdge.Control.Alarms;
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
public sealed class EdgeNode : IDisposable
{
    private const int CommandsPerCycleMax = 64;

    private readonly IFieldPort field;
    private readonly IEdgeLink? link;
    private readonly IJournal? journal;
    private readonly Forwarder? forwarder;
    private readonly FieldInputs inputs = new();
    private readonly List<EdgeCommand> commands = [];
    private readonly ConcurrentQueue<OperatorCommand> localCommands = [];
    private Site site;
    private TankController controller;
    private Recorder? recorder;
    private Moment now;
    private long journalLosses;
    private long latestLocalNumber;

    /// <param name="boot">Differs with each start.</param>
    public EdgeNode(Site site, IFieldPort field, IEdgeLink? link, IJournal? journal, long boot)
    {
        this.site = site;
        this.field = field;
        this.link = link;
        this.journal = journal;
        controller = new TankController(site.Control, boot);
        forwarder = journal is null || link is null ? null : new Forwarder(journal, link);
        controller.Write(Outputs);
    }

    public Decision Decision => controller.Decision;

    /// <summary>The latest outputs; before the first cycle, the safe ones.</summary>
    public FieldOutputs Outputs { get; } = new();

    /// <summary>The number of the latest report that was sent.</summary>
    public long LatestReportSent { get; private set; }

    /// <inheritdoc cref="Forwarder.IsUnconfirmed"/>
    internal bool AreRecordsUnconfirmed => forwarder?.IsUnconfirmed == true;

    /// <inheritdoc cref="TankController.DecisionOf"/>
    public Decision DecisionOf(int outlet) => controller.DecisionOf(outlet);

    public TankReport Report() => controller.Report();

    /// <summary>From any thread, queues a command that a SCADA gave straight to this edge.</summary>
    /// <returns>The number that its echo will have, or null if too many are waiting.</returns>
    public long? Submit(OperatorCommand command)
    {
        if (localCommands.Count >= CommandsPerCycleMax)
            return null;
        long number = Interlocked.Increment(ref latestLocalNumber);
        localCommands.Enqueue(command with { CoordinatorEpoch = OperatorCommand.LocalEpoch, Number = number });
        return number;
    }

    /// <summary>Reads, validates, estimates and reports.</summary>
    public void Sense(Moment moment)
    {
        now = moment;
        if (recorder is null && journal is not null)
            Begin(journal);
        field.Capture(inputs, now);
        controller.Sense(inputs, now);
        if (controller.IsReportDue && link is { IsListenedTo: true })
        {
            TankReport report = Report();
            LatestReportSent = report.Number;
            link.Send(report);
        }
    }

    /// <summary>Takes commands, decides, writes, records, and last forwards old records.</summary>
    /// <param name="hostTrouble">Alarm conditions beyond those that the ports show.</param>
    public void Act(AlarmSet hostTrouble = default)
    {
        commands.Clear();
        while (link is not null && commands.Count < CommandsPerCycleMax && link.TryReceive(out EdgeCommand? sent))
        {
            if (sent is OperatorCommand { CoordinatorEpoch: OperatorCommand.LocalEpoch } written)
                Submit(written);
            else
                commands.Add(sent);
        }
        while (commands.Count < CommandsPerCycleMax && localCommands.TryDequeue(out OperatorCommand? local))
            commands.Add(local);
        foreach (EdgeCommand command in commands)
            controller.Receive(command);

        long losses = journal?.Losses ?? 0;
        hostTrouble = hostTrouble
            .With(AlarmKind.OutputsFailing, field.IsWriteFailing)
            .With(AlarmKind.LinkDown, link is { IsOnline: false })
            .With(AlarmKind.RecordsUnconfirmed, AreRecordsUnconfirmed)
            .With(AlarmKind.JournalFailing, journal is { IsFailing: true })
            .With(AlarmKind.RecordsLost, losses > journalLosses);
        journalLosses = losses;
        controller.Decide(hostTrouble);
        controller.Write(Outputs);
        field.Apply(Outputs);
        recorder?.Record(now, inputs, commands, hostTrouble);
        forwarder?.Run(now.MonotonicS);
    }

    /// <summary>
    /// Takes new settings between two cycles, keeping timers, plan and alarms. The wiring must be the same.
    /// </summary>
    public void Reconfigure(Site changed)
    {
        TankController successor = new(changed.Control, boot: 0);
        successor.TakeOverFrom(controller);
        EndRecording();
        site = changed;
        controller = successor;
        recorder = journal is null ? null : new Recorder(journal, site, controller, recorder);
        recorder?.Note("reconfigured", "The changed site file was applied.");
    }

    /// <inheritdoc cref="TankController.SafeOutputs"/>
    public FieldOutputs SafeOutputs() => controller.SafeOutputs();

    /// <summary>Records the stop. Whoever owns the field writes <see cref="SafeOutputs"/> first.</summary>
    public void Dispose()
    {
        controller.MakeSafe();
        recorder?.Note("stopped", "The edge stopped, with its outputs safe.");
        EndRecording();
    }

    private void EndRecording()
    {
        recorder?.Sample();
        recorder?.Flush();
        recorder?.Dispose();
    }

    // Left until the first cycle, because only then is the time known.
    private void Begin(IJournal opened)
    {
        string text = "The edge started.";
        controller.Happened += opened.Append;
        try
        {
            controller.Restart(opened.SavedState, now.Utc);
        }
        catch (InvalidDataException error)
        {
            text = $"The edge started afresh. {error.Message}";
        }

        controller.Happened -= opened.Append;
        recorder = new Recorder(opened, site, controller);
        recorder.Note("started", text);
    }
}
