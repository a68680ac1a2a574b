namespace TankEdge.Planning.Predictive;

/// <summary>What the predictive planner keeps low. The others also count the volume, but less.</summary>
public enum SpillObjective
{
    Volume,

    /// <summary>The number of spills at the tanks by England's 12/24 method.</summary>
    Spills,

    /// <summary>The calendar days, in UTC, on which each tank spills.</summary>
    SpillDays,

    /// <summary>The hours for which each tank spills.</summary>
    SpillHours,

    /// <summary>The COD that spills, as the probes and the soft sensor have it.</summary>
    Load,
}
