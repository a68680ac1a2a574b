namespace TankEdge.Calibration;

/// <summary>A number to fit. Before the data are seen, every value of its range is as likely as any other.</summary>
/// <param name="Start">The first guess; null for the middle of the range.</param>
internal sealed record Parameter(string Key, double Min, double Max, double? Start)
{
    /// <summary>The first guess as a share of the range, moved into it.</summary>
    public double StartShare => Start is { } start ? Math.Clamp((start - Min) / (Max - Min), 0, 1) : 0.5;

    public double ValueAt(double share) => Math.Clamp(double.Lerp(Min, Max, share), Min, Max);
}
