namespace TankEdge.Core.Runoff;

/// <summary>A factor for each hour of the day, from 00:00 UTC.</summary>
public sealed class DailyPattern
{
    public const int Hours = 24;

    private readonly double[] factors;

    public DailyPattern(IEnumerable<double> hourlyFactors)
    {
        factors = [.. hourlyFactors.Select(factor => Guard.NotNegative(factor))];
        if (factors.Length != Hours)
            throw new ArgumentException("Expected 24 factors.", nameof(hourlyFactors));
    }

    public static DailyPattern Flat { get; } = new(Enumerable.Repeat(1.0, Hours));

    public double FactorAt(int hour) => factors[hour];
}
