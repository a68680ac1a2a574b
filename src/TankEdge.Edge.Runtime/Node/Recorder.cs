using TankEdge.Control;
using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.Edge.Traces;

namespace TankEdge.Edge.Node;

/// <summary>
/// Turns one controller's cycles into samples, events, traces and saved state, with few writes to the flash.
/// </summary>
internal sealed class Recorder : IDisposable
{
    // A mode that flaps may write this many events in a row, and then one a minute. The trace still has every cycle.
    private const double DecisionBurst = 20;
    private const double DecisionsPerS = 1.0 / 60;

    private readonly IJournal journal;
    private readonly Site site;
    private readonly TankController controller;
    private readonly (Mode Mode, ReasonCode? Interlock)?[] recorded;
    private TraceWriter trace;

    private (double AtS, double RainMm, double OverflowM3, double MonitoredS)? sampled;
    private long? sampledStarts;
    private double decisionAllowance = DecisionBurst;
    private long pumpSwitches;
    private bool hasStateChanged;

    /// <param name="predecessor">The one before a change of settings, whose latest sample the next follows on.</param>
    public Recorder(IJournal journal, Site site, TankController controller, Recorder? predecessor = null)
    {
        sampled = predecessor?.sampled;
        sampledStarts = controller.PumpStarts;
        this.journal = journal;
        this.site = site;
        this.controller = controller;
        recorded = new (Mode, ReasonCode?)?[site.Control.AllOutlets().Count];
        trace = new TraceWriter(controller, site.Control, continues: false);
        controller.Happened += record =>
        {
            journal.Append(record);
            hasStateChanged = true;
        };
    }

    public void Record(Moment now, FieldInputs inputs, List<EdgeCommand> commands, AlarmSet hostTrouble)
    {
        trace.Add(now, inputs, commands, hostTrouble, controller);
        RecordDecisions();
        if (sampled is not { } last || controller.UptimeS - last.AtS >= site.SampleEveryS - (site.CycleS / 2))
            Sample();
        if (trace.DurationS >= site.BatchS - (1.5 * site.CycleS))
            Flush();
        else if (hasStateChanged || controller.PumpSwitches != pumpSwitches)
            SaveState();
    }

    public void Note(string what, string text) =>
        journal.Append(controller.Describe(RecordKind.Lifecycle) with { State = what, Text = text });

    /// <summary>Writes all that is waiting.</summary>
    public void Flush()
    {
        if (trace.Finish(site.CompressesRawInputs) is { } block)
            journal.Append(block);
        SaveState();
        trace.Dispose();
        trace = new TraceWriter(controller, site.Control, continues: true);
    }

    /// <summary>
    /// Closes the interval since the latest sample, so that the totals of the samples leave nothing out.
    /// </summary>
    public void Sample()
    {
        if (sampled?.AtS == controller.UptimeS)
            return;
        (double? rainMm, double overflowM3, double monitoredS) = controller.Totals;
        var last = sampled ?? (controller.UptimeS, rainMm ?? 0, overflowM3, monitoredS);
        journal.Append(
            controller.Describe(RecordKind.Sample) with
            {
                DurationS = controller.UptimeS - last.AtS,
                RainMm = rainMm - last.RainMm,
                PumpStarts = controller.PumpStarts - sampledStarts,
                OverflowM3 = overflowM3 - last.OverflowM3,
                MonitoredS = monitoredS - last.MonitoredS,
            }
        );
        sampled = (controller.UptimeS, rainMm ?? last.RainMm, overflowM3, monitoredS);
        sampledStarts = controller.PumpStarts;
    }

    public void Dispose() => trace.Dispose();

    private void RecordDecisions()
    {
        decisionAllowance = Math.Min(decisionAllowance + (DecisionsPerS * site.CycleS), DecisionBurst);
        for (int outlet = 0; outlet < recorded.Length && decisionAllowance >= 1; outlet++)
        {
            Decision decision = controller.DecisionOf(outlet);
            (Mode, ReasonCode?) present = (decision.Mode, decision.Reason.IsInterlock ? decision.Reason.Code : null);
            if (present == recorded[outlet])
                continue;

            recorded[outlet] = present;
            decisionAllowance--;
            hasStateChanged = true;
            journal.Append(
                controller.Describe(RecordKind.Decision) with
                {
                    Subject = site.Control.Tank.Outlet.Parts.ElementAtOrDefault(outlet)?.Id ?? "",
                    State = Names.Of(decision.Mode),
                    Text = decision.Reason.ToString(),
                    Opening = decision.Opening,
                }
            );
        }
    }

    private void SaveState()
    {
        hasStateChanged = false;
        pumpSwitches = controller.PumpSwitches;
        journal.SaveState(controller.SaveDurable());
    }
}
