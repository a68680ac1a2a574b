using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>
/// The metrics of a birth that are no part of a report. Their aliases are the same at every site and in every
/// release, so that a broker can tell what a command writes. New ones go at the end.
/// </summary>
internal static class ServiceMetrics
{
    public const string Answer = "Command/Answer";

    // Above those of the largest site's report.
    private const ulong FirstAlias = 5001;

    public static OrderedDictionary<string, DataType> Types { get; } =
        new([
            new(MetricCodec.BirthDeathSequence, DataType.Int64),
            new(JournalMetrics.Records, DataType.Bytes),
            new(Answer, DataType.String),
            .. CommandMetrics.Types,
        ]);

    public static string? NameOf(ulong alias) =>
        alias - FirstAlias < (ulong)Types.Count ? Types.GetAt((int)(alias - FirstAlias)).Key : null;

    /// <summary>By its alias alone. It has no quality, since a SCADA may refuse to write to a bad tag.</summary>
    public static Metric Of(string name, object? value, ulong timestampMs)
    {
        Metric metric = MetricCodec.Encode(Types[name], value);
        metric.Alias = FirstAlias + (ulong)Types.IndexOf(name);
        metric.Timestamp = timestampMs;
        metric.Properties = null;
        return metric;
    }

    /// <summary>What a command writes, whether it goes by name or by alias, and with or without datatypes.</summary>
    /// <param name="otherNameOf">For the aliases of a report.</param>
    public static MetricSet Read(Payload command, Func<ulong, string?> otherNameOf)
    {
        MetricSet written = [];
        foreach (Metric metric in command.Metrics)
        {
            string name =
                metric.Name.Length > 0
                    ? metric.Name
                    : NameOf(metric.Alias) ?? otherNameOf(metric.Alias) ?? $"alias {metric.Alias}";
            written[name] = MetricCodec.Decode(metric, (uint)Types.GetValueOrDefault(name));
        }

        return written;
    }
}
