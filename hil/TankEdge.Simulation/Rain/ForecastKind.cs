namespace TankEdge.Simulation.Rain;

/// <summary>How a simulated forecast relates to the run's rain.</summary>
public enum ForecastKind
{
    /// <summary>The rain itself.</summary>
    Perfect,

    /// <summary>With errors of timing and amount, misses and false alarms that grow with the lead time.</summary>
    Realistic,

    /// <summary>The rain of another time of the run.</summary>
    Wrong,

    /// <summary>No rain at all, as from a radar that is out.</summary>
    Dry,
}
