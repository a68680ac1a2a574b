using TankEdge.Core.Field;

namespace TankEdge.Control.Diagnosis;

/// <summary>The water of about a minute, or of one cycle where that is longer. Reused from one to the next.</summary>
internal sealed class Period(int outlets)
{
    public double DurationS { get; set; }

    /// <summary>At its end.</summary>
    public Reading LevelM { get; set; }

    /// <summary>What a float that is down tells of the level at its end. Infinite without one.</summary>
    public double LevelAtMostM { get; set; } = double.PositiveInfinity;

    /// <summary>Over the same cycles as the flows.</summary>
    public Reading MeanLevelM { get; set; }

    /// <summary>How much more the tank holds than at its start.</summary>
    public Reading StoredM3 { get; set; }

    /// <summary>The mean through all outlets: metered, or else by their curves.</summary>
    public Reading OutflowM3s { get; set; }

    public Reading RainMm { get; set; }

    /// <summary>The mean of the runoff model, less what flows past an off-line tank. 0 without a model.</summary>
    public double RunoffM3s { get; set; }

    /// <summary>The mean of the runoff model, with what flows past.</summary>
    public double CatchmentRunoffM3s { get; set; }

    /// <summary>The mean of the meter in the sewer beside an off-line tank.</summary>
    public Reading SewerFlowM3s { get; set; }

    /// <summary>The mean of each outlet. Unknown where something else than the controller may have moved it.</summary>
    public Reading[] Openings { get; } = new Reading[outlets];

    /// <summary>The mean of each outlet's own meter, and last that of a meter behind all of them.</summary>
    public Reading[] MeteredM3s { get; } = new Reading[outlets + 1];

    /// <summary>What must have come in to give this level and outflow, if nothing spilled.</summary>
    public Reading InflowM3s =>
        StoredM3.TryGet(out double storedM3) && OutflowM3s.TryGet(out double outflowM3s)
            ? Reading.Of((storedM3 / DurationS) + outflowM3s)
            : default;

    /// <summary>The weight of this period in a running mean with the given time constant.</summary>
    public double ShareOf(double constantS) => DurationS / (DurationS + constantS);
}
