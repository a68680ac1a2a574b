namespace TankEdge.Link.Sparkplug;

/// <summary>A number's unit, and the range that a display should give it, as far as that is known.</summary>
internal sealed record MetricScale(string Unit, double? Low = 0, double? High = null)
{
    public static MetricScale Fraction { get; } = new("fraction", 0, 1);

    public static MetricScale Count { get; } = new("count");
}
