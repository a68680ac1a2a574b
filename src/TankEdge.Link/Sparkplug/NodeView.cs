using TankEdge.Link.Metrics;

namespace TankEdge.Link.Sparkplug;

/// <summary>What a host knows of one node, from its birth and the changes since.</summary>
internal sealed class NodeView
{
    private readonly Dictionary<ulong, string> nameByAlias = [];
    private readonly Dictionary<string, (uint Type, ulong? Alias)> declared = [];
    private volatile bool isOnline;
    private long? birthDeathSequence;
    private ulong sequence;

    public bool IsOnline => isOnline;

    public MetricSet Values { get; private set; } = [];

    public void Born(Payload birth)
    {
        Values = MetricSet.Of(birth);
        nameByAlias.Clear();
        declared.Clear();
        foreach (Metric metric in birth.Metrics.Where(metric => metric.HasName))
        {
            declared[metric.Name] = (metric.Datatype, metric.HasAlias ? metric.Alias : null);
            if (metric.HasAlias)
                nameByAlias[metric.Alias] = metric.Name;
        }

        birthDeathSequence = Values.Whole(MetricCodec.BirthDeathSequence);
        sequence = birth.Seq;
        isOnline = true;
    }

    /// <summary>A death that belongs to an earlier connection changes nothing.</summary>
    public void Died(Payload death) =>
        isOnline &= MetricSet.Of(death).Whole(MetricCodec.BirthDeathSequence) != birthDeathSequence;

    public void Forget() => isOnline = false;

    public bool Has(string name) => declared.ContainsKey(name);

    /// <summary>Null if the birth gave the metric none, or can no longer be trusted.</summary>
    public ulong? AliasOf(string name) => isOnline ? declared.GetValueOrDefault(name).Alias : null;

    public string? NameOf(Metric metric) => metric.HasName ? metric.Name : nameByAlias.GetValueOrDefault(metric.Alias);

    /// <summary>
    /// The metrics of a data message, of which the live ones are now in <see cref="Values"/>. Null if a message was
    /// missed or a metric is unknown: the values can then not be trusted until the next birth.
    /// </summary>
    public MetricSet? Apply(Payload data)
    {
        isOnline &=
            data.Seq == (sequence + 1) % 256 && data.Metrics.All(metric => declared.ContainsKey(NameOf(metric) ?? ""));
        if (!isOnline)
            return null;
        sequence = data.Seq;
        MetricSet changes = [];
        foreach (Metric metric in data.Metrics)
        {
            string name = NameOf(metric) ?? "";
            changes[name] = MetricCodec.Decode(metric, declared[name].Type);
            if (!metric.IsHistorical)
                Values[name] = changes[name];
        }

        return changes;
    }
}
