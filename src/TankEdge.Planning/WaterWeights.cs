using TankEdge.Core.Networks;
using TankEdge.Planning.Predictive;

namespace TankEdge.Planning;

/// <summary>
/// What a m³ spilled into each receiving water costs now. A weight that follows a probe is smoothed, and moves on a
/// ladder through its fixed weight, because each change makes a planner build its programme anew.
/// </summary>
internal sealed class WaterWeights(Network network, PredictiveSettings settings)
{
    private const double RungRatio = 1.25;
    private const double SmoothingS = 1800;

    // More than half a rung, so that a reading between two rungs does not flip the weight.
    private const double MovesBeyondRungs = 0.75;

    // By water: the smoothed height above the fixed weight, and the rung in use.
    private readonly Dictionary<string, (double Height, double Rung)> ladders = [];
    private readonly HashSet<string> unread = [];

    /// <summary>Call once in each planning step. True if some weight changed.</summary>
    public bool Update(NetworkState state)
    {
        bool hasChanged = false;
        unread.Clear();
        foreach ((string water, WeightCurve curve) in settings.CurveByWater)
        {
            int tank = network.IndexOf(curve.Tank);
            double? reading = tank < 0 ? null : state.Reports[tank]?.Probe(curve.Probe);
            if (reading is null)
                unread.Add(water);
            double wanted =
                reading is { } good && double.IsFinite(good)
                    ? Math.Log(curve.WeightAt(good) / FixedOf(water), RungRatio)
                    : 0;
            double height = ladders.TryGetValue(water, out var ladder)
                ? double.Lerp(wanted, ladder.Height, Math.Exp(-Math.Max(state.ElapsedS, 0) / SmoothingS))
                : wanted;
            bool moves = Math.Abs(height - ladder.Rung) > MovesBeyondRungs;
            ladders[water] = (height, moves ? Math.Round(height) : ladder.Rung);
            hasChanged |= moves;
        }

        return hasChanged;
    }

    public double Of(string water) => FixedOf(water) * Math.Pow(RungRatio, ladders.GetValueOrDefault(water).Rung);

    /// <summary>
    /// True if the water's weight should follow a probe, and the latest update had no good value from it.
    /// </summary>
    public bool LacksReading(string water) => unread.Contains(water);

    /// <summary>What counts without a reading.</summary>
    public double FixedOf(string water) => settings.WeightByWater.GetValueOrDefault(water, 1);
}
