namespace TankEdge.Planning.Forecasts;

/// <summary>What a planner made of the latest forecast.</summary>
/// <param name="ReachS">How much of the next six hours it covers; 0 if it is stale.</param>
/// <param name="ExpectedMm">The rain that it foretells in that time, as a mean of the gauges.</param>
/// <param name="Weight">From 0 to 1, as a mean over that time.</param>
/// <param name="ForesightS">How far ahead the rain counts as known.</param>
public sealed record ForecastSummary(
    string Source,
    DateTime IssuedUtc,
    double ReachS,
    double? ExpectedMm,
    double Weight,
    double ForesightS
)
{
    public double AgeSAt(DateTime utc) => Math.Max((utc - IssuedUtc).TotalSeconds, 0);
}
