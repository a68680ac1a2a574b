using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>Puts the answers about several places into one forecast.</summary>
internal static class FeedMerger
{
    // More than has ever been measured in 15 minutes.
    private const double IntervalMmMax = 250;

    /// <summary>The intervals of the coming day that have a credible value.</summary>
    public static IEnumerable<(DateTime StartUtc, double Mm)> Usable(PlaceRain rain, TimeSpan interval, DateTime utc) =>
        rain.Intervals.Where(value =>
            value.Mm is >= 0 and <= IntervalMmMax && value.StartUtc > utc - interval && value.StartUtc < utc.AddDays(1)
        );

    /// <summary>It counts as issued with its newest part. Null if no place has a usable value.</summary>
    public static RainForecast? Merge(
        IReadOnlyList<(string Gauge, PlaceRain Rain)> places,
        IFeedFormat format,
        DateTime utc
    )
    {
        TimeSpan interval = format.Interval;
        ILookup<DateTime, double>[] known =
        [
            .. places.Select(place =>
                Usable(place.Rain, interval, utc).ToLookup(value => value.StartUtc, value => value.Mm)
            ),
        ];
        DateTime[] listed = [.. known.SelectMany(place => place.Select(value => value.Key)).Order()];
        if (listed.Length == 0)
            return null;
        DateTime[] starts =
        [
            .. Enumerable
                .Range(0, (int)((listed[^1] - listed[0]) / interval) + 1)
                .Select(step => listed[0] + (interval * step)),
        ];
        RainSeries rain = new(
            [.. places.Select(place => place.Gauge)],
            interval,
            starts,
            [.. known.Select(place => starts.Select(start => place[start].FirstOrDefault()).ToArray())]
        );
        return new RainForecast(places.Max(place => place.Rain.IssuedUtc) ?? utc, rain)
        {
            Source = format.Source,
            Gaps =
            [
                .. known.SelectMany(
                    (place, gauge) =>
                        starts
                            .Where(start => !place.Contains(start))
                            .Select(start => new ForecastGap(gauge, start, start + interval))
                ),
            ],
        };
    }
}
