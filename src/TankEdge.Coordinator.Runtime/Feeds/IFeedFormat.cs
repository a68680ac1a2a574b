using System.Text.Json;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>The rain at one place, by the start of each interval. An interval that is not listed is unknown.</summary>
/// <param name="IssuedUtc">Null if the provider does not tell.</param>
internal sealed record PlaceRain(DateTime? IssuedUtc, IReadOnlyList<(DateTime StartUtc, double Mm)> Intervals);

/// <summary>How one provider is asked, and how it answers.</summary>
internal interface IFeedFormat
{
    /// <summary>The name that the provider's licence wants shown.</summary>
    string Source { get; }

    /// <summary>The length of its intervals, which is also the least time between two requests for a place.</summary>
    TimeSpan Interval { get; }

    Uri AddressFor(bool hasKey);

    string QueryFor(GeoPoint place, DateTime utc);

    /// <summary>An answer of another shape makes <see cref="JsonElement"/> throw.</summary>
    PlaceRain Read(JsonElement answer);
}
