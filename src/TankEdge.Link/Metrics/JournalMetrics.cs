using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>Stored records on their way up, and the coordinator's confirmation on its way down.</summary>
internal static class JournalMetrics
{
    public const string Records = "Journal/Records";
    public const string ConfirmedEpoch = "Journal/ConfirmedEpoch";
    public const string ConfirmedNumber = "Journal/ConfirmedNumber";

    /// <summary>
    /// The packed records; and each sample's level again, in the form that any historian understands.
    /// </summary>
    public static IEnumerable<Metric> Of(RecordBatch batch)
    {
        IEnumerable<Metric> levels = batch
            .Records.Where(record => record is { Kind: RecordKind.Sample, LevelM: not null })
            .Select(record =>
                MetricCodec.Named(
                    ReportedValues.Level.Metric,
                    DataType.Double,
                    record.LevelM,
                    MetricCodec.Milliseconds(record.Utc)
                )
            );
        foreach (
            Metric metric in levels.Append(
                MetricCodec.Named(
                    Records,
                    DataType.Bytes,
                    RecordCodec.Pack(batch.Records),
                    MetricCodec.Milliseconds(batch.Records[^1].Utc)
                )
            )
        )
        {
            metric.IsHistorical = true;
            yield return metric;
        }
    }

    public static RecordBatch? ReadBatch(MetricSet metrics) =>
        metrics.GetValueOrDefault(Records) is byte[] packed
        && RecordCodec.Unpack(packed) is { Length: > 0 and <= RecordBatch.RecordsMax } records
            ? new RecordBatch(records)
            : null;

    public static MetricSet Of(Watermark stored) =>
        new() { [ConfirmedEpoch] = stored.Epoch, [ConfirmedNumber] = stored.Number };

    public static Watermark? ReadConfirmation(MetricSet metrics) =>
        (metrics.Whole(ConfirmedEpoch), metrics.Whole(ConfirmedNumber)) is ({ } epoch, { } number)
            ? new Watermark(epoch, number)
            : null;
}
