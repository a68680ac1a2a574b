using TankEdge.Core.Field;

namespace TankEdge.Core.Messages;

/// <summary>The state of one of a tank's several outlets.</summary>
public sealed record OutletReport(string Id)
{
    public required Mode Mode { get; init; }

    /// <summary>Why its outputs are what they are, in a sentence.</summary>
    public required string Reason { get; init; }

    /// <summary>The outflow that is asked of it, before the interlocks. Missing if an opening is asked for.</summary>
    public Reading SetPointM3s { get; init; }

    /// <summary>The opening that is asked of it, before the interlocks. Missing if an outflow is asked for.</summary>
    public Reading SetPointOpening { get; init; }

    /// <inheritdoc cref="TankReport.Opening"/>
    public Reading Opening { get; init; }

    /// <inheritdoc cref="TankReport.OutflowM3s"/>
    public Reading OutflowM3s { get; init; }

    /// <summary>The answer to the latest plan for it, or for the whole tank.</summary>
    public CommandEcho? PlanEcho { get; init; }

    /// <summary>The answer to the latest manual command for it, or for the whole tank.</summary>
    public CommandEcho? ManualEcho { get; init; }
}
