using System.Globalization;
using System.Text.Json;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>The Nordic radar nowcast, in mm/h at each instant. The rate is absent where the radar is poor.</summary>
internal sealed class MetNorwayFormat : IFeedFormat
{
    public string Source => "MET Norway";

    public TimeSpan Interval => TimeSpan.FromMinutes(5);

    public Uri AddressFor(bool hasKey) => new("https://api.met.no/weatherapi/nowcast/2.0/complete");

    // More than four decimals are refused.
    public string QueryFor(GeoPoint place, DateTime utc) =>
        string.Create(CultureInfo.InvariantCulture, $"lat={place.LatitudeDeg:0.####}&lon={place.LongitudeDeg:0.####}");

    public PlaceRain Read(JsonElement answer)
    {
        JsonElement properties = answer.GetProperty("properties");
        (DateTime Utc, double? MmPerHour)[] instants =
        [
            .. properties
                .GetProperty("timeseries")
                .EnumerateArray()
                .Select(instant =>
                    (
                        instant.GetProperty("time").GetDateTimeOffset().UtcDateTime,
                        Find(instant, "data", "instant", "details", "precipitation_rate")?.GetDouble()
                    )
                ),
        ];
        List<(DateTime, double)> intervals = [];
        foreach (var (start, end) in instants.Zip(instants.Skip(1)))
        {
            if (
                end.Utc - start.Utc == Interval
                && start.MmPerHour is >= 0 and var first
                && end.MmPerHour is >= 0 and var last
            )
            {
                intervals.Add((start.Utc, (first + last) / 2 * Interval.TotalHours));
            }
        }

        return new PlaceRain(Find(properties, "meta", "updated_at")?.GetDateTimeOffset().UtcDateTime, intervals);
    }

    private static JsonElement? Find(JsonElement within, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            if (!within.TryGetProperty(name, out within) || within.ValueKind == JsonValueKind.Null)
                return null;
        }

        return within;
    }
}
