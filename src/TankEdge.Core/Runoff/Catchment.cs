namespace TankEdge.Core.Runoff;

/// <summary>An area that drains into one node of the network: its runoff and its dry-weather sewage.</summary>
public sealed record Catchment
{
    public required string Id { get; init; }

    /// <summary>The id of a node, or 'plant'.</summary>
    public required string DrainsTo { get; init; }

    /// <summary>The id of the rain gauge that stands for this area.</summary>
    public required string Gauge { get; init; }

    /// <summary>The paved part.</summary>
    public required RunoffSurface Surface { get; init; }

    /// <summary>The part that sheds only what it cannot soak up, if any.</summary>
    public RunoffSurface? Pervious { get; init; }

    /// <summary>Its middle, for which a live forecast is asked.</summary>
    public GeoPoint? Position { get; init; }

    public double DryFlowM3s
    {
        get;
        init => field = Guard.NotNegative(value);
    }

    public DailyPattern Pattern { get; init; } = DailyPattern.Flat;

    public double DryFlowM3sAt(int hour) => DryFlowM3s * Pattern.FactorAt(hour);
}
