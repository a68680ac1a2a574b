using TankEdge.Simulation.Loop;

namespace TankEdge.Analysis.Comparisons;

/// <summary>A figure by which a location is judged. Less is better.</summary>
/// <param name="Key">Its name in a location's JSON.</param>
/// <param name="Decimals">How it is printed. Less than one unit of the last place is no difference.</param>
/// <param name="Of">Null where a location has no such figure.</param>
public sealed record LocationMeasure(
    string Key,
    string Title,
    string Heading,
    int Decimals,
    Func<LocationResult, double?> Of
)
{
    // Volumes and hours differ by this share for no better reason than a valve's dead band.
    private const double Tolerance = 0.01;

    public static IReadOnlyList<LocationMeasure> All { get; } =
    [
        new("overflowM3", "Overflow by location", "Overflow m³ at", 0, at => at.OverflowM3),
        new("spills", "Spills by location, counted by the 12/24 method", "Spills at", 0, at => at.Spills),
        new("spillDays", "Days with overflow by location", "Spill days at", 0, at => at.SpillDays),
        new("overflowHours", "Hours of overflow by location", "Spill hours at", 1, at => at.OverflowHours),
        new("permitBrokenHours", "Hours with the permit broken", "Permit broken, hours at", 1, at =>
            at.PermitBrokenHours
        ),
    ];

    /// <summary>True if the figure is more than 1 % above the baseline's, and by enough to show.</summary>
    public bool IsWorse(LocationResult location, LocationResult baseline) =>
        Of(location) - Of(baseline) is { } excess
        && excess >= Math.Pow(10, -Decimals)
        && excess > Tolerance * Of(baseline);
}
