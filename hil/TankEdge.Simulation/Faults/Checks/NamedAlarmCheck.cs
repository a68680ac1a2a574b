using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// A fault that has held water back for half an hour at a tank that now spills, or has run a pump dry, has raised an
/// alarm that names it. It is judged while it is the site's only fault in the field, since another may blind its
/// witness.
/// </summary>
internal sealed class NamedAlarmCheck : ICheck
{
    private const double GraceS = 1800;

    // What an earlier fault has taught the edge takes this long to fade.
    private const double AfterOtherS = 3600;
    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private readonly HashSet<AlarmKind> raised = [];
    private Fault? judged;
    private double otherUntilS = double.NegativeInfinity;
    private double matteredS;
    private bool hasAlarmNews;

    public NamedAlarmCheck(FaultRun run, FaultyEdge edge)
    {
        this.run = run;
        this.edge = edge;
        edge.Journal.Appended += record => hasAlarmNews |= record.Kind == RecordKind.Alarm;
    }

    public void AtCycle()
    {
        if (edge.Faults.All.Count == 0 && judged is null)
            return;
        Fault[] inField = [.. edge.Faults.All.Where(fault => fault.IsInField)];
        Fault? only = inField is [var one] ? one : null;
        if (only != judged || inField.Length > 1)
        {
            otherUntilS = judged is not null || inField.Length > 1 ? run.NowS + AfterOtherS : otherUntilS;
            judged = only;
            matteredS = 0;
            raised.Clear();
            hasAlarmNews = true;
        }

        if (judged is not null && (hasAlarmNews || edge.BootedAtS == run.NowS))
            NoteStandingAlarms();
        hasAlarmNews = false;

        if (judged is null || run.NowS < otherUntilS || edge.Node is null || edge.Site.Site.Control.Shadow)
        {
            matteredS = 0;
            return;
        }

        AlarmKind[] names = NamesWhileItMatters(judged);
        matteredS = names.Length > 0 ? matteredS + run.CycleS : 0;
        bool isCostly = edge.Site.IsSpilling || judged.Kind == FaultKind.PumpWelded;
        if (matteredS > GraceS && isCostly && !raised.Overlaps(names))
            run.Break(Promise.NothingWorse, edge, $"The fault {judged} does harm, and no alarm names it.");
    }

    /// <summary>
    /// The alarms that would name a fault. None while it has no effect, or nothing is wired that shows it.
    /// </summary>
    private AlarmKind[] NamesWhileItMatters(Fault fault)
    {
        SimulatedOutlet outlet = edge.Site.OutletOf(fault.Outlet);
        bool Has(Input kind) => edge.Has(kind, fault.Outlet);
        SimulatedPump? pump = fault.HitsPump ? outlet.Pumps[(int)fault.Size - 1] : null;
        AlarmKind failed = AlarmKind.Pump1Failed + (pump is null ? 0 : (int)fault.Size - 1);
        return fault.Kind switch
        {
            FaultKind.SensorDead or FaultKind.SensorErrorCode when fault.Sensor == Input.Level =>
            [
                AlarmKind.LevelUnusable,
                AlarmKind.SensorFault,
            ],
            FaultKind.ValveStuck
                when Has(Input.ValvePosition) && edge.CommandOf(outlet.Believed, Output.Valve) - outlet.Opening > 0.1 =>
                [AlarmKind.ValveStuck],
            FaultKind.OutletBlocked
                when Has(Input.Outflow) && outlet.IsBlocked && Math.Abs(fault.Size) >= 0.75 && outlet.Opening > 0.1 =>
            [
                AlarmKind.OutletBlocked,
            ],
            FaultKind.PumpTripped
            or FaultKind.DriveFault when Has(Input.PumpRunning) && pump?.ShowsFault == true && AreAllNeeded(outlet) =>
            [
                failed,
            ],
            FaultKind.PumpRagged when Has(Input.Outflow) && pump?.IsTurning == true =>
            [
                failed,
                AlarmKind.OutletBlocked,
            ],
            FaultKind.PumpWelded when Has(Input.PumpRunning) && pump is { IsTurning: true, IsCalled: false } =>
            [
                AlarmKind.PumpNotStopping,
            ],
            FaultKind.MainsLost
                when Has(Input.PumpRunning)
                    && edge.Site.Supply == Supply.None
                    && ModeOf(outlet) is Mode.Autonomous
                    && outlet.Pumps.Length > 0 =>
            [
                AlarmKind.MainsFailure,
                AlarmKind.Pump1Failed,
                AlarmKind.Pump2Failed,
            ],
            _ => [],
        };
    }

    private void NoteStandingAlarms() =>
        raised.UnionWith(
            edge.Node?.Report()
                .Alarms.Where(alarm => alarm.State is AlarmState.Unacknowledged or AlarmState.Acknowledged)
                .Select(alarm => alarm.Kind)
                ?? []
        );

    private Mode? ModeOf(SimulatedOutlet outlet) => edge.Node?.DecisionOf(outlet.Believed.Owner?.Index ?? 0).Mode;

    private bool AreAllNeeded(SimulatedOutlet outlet) =>
        edge.Site.IsSpilling
        && ModeOf(outlet) == Mode.Autonomous
        && outlet.Pumps.Length == outlet.Believed.Settings.Pumps?.Stages.Count
        && outlet.Believed.Tank.AutonomousCeilingM3s >= outlet.CapacityM3s;
}
