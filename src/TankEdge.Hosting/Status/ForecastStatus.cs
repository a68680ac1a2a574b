namespace TankEdge.Hosting.Status;

/// <summary>The rain forecast that a coordinator plans with.</summary>
/// <param name="ReachS">How much of the next six hours it covers; 0 if it is stale.</param>
/// <param name="ExpectedMm">The rain in that time, as a mean of the gauges.</param>
/// <param name="Weight">From 0 to 1, by how it has done against the gauges.</param>
public sealed record ForecastStatus(string Source, double AgeS, double ReachS, double? ExpectedMm, double Weight);
