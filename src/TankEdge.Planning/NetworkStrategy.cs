namespace TankEdge.Planning;

/// <summary>How the coordinator decides.</summary>
public enum NetworkStrategy
{
    /// <summary>Shares the free capacity downstream so that filling degrees even out.</summary>
    EqualFilling,

    /// <summary>SWMM rules that span tanks.</summary>
    NetworkRules,

    /// <summary>Optimises all outflows over the next hours.</summary>
    Predictive,

    /// <summary>Only watches and records: every tank decides for itself.</summary>
    None,

    /// <summary>Searches for the outflows that best satisfy the operator's goals over the next hours.</summary>
    FuzzyPredictive,
}
