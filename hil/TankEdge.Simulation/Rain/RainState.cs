namespace TankEdge.Simulation.Rain;

/// <summary>What a quarter hour is in the rain generator's chain.</summary>
internal enum RainState
{
    /// <summary>Dry, between storms.</summary>
    Dry,

    Wet,

    /// <summary>Dry, within a storm.</summary>
    Pause,
}
