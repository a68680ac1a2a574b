namespace TankEdge.Control.Interlocks;

/// <summary>The limits that no strategy, plan or remote operator can pass. A null limit does not apply.</summary>
public sealed record InterlockSettings
{
    public double OpeningMin { get; init; }

    public double OpeningMax { get; init; } = 1;

    public double? OutflowMaxM3s { get; init; }

    /// <summary>
    /// At this level, or with the high float up, the outlet opens to at least <see cref="HighLevelOpening"/>.
    /// </summary>
    public double? HighLevelM { get; init; }

    public double HighLevelOpening { get; init; } = 1;

    /// <summary>At this level downstream, the outflow is held to <see cref="SurchargedOutflowM3s"/>.</summary>
    public double? DownstreamLevelMaxM { get; init; }

    public double SurchargedOutflowM3s { get; init; }

    /// <summary>How far a level must fall back before its interlock lets go.</summary>
    public double ReleaseM { get; init; } = 0.1;
}
