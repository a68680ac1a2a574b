namespace TankEdge.Swmm.Inp;

/// <summary>The paved part of a subcatchment.</summary>
internal sealed class Subcatchment(InpRow row) : Element(row)
{
    public required InpRow Gauge { get; init; }

    public required double PavedM2 { get; set; }

    public required double WidthM { get; init; }

    public required double Slope { get; init; }

    public double Roughness { get; set; } = 0.01;

    public double DepressionMm { get; set; }

    /// <summary>The share that has no depressions.</summary>
    public double SmoothShare { get; set; }
}

/// <param name="Pattern">Null for a steady flow.</param>
internal sealed record DryFlow(double MeanM3s, HourlyPattern? Pattern);

internal sealed record HourlyPattern(string Name, double[] Factors);
