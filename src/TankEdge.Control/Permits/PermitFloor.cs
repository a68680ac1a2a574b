using TankEdge.Control.Decisions;

namespace TankEdge.Control.Permits;

/// <summary>The least outflow that the permit demands of a tank in one cycle. By default it demands nothing.</summary>
/// <param name="LevelM">The level at which the outlets must pass that flow.</param>
internal readonly record struct PermitFloor(double FlowM3s, double LevelM, ReasonCode Code)
{
    /// <summary>A flow that is this share of the demand is near enough, and not worth a move or another pump.</summary>
    public const double NearEnough = 0.97;

    /// <summary>
    /// The demand for which near enough is still a given flow. It is a hair less, lest rounding call another pump.
    /// </summary>
    public static double AimFor(double flowM3s) => flowM3s / NearEnough * (1 - 1e-12);
}
