using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// What a dead or silent sensor measures is unknown in every report and record, and no plan holds anything but numbers.
/// </summary>
internal sealed class UnknownValueCheck : ICheck
{
    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private readonly ControlSettings site;

    public UnknownValueCheck(FaultRun run, FaultyEdge edge)
    {
        this.run = run;
        this.edge = edge;
        site = edge.Site.Site.Control;
        edge.Reported += report =>
        {
            BreakIf(
                IsLevelUnknown && (report.LevelM.IsGood || report.InflowM3s.IsGood || report.Prediction is not null),
                "A report gives a level, an inflow or a prediction while the level is unknown."
            );
            BreakIf(
                IsUnknown(Input.RainTotal) && report.RainTotalMm.IsGood,
                "A report gives rain while the gauge is dead."
            );
            BreakIf(
                IsLevelUnknown && IsMeterUnknown && report.OutflowM3s.IsGood,
                "A report gives an outflow with neither a level nor a meter."
            );
        };
        edge.Journal.Appended += record =>
            BreakIf(IsLevelUnknown && record.LevelM is not null, "A record gives a level while the level is unknown.");
        edge.Received += command =>
            BreakIf(
                command is Plan plan && !plan.SetPoints.All(value => value is >= 0 and < double.PositiveInfinity),
                "A plan holds a set point that is no number."
            );
    }

    private bool IsLevelUnknown =>
        IsUnknown(Input.Level) && (!site.Has(Input.SecondLevel) || IsUnknown(Input.SecondLevel));

    // Without a level, the outflow takes a meter behind all outlets, or one behind each.
    private bool IsMeterUnknown =>
        site.Outlets.Count == 0
            ? IsUnknown(Input.Outflow)
            : (IsUnknown(Input.Outflow) || !edge.Has(Input.Outflow))
                && edge.Site.Outlets.Any(outlet => IsUnknown(Input.Outflow, outlet.Believed.Owner));

    public void AtCycle() =>
        BreakIf(
            IsLevelUnknown && edge.Node?.Decision.Mode is Mode.Coordinated or Mode.Autonomous,
            "The tank is controlled by a level that is unknown."
        );

    private bool IsUnknown(Input sensor, PointOwner? owner = null) =>
        IsUnknown(new InputPoint(sensor) { Owner = owner });

    private bool IsUnknown(InputPoint sensor) =>
        edge.Site.Faults.StateOf(sensor) switch
        {
            SensorState.Dead => true,
            SensorState.ErrorCode => sensor.Kind == Input.Level,
            SensorState.Silent => site.Signals.Any(signal =>
                signal.Point == sensor && run.NowS - edge.Site.Faults.FaultySinceS(sensor) > signal.StaleAfterS
            ),
            _ => false,
        };

    private void BreakIf(bool isBroken, string what)
    {
        if (isBroken)
            run.Break(Promise.UnknownValues, edge, what);
    }
}
