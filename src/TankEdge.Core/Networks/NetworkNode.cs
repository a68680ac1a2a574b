using TankEdge.Core.Tanks;

namespace TankEdge.Core.Networks;

/// <summary>A place where the sewer can spill or split: a tank, or an overflow without storage.</summary>
public sealed record NetworkNode
{
    public required string Id { get; init; }

    /// <summary>The id of the next node downstream, or <see cref="Network.Plant"/>.</summary>
    public required string DrainsTo { get; init; }

    /// <summary>Null for an overflow without storage.</summary>
    public Tank? Tank { get; init; }

    /// <summary>The most that the pipe downstream carries. An overflow without storage spills the rest.</summary>
    public double PipeLimitM3s { get; init; } = double.PositiveInfinity;

    /// <summary>For an overflow, the share of the flow above <see cref="PipeLimitM3s"/> that flows on too.</summary>
    public double PassOnShare
    {
        get;
        init => field = Guard.Fraction(value);
    }

    /// <summary>
    /// The id of the node, or <see cref="Network.Plant"/>, that gets the overflow at once. Null lets it spill into
    /// <see cref="SpillsTo"/>.
    /// </summary>
    public string? OverflowsTo { get; init; }

    public double TravelS
    {
        get;
        init => field = Guard.NotNegative(value);
    }

    /// <summary>The clean water that leaks into the pipe downstream, as a share of its flow.</summary>
    public double Infiltration
    {
        get;
        init => field = Guard.NotNegative(value);
    }

    /// <summary>The receiving water.</summary>
    public string SpillsTo { get; init; } = "river";

    /// <summary>The id of the rain gauge that is wired to this tank's controller, if any.</summary>
    public string? Gauge { get; init; }
}
