namespace TankEdge.Core.Runoff;

/// <summary>An area that drains into one node of the network: its runoff and its dry-weather sewage.</summary>
public sealed record Catchment
{
    public required string Id { get; init; }

    public required string DrainsTo { get; init; }

    /// <summary>The id of the rain gauge that stands for this area.</summary>
    public required string Gauge { get; init; }

    public required RunoffSurface Surface { get; init; }

    public double DryFlowM3s
    {
        get;
        init => field = Guard.NotNegative(value);
    }

    public DailyPattern Pattern { get; init; } = DailyPattern.Flat;

    public double DryFlowM3sAt(int hour) => DryFlowM3s * Pattern.FactorAt(hour);
}
