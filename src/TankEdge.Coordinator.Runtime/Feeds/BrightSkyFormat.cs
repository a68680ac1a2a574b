using System.Globalization;
using System.Text.Json;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>
/// The German weather service's radar nowcast, in hundredths of a mm in the five minutes before each time.
/// </summary>
internal sealed class BrightSkyFormat : IFeedFormat
{
    public string Source => "Bright Sky, from Deutscher Wetterdienst";

    public TimeSpan Interval => TimeSpan.FromMinutes(5);

    public Uri AddressFor(bool hasKey) => new("https://api.brightsky.dev/radar");

    // Without the dates, only the first of the two hours comes. The distance gives three by three cells of a km.
    public string QueryFor(GeoPoint place, DateTime utc) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"lat={place.LatitudeDeg:0.####}&lon={place.LongitudeDeg:0.####}&distance=1000&format=plain"
                + $"&date={utc:s}Z&last_date={utc.AddHours(2) + Interval:s}Z"
        );

    public PlaceRain Read(JsonElement answer)
    {
        JsonElement[] frames = [.. answer.GetProperty("radar").EnumerateArray()];
        List<(DateTime, double)> intervals = [];
        foreach (JsonElement frame in frames)
        {
            double? hundredths = frame
                .GetProperty("precipitation_5")
                .EnumerateArray()
                .SelectMany(row => row.EnumerateArray())
                .Average(cell => cell.ValueKind == JsonValueKind.Null ? (double?)null : cell.GetDouble());
            DateTime end = frame.GetProperty("timestamp").GetDateTimeOffset().UtcDateTime;
            if (hundredths is { } known)
                intervals.Add((end - Interval, known / 100));
        }

        return new PlaceRain(frames.Max(RunOf), intervals);
    }

    // A source reads like RADOLAN::RV::2023-08-08T11:45:00+00:00.
    private static DateTime? RunOf(JsonElement frame) =>
        frame.TryGetProperty("source", out JsonElement source)
        && DateTimeOffset.TryParse(
            $"{source}".Split("::")[^1],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out DateTimeOffset run
        )
            ? run.UtcDateTime
            : null;
}
