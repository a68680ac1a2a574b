using TankEdge.Core.Records;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>Stored records on their way up; the coordinator's confirmations and requests on their way down.</summary>
internal static class JournalMetrics
{
    public const string Records = "Journal/Records";
    public const string ConfirmedEpoch = "Journal/ConfirmedEpoch";
    public const string ConfirmedNumber = "Journal/ConfirmedNumber";
    public const string RefillEpoch = "Journal/RefillEpoch";
    public const string RefillNumber = "Journal/RefillNumber";

    public static bool IsOne(string name) => name.StartsWith("Journal/", StringComparison.Ordinal);

    /// <summary>
    /// The samples' levels, the packed records, and the request that they answer. All are historical.
    /// </summary>
    public static List<Metric> Of(
        IReadOnlyList<JournalRecord> records,
        Watermark? refillsBefore,
        ulong levelAlias,
        ulong nowMs
    )
    {
        List<Metric> metrics = [];
        foreach (JournalRecord sample in records.Where(one => one is { Kind: RecordKind.Sample, LevelM: not null }))
        {
            metrics.Add(MetricCodec.Encode(DataType.Double, sample.LevelM));
            metrics[^1].Alias = levelAlias;
            metrics[^1].Timestamp = MetricCodec.Milliseconds(sample.Utc);
        }

        if (records.Count > 0)
        {
            metrics.Add(
                ServiceMetrics.Of(Records, RecordCodec.Pack(records), MetricCodec.Milliseconds(records[^1].Utc))
            );
        }
        if (refillsBefore is { } asked)
            metrics.AddRange(OfRequest(asked).Select(part => ServiceMetrics.Of(part.Key, part.Value, nowMs)));
        metrics.ForEach(metric => metric.IsHistorical = true);
        return metrics;
    }

    /// <summary>Empty if the message has no records, and null if they are malformed.</summary>
    public static JournalRecord[]? ReadRecords(MetricSet metrics) =>
        !metrics.TryGetValue(Records, out object? value) ? []
        : value is byte[] packed && RecordCodec.Unpack(packed) is { Length: > 0 and <= RecordBatch.RecordsMax } records
            ? records
        : null;

    public static MetricSet Of(Watermark stored) =>
        new() { [ConfirmedEpoch] = stored.Epoch, [ConfirmedNumber] = stored.Number };

    public static MetricSet OfRequest(Watermark before) =>
        new() { [RefillEpoch] = before.Epoch, [RefillNumber] = before.Number };

    public static Watermark? ReadConfirmation(MetricSet metrics) => Read(metrics, ConfirmedEpoch, ConfirmedNumber);

    public static Watermark? ReadRequest(MetricSet metrics) => Read(metrics, RefillEpoch, RefillNumber);

    private static Watermark? Read(MetricSet metrics, string epochName, string numberName) =>
        (metrics.Whole(epochName), metrics.Whole(numberName)) is ({ } epoch, { } number)
            ? new Watermark(epoch, number)
            : null;
}
