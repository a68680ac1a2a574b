namespace TankEdge.Swmm.Runs;

/// <summary>
/// Factors that fit the built-in solver to SWMM's results, or to measurements. SWMM's engine ignores them.
/// </summary>
/// <param name="InflowFactor">Multiplies all that enters the sewer.</param>
/// <param name="RoughnessFactor">Multiplies each conduit's Manning's n.</param>
/// <param name="WeirFactor">Multiplies each weir's coefficient.</param>
public sealed record ModelFit(double InflowFactor = 1, double RoughnessFactor = 1, double WeirFactor = 1);
