using TankEdge.Core.Field;

namespace TankEdge.Planning;

/// <summary>How a receiving water's weight follows a probe in it.</summary>
/// <param name="Tank">The id of the tank whose edge has the probe.</param>
/// <param name="Points">At least one. Readings rise, and are in the probe's unit; weights are above zero.</param>
public sealed record WeightCurve(string Tank, Input Probe, IReadOnlyList<(double Reading, double Weight)> Points)
{
    /// <summary>Straight between the points, and level beyond them.</summary>
    public double WeightAt(double reading)
    {
        if (reading <= Points[0].Reading)
            return Points[0].Weight;
        for (int at = 1; at < Points.Count; at++)
        {
            var low = Points[at - 1];
            var high = Points[at];
            if (reading < high.Reading)
                return double.Lerp(low.Weight, high.Weight, (reading - low.Reading) / (high.Reading - low.Reading));
        }

        return Points[^1].Weight;
    }
}
