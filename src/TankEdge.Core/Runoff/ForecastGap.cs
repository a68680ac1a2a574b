namespace TankEdge.Core.Runoff;

/// <summary>
/// A time for which a forecast has no value at one gauge. It ends just before <paramref name="ToUtc"/>.
/// </summary>
/// <param name="Gauge">An index into the forecast's own gauges.</param>
public readonly record struct ForecastGap(int Gauge, DateTime FromUtc, DateTime ToUtc);
