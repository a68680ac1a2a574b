using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Networks;

/// <summary>Who supplies a live rain forecast.</summary>
public enum FeedProvider
{
    None,
    BrightSky,
    MetNorway,
    OpenMeteo,
}

/// <summary>A live rain forecast.</summary>
/// <param name="Contact">How the provider can reach the operator.</param>
/// <param name="Places">For each gauge that has one, the middle of its catchments.</param>
public sealed record FeedSettings(
    FeedProvider Provider,
    string Contact,
    IReadOnlyList<(string Gauge, GeoPoint Position)> Places
)
{
    /// <summary>Null is the provider's own.</summary>
    public Uri? Address { get; init; }

    /// <summary>Holds the key of one of Open-Meteo's customers.</summary>
    public string? KeyFile { get; init; }

    public bool IsSameAs(FeedSettings? other) =>
        other is not null && Places.SequenceEqual(other.Places) && this == other with { Places = Places };
}
