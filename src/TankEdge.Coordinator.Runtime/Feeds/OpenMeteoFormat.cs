using System.Globalization;
using System.Text.Json;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>Weather models for the whole world, in mm in the 15 minutes before each time.</summary>
internal sealed class OpenMeteoFormat : IFeedFormat
{
    public string Source => "Open-Meteo.com";

    public TimeSpan Interval => TimeSpan.FromMinutes(15);

    public Uri AddressFor(bool hasKey) => new($"https://{(hasKey ? "customer-" : "")}api.open-meteo.com/v1/forecast");

    // The first value is of the past, and six hours are to be left until the next request.
    public string QueryFor(GeoPoint place, DateTime utc) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"latitude={place.LatitudeDeg:0.####}&longitude={place.LongitudeDeg:0.####}"
                + $"&minutely_15=precipitation&forecast_minutely_15=27&timeformat=unixtime"
        );

    public PlaceRain Read(JsonElement answer)
    {
        JsonElement series = answer.GetProperty("minutely_15");
        return new PlaceRain(
            IssuedUtc: null,
            [
                .. series
                    .GetProperty("time")
                    .EnumerateArray()
                    .Zip(series.GetProperty("precipitation").EnumerateArray(), (end, mm) => (End: end, Mm: mm))
                    .Where(value => value.Mm.ValueKind != JsonValueKind.Null)
                    .Select(value =>
                        (DateTime.UnixEpoch.AddSeconds(value.End.GetInt64()) - Interval, value.Mm.GetDouble())
                    ),
            ]
        );
    }
}
