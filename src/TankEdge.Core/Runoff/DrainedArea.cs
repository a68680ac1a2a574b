namespace TankEdge.Core.Runoff;

/// <summary>
/// A surface as the tank below it feels it: overflows on the way let at most <paramref name="LimitM3s"/> through.
/// </summary>
public sealed record DrainedArea(RunoffSurface Surface, double LimitM3s = double.PositiveInfinity);
