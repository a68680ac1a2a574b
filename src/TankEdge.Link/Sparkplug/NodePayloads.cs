using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Link.Metrics;

namespace TankEdge.Link.Sparkplug;

/// <summary>Makes a node's births and data messages, and remembers what a host has been told.</summary>
internal sealed class NodePayloads(TagWrites tags)
{
    private readonly MetricSet shownTags = [];
    private SiteMetrics site = SiteMetrics.None;
    private object?[] published = new object?[SiteMetrics.None.All.Count];
    private byte sequence;

    /// <summary>False if the report has other metrics or ranges than the last birth, and so needs a new one.</summary>
    public bool Fits(TankReport report) => site.Fits(report);

    public string? NameOf(ulong alias) => alias - 1 < (ulong)site.All.Count ? site.All[(int)alias - 1].Name : null;

    /// <param name="report">The present values, if they are known yet.</param>
    public Payload Birth(long birthDeathSequence, TankReport? report, ulong nowMs)
    {
        site = report is null || site.Fits(report) ? site : new SiteMetrics(report);
        published = [.. site.All.Select(metric => report is null ? null : metric.From(report))];
        Payload birth = new() { Timestamp = nowMs, Seq = sequence = 0 };
        void Add(string name, Metric metric, MetricScale? scale, bool isWritable)
        {
            metric.Name = name;
            MetricCodec.Describe(metric, scale, isWritable);
            birth.Metrics.Add(metric);
        }

        const string Sequence = MetricCodec.BirthDeathSequence;
        Add(Sequence, ServiceMetrics.Of(Sequence, birthDeathSequence, nowMs), null, isWritable: false);
        birth.Metrics.Add(MetricCodec.Named(MetricCodec.Rebirth, DataType.Boolean, false, nowMs));
        foreach ((int index, ReportMetric metric) in site.All.Index())
        {
            bool isAlarm = metric.Name.StartsWith(ReportMetrics.AlarmFolder, StringComparison.Ordinal);
            Add(metric.Name, Aliased(index, nowMs), metric.Scale?.Invoke(report?.TankKeys ?? ""), isAlarm);
        }

        foreach (string name in ServiceMetrics.Types.Keys.Where(name => name != Sequence))
        {
            Metric metric = ServiceMetrics.Of(name, shownTags[name] = TagValue(name), nowMs);
            Add(name, metric, CommandMetrics.ScaleOf(name), CommandMetrics.Types.ContainsKey(name));
        }

        return birth;
    }

    /// <summary>
    /// The values that have changed, and always the report's number, which the birth may have had too.
    /// </summary>
    public Payload Changes(TankReport report)
    {
        Payload data = Data([], MetricCodec.Milliseconds(report.Utc));
        for (int index = 0; index < published.Length; index++)
        {
            object? value = site.All[index].From(report);
            if (Equals(value, published[index]) && site.All[index].Name != ReportMetrics.Number)
                continue;
            published[index] = value;
            data.Metrics.Add(Aliased(index, data.Timestamp));
        }

        return data;
    }

    /// <summary>The tags that were written or cleared, and always the answer.</summary>
    public Payload Tags(ulong nowMs) =>
        Data(
            ServiceMetrics
                .Types.Keys.Where(name =>
                    name == ServiceMetrics.Answer || !Equals(TagValue(name), shownTags.GetValueOrDefault(name))
                )
                .Select(name => ServiceMetrics.Of(name, shownTags[name] = TagValue(name), nowMs)),
            nowMs
        );

    /// <summary>
    /// Stored records. Each sample's level goes beside them, in the form that any historian understands.
    /// </summary>
    /// <param name="refillsBefore">What the coordinator asked for, if it did.</param>
    public Payload Records(IReadOnlyList<JournalRecord> records, Watermark? refillsBefore, ulong nowMs)
    {
        ulong levelAlias = (ulong)site.All.TakeWhile(metric => metric.Name != ReportedValues.Level.Metric).Count() + 1;
        return Data(JournalMetrics.Of(records, refillsBefore, levelAlias, nowMs), nowMs);
    }

    private object? TagValue(string name) =>
        name == ServiceMetrics.Answer ? tags.Answer : tags.Staged.GetValueOrDefault(name);

    private Payload Data(IEnumerable<Metric> metrics, ulong timestampMs) =>
        new()
        {
            Timestamp = timestampMs,
            Seq = unchecked(++sequence),
            Metrics = { metrics },
        };

    private Metric Aliased(int index, ulong timestampMs)
    {
        Metric metric = MetricCodec.Encode(site.All[index].Type, published[index]);
        metric.Alias = (ulong)index + 1;
        metric.Timestamp = timestampMs;
        return metric;
    }
}
