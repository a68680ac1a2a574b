namespace TankEdge.Simulation.Plant;

/// <summary>What is broken at a simulated site, from now on.</summary>
internal sealed class SiteFaults
{
    private double? latestLevelM;

    /// <summary>The level's transmitter repeats its last value.</summary>
    public bool IsLevelFrozen { get; set; }

    /// <summary>The valve stays where it is, and no pump runs.</summary>
    public bool IsOutletJammed { get; set; }

    /// <summary>What the level's transmitter makes of a level.</summary>
    public double LevelM(double measuredM) =>
        (latestLevelM = IsLevelFrozen ? latestLevelM ?? measuredM : measuredM) ?? measuredM;
}
