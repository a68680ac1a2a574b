using TankEdge.Core.Messages;
using TankEdge.Core.Runoff;

namespace TankEdge.Planning;

/// <summary>The network at one planning step.</summary>
/// <param name="Reports">By node index: the tank's fresh report, or null for a silent tank and for an overflow.</param>
/// <param name="StepS">The time between planning steps.</param>
public sealed record NetworkState(DateTime Utc, double StepS, IReadOnlyList<TankReport?> Reports)
{
    /// <summary>The time since the previous planning step, on a monotonic clock.</summary>
    public double ElapsedS { get; init; }

    /// <summary>The latest forecast that was supplied, however old.</summary>
    public RainForecast? Forecast { get; init; }

    /// <summary>Cancelled by the host when a solver's time is up.</summary>
    public CancellationToken Deadline { get; init; }
}
