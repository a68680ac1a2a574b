using TankEdge.Planning.Observers;
using TankEdge.Process.Sewer;

namespace TankEdge.Planning.Predictive;

public sealed record PredictiveSettings
{
    public double HorizonS { get; init; } = 7200;

    public SpillObjective Objective { get; init; }

    /// <summary>
    /// Multiplies the cost of a spill at a tank or overflow, by its id. One that is not listed has 1.
    /// </summary>
    public IReadOnlyDictionary<string, double> WeightByOverflow { get; init; } = new Dictionary<string, double>();

    /// <summary>What a m³ spilled into each receiving water costs. One that is not listed has 1.</summary>
    public IReadOnlyDictionary<string, double> WeightByWater { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// The waters whose weight follows a probe. Without a good reading, <see cref="WeightByWater"/> counts.
    /// </summary>
    public IReadOnlyDictionary<string, WeightCurve> CurveByWater { get; init; } = new Dictionary<string, WeightCurve>();

    /// <summary>The cost of changing an outflow, for each m³ that the change makes in a step.</summary>
    public double MoveCost { get; init; } = 0.012;

    /// <summary>
    /// The value of a m³ of room at the horizon, at least; up to three times that in a tank that is nearly full.
    /// </summary>
    public double RoomValue { get; init; } = 0.1;

    /// <summary>
    /// How often in an hour a shower comes that nothing foretold, just after rain. Hours later it is half that.
    /// </summary>
    public double ShowersPerHour { get; init; } = 0.1;

    /// <summary>The mean depth of such a shower.</summary>
    public double ShowerMm { get; init; } = 1.5;

    /// <summary>A forecast that was issued longer ago is ignored.</summary>
    public double ForecastStaleAfterS { get; init; } = 3600;

    internal PlantInlet Plant { get; init; } = new();

    /// <summary>Null takes all rain on paved ground to run off.</summary>
    internal LossDesign? Losses { get; init; }

    internal SewageSettings Sewage { get; init; } = new();

    /// <summary>The most simplex iterations for each row of the programme. A healthy solve needs about one.</summary>
    public double IterationsPerRowMax { get; init; } = 50;
}
