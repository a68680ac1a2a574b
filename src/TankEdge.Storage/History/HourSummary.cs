using LiteDB;
using TankEdge.Core.Records;

namespace TankEdge.Storage.History;

/// <summary>One tank's samples of one hour, rolled up. The extremes are kept, so that no peak is lost.</summary>
public sealed record HourSummary(
    DateTime StartUtc,
    int Samples,
    double? LevelMinM,
    double? LevelMeanM,
    double? LevelMaxM,
    double? OutflowM3s,
    double RainMm,
    double OverflowM3,
    double MonitoredS
)
{
    public static DateTime StartOf(JournalRecord sample) => sample.Utc.Date.AddHours(sample.Utc.Hour);

    public static HourSummary Of(DateTime startUtc, IReadOnlyList<JournalRecord> samples) =>
        new(
            startUtc,
            samples.Count,
            samples.Min(sample => sample.LevelM),
            samples.Average(sample => sample.LevelM),
            samples.Max(sample => sample.LevelM),
            samples.Average(sample => sample.OutflowM3s),
            samples.Sum(sample => sample.RainMm ?? 0),
            samples.Sum(sample => sample.OverflowM3 ?? 0),
            samples.Sum(sample => sample.MonitoredS ?? 0)
        );

    internal static HourSummary FromBson(DateTime startUtc, BsonArray values)
    {
        double? At(int index) => values[index].IsNull ? null : values[index].AsDouble;
        return new HourSummary(
            startUtc,
            values[0].AsInt32,
            At(1),
            At(2),
            At(3),
            At(4),
            At(5) ?? 0,
            At(6) ?? 0,
            At(7) ?? 0
        );
    }

    internal BsonArray ToBson() =>
        [
            Samples,
            .. ((double?[])[LevelMinM, LevelMeanM, LevelMaxM, OutflowM3s, RainMm, OverflowM3, MonitoredS]).Select(
                value => value is { } known ? new BsonValue(known) : BsonValue.Null
            ),
        ];
}
