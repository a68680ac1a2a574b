using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Link.Sparkplug;

namespace TankEdge.Link.Metrics;

/// <summary>Metric values by name. A value that is absent or of the wrong type reads as null.</summary>
internal sealed class MetricSet : Dictionary<string, object?>
{
    private const int TextLengthMax = 1000;

    /// <summary>The named metrics of a payload.</summary>
    public static MetricSet Of(Payload payload)
    {
        MetricSet set = [];
        foreach (Metric metric in payload.Metrics.Where(metric => metric.HasName))
            set[metric.Name] = MetricCodec.Decode(metric);
        return set;
    }

    public long? Whole(string name) => this.GetValueOrDefault(name) as long?;

    public double? Number(string name) => this.GetValueOrDefault(name) as double? ?? Whole(name);

    public bool Flag(string name) => this.GetValueOrDefault(name) is true;

    public double[]? Numbers(string name) => this.GetValueOrDefault(name) as double[];

    public string? Text(string name, int lengthMax = TextLengthMax) =>
        this.GetValueOrDefault(name) is string text ? text[..Math.Min(text.Length, lengthMax)] : null;

    public Reading Reading(string name, double factor = 1) =>
        Number(name) is { } value ? Core.Field.Reading.Of(value * factor) : default;

    public T? Choice<T>(string name)
        where T : struct, Enum => Names.TryParse(Text(name) ?? "", out T choice) ? choice : null;

    /// <summary>A reported value, back in SI units.</summary>
    public Reading Reading<T>(ReportedValue<T> value, string folder = "") =>
        Reading(folder + value.Metric, 1 / value.UnitsPerSi);
}
