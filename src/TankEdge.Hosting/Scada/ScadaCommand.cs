using TankEdge.Core.Messages;

namespace TankEdge.Hosting.Scada;

/// <summary>What a Modbus client can ask for. Clients write the numbers, so they never change.</summary>
internal enum ScadaAction
{
    Opening = 1,
    Outflow = 2,
    Automatic = 3,
    Acknowledge = 4,
    AcknowledgeAll = 5,
}

/// <summary>What a client's command registers held when it pulled the trigger. Nothing in it is checked yet.</summary>
internal sealed record ScadaCommand(ScadaAction Action, int DurationMin, double SetPoint, int AlarmAddress)
{
    // The console's limits.
    public const int DurationMaxMin = 31 * 24 * 60;
    private const double OutflowMaxLps = 1e6;

    /// <summary>
    /// The commands for the edge: none if there is nothing to acknowledge, and null if it is invalid.
    /// </summary>
    public OperatorCommand[]? ForEdge(string user, CommandPlace place, MapBlock block, TankReport report)
    {
        ManualCommand handBack = new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            DurationS = 0,
            OutletId = place.OutletId,
        };
        ManualCommand manual = handBack with { DurationS = DurationMin * 60, Value = Math.Round(SetPoint, 6) };
        IEnumerable<AlarmStatus> waiting = report.Alarms.Where(alarm =>
            MapEntries.AwaitsAcknowledgement(alarm)
            && (place.OutletId is null || (alarm.Subject == place.OutletId && alarm.Kind != AlarmKind.OwnPoint))
        );
        return Action switch
        {
            ScadaAction.Opening when IsWithin(1) => [manual],
            ScadaAction.Outflow when IsWithin(OutflowMaxLps) =>
            [
                manual with
                {
                    Kind = SetPointKind.Outflow,
                    Value = manual.Value / 1000,
                },
            ],
            ScadaAction.Automatic => [handBack],
            ScadaAction.Acknowledge when AlarmIn(block) is { } meant =>
            [
                .. waiting.Where(meant.Covers).Select(alarm => Acknowledging(user, alarm)),
            ],
            ScadaAction.AcknowledgeAll => [.. waiting.Select(alarm => Acknowledging(user, alarm))],
            _ => null,
        };
    }

    private static AlarmCommand Acknowledging(string user, AlarmStatus alarm) =>
        new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            Alarm = alarm.Kind,
            Subject = alarm.Subject,
            Action = AlarmAction.Acknowledge,
        };

    // A round number in the wrong word order, such as 0.5, arrives as a subnormal one. It would shut the outlet.
    private bool IsWithin(double setPointMax) =>
        DurationMin is >= 1 and <= DurationMaxMin
        && SetPoint >= 0
        && SetPoint <= setPointMax
        && !float.IsSubnormal((float)SetPoint);

    private MappedAlarm? AlarmIn(MapBlock block) =>
        block.Entries.FirstOrDefault(entry => block.Start + entry.Offset == AlarmAddress)?.Alarm;
}
