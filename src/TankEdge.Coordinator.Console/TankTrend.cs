using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>
/// What one tank has reported lately. The history has it only minutes later, and without the set points.
/// </summary>
internal sealed class TankTrend
{
    private const double EveryS = 60;
    private const int PointsMax = 360;
    private const double RainWindowS = 900;

    private readonly Queue<TrendPoint> points = [];
    private readonly Queue<(double AtS, double TotalMm)> rain = [];
    private readonly Dictionary<string, DateTime> alarmsSince = [];
    private TankReport? latest;
    private double notedAtS = double.NegativeInfinity;

    public IReadOnlyCollection<TrendPoint> Points => points;

    public double? RainMmPerHour { get; private set; }

    /// <summary>When the present prediction was first reported.</summary>
    public DateTime PredictedAt { get; private set; }

    public DateTime SinceOf(AlarmStatus alarm) => alarmsSince.GetValueOrDefault(alarm.Name);

    /// <param name="asked">The set point that the tank has been given, if any.</param>
    public void Follow(TankReport report, DateTime utc, double nowS, (SetPointKind Kind, double Value)? asked)
    {
        if (ReferenceEquals(report, latest))
            return;
        if (report.Boot != latest?.Boot || !report.RainTotalMm.IsGood)
            rain.Clear();
        if (
            report.Prediction?.LevelsM.SequenceEqual(latest?.Prediction?.LevelsM ?? []) == false
            || report.Prediction?.LevelsM.Distinct().Count() == 1
        )
        {
            PredictedAt = utc;
        }

        latest = report;
        foreach (string gone in alarmsSince.Keys.Except(report.Alarms.Select(alarm => alarm.Name)).ToArray())
            alarmsSince.Remove(gone);
        foreach (AlarmStatus alarm in report.Alarms)
            alarmsSince.TryAdd(alarm.Name, utc);
        if (nowS - notedAtS < EveryS - 1)
            return;
        notedAtS = nowS;
        points.Enqueue(
            new TrendPoint(
                utc,
                Brief(report.LevelM.OrNull()),
                Brief(report.InflowM3s.OrNull() * 1000),
                Brief(report.OutflowM3s.OrNull() * 1000),
                Brief(report.Opening.OrNull()),
                Brief(asked?.Kind == SetPointKind.Outflow ? asked?.Value * 1000 : null),
                Brief(asked?.Kind == SetPointKind.Opening ? asked?.Value : null)
            )
        );
        if (points.Count > PointsMax)
            points.Dequeue();
        FollowRain(report.RainTotalMm.OrNull(), nowS);
    }

    private static float? Brief(double? value) => Figures.Brief(value) is { } brief ? (float)brief : null;

    private void FollowRain(double? totalMm, double nowS)
    {
        while (rain.TryPeek(out var oldest) && nowS - oldest.AtS > RainWindowS + 1)
            rain.Dequeue();
        RainMmPerHour =
            rain.TryPeek(out var first) && totalMm >= first.TotalMm
                ? (totalMm - first.TotalMm) * 3600 / (nowS - first.AtS)
                : null;
        if (totalMm is { } known)
            rain.Enqueue((nowS, known));
    }
}
