namespace TankEdge.Planning;

/// <summary>How the sewer meets the treatment plant.</summary>
internal sealed record PlantInlet
{
    /// <summary>Water that stands in the reserve for this long counts as spilled.</summary>
    public const double ReserveS = 1800;

    /// <summary>
    /// The tank whose outlet feeds the plant, and whose overflow is for emergencies. Without one, the network's plant
    /// limit counts.
    /// </summary>
    public string? TankId { get; init; }

    /// <summary>The share of that tank that is kept free for the errors of a plan.</summary>
    public double Reserve { get; init; } = 0.6;

    /// <summary>The load that the plant is designed for.</summary>
    public double? CodGPerS { get; init; }

    public double? TknGPerS { get; init; }
}
