using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>One of a site's own points, with the limits of its alarm. A contact counts as 0 or 1.</summary>
public sealed record OwnPointSettings(OwnPoint Point)
{
    /// <summary>A higher value is abnormal.</summary>
    public double? Above { get; init; }

    /// <summary>A lower value is abnormal.</summary>
    public double? Below { get; init; }

    /// <summary>How far the value must come back inside its limit for the alarm to end.</summary>
    public double DeadBand { get; init; }

    internal bool IsBeyond(double value, bool wasBeyond)
    {
        double band = wasBeyond ? DeadBand : 0;
        return value > Above - band || value < Below + band;
    }
}
