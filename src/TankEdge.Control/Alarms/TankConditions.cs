using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.Control.Alarms;

/// <summary>Says what a cycle's readings show to be abnormal. Each outlet finds its own alarms.</summary>
internal sealed class TankConditions(ControlSettings settings, Situation seen, SiteAlarms alarms)
{
    private readonly double highLevelM = settings.HighLevelM;
    private readonly (int Index, OwnPointSettings Settings, AlarmPanel Panel)[] points =
    [
        .. settings
            .OwnPoints.Index()
            .SelectMany(own =>
                own.Item.Point.Alarm is { } alarm
                    ? [(own.Index, own.Item, alarms.AddPoint(own.Item.Point.Name, alarm))]
                    : Array.Empty<(int, OwnPointSettings, AlarmPanel)>()
            ),
    ];

    /// <param name="isLevelDisputed">True while the floats of a pump station contradict the level.</param>
    public void Find(bool isLevelDisputed)
    {
        AlarmPanel tank = alarms.Tank;
        bool hasLevel = seen.LevelM.TryGet(out double levelM);
        bool wasHigh = tank.IsAbnormal(AlarmKind.HighLevel);
        bool isHigh = hasLevel ? levelM >= highLevelM - (wasHigh ? settings.Alarms.DeadBandM : 0) : wasHigh;
        tank.Set(AlarmKind.LevelUnusable, !hasLevel);
        tank.Set(AlarmKind.LevelsDisagree, seen.LevelsDisagree || isLevelDisputed);
        tank.Set(AlarmKind.SensorFault, seen.BadInput is { } bad && (hasLevel || bad.Point.Kind != Input.Level));
        tank.Set(AlarmKind.HighLevel, seen.HighFloat.IsOn || isHigh);
        tank.Set(AlarmKind.ClockUnset, !Moment.IsSet(seen.Utc));

        // While a point is unknown, its alarm stays as it was.
        foreach ((int index, OwnPointSettings point, AlarmPanel panel) in points)
        {
            bool wasBeyond = panel.IsAbnormal(AlarmKind.OwnPoint);
            bool isBeyond = seen.OwnPoints[index].TryGet(out double value)
                ? point.IsBeyond(value, wasBeyond)
                : wasBeyond;
            panel.Set(AlarmKind.OwnPoint, isBeyond);
        }
    }

    /// <summary>The catalogue's text, or a more exact one where this cycle's readings give it.</summary>
    public string Describe(AlarmStatus alarm) =>
        alarm.Kind switch
        {
            AlarmKind.SensorFault when seen.BadInput is var (point, quality) =>
                $"The input {point} is {Names.Of(quality)}.",
            AlarmKind.HighLevel => FormattableString.Invariant($"The level has reached {highLevelM:0.00} m."),
            _ => AlarmCatalogue.Of(alarm, settings.OwnPoints.Select(own => own.Point)).Text,
        };
}
