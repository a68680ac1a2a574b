using TankEdge.Coordinator.Networks;
using TankEdge.Core.Runoff;

namespace TankEdge.Coordinator.Hosting.Feeds;

/// <summary>
/// Keeps a provider's forecast up to date, in rounds over the places. <see cref="Latest"/> and <see cref="Trouble"/>
/// may be read from any thread, and never wait.
/// </summary>
internal sealed class ForecastFeed : IDisposable
{
    private const int TroubledRoundsForAlarm = 3;

    private static readonly TimeSpan BetweenRequests = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BackoffMax = TimeSpan.FromHours(1);
    private static readonly TimeSpan WaitMax = TimeSpan.FromDays(1);

    private readonly IFeedFormat format;
    private readonly FeedClient client;
    private readonly TimeProvider clock;
    private readonly FeedAnswer?[] held;
    private readonly CancellationTokenSource stop = new();
    private volatile RainForecast? latest;
    private volatile string? trouble;
    private int firstPlace;
    private int troubledRounds;
    private int failedRounds;

    /// <param name="timeout">For each request, with its answer.</param>
    public ForecastFeed(FeedSettings settings, TimeProvider clock, TimeSpan timeout)
    {
        Settings = settings;
        this.clock = clock;
        format = settings.Provider switch
        {
            FeedProvider.BrightSky => new BrightSkyFormat(),
            FeedProvider.MetNorway => new MetNorwayFormat(),
            FeedProvider.OpenMeteo => new OpenMeteoFormat(),
            _ => throw new ArgumentException("Expected a provider.", nameof(settings)),
        };
        client = new FeedClient(settings, format, timeout);
        held = new FeedAnswer?[settings.Places.Count];
    }

    public FeedSettings Settings { get; }

    /// <summary>How long after its issue a place's answer still stands in for one that a round does not get.</summary>
    public double StaleAfterS { get; set; } = 3600;

    /// <summary>It stays when the provider fails, and goes stale.</summary>
    public RainForecast? Latest => latest;

    /// <summary>Null unless several rounds in a row had trouble.</summary>
    public string? Trouble => trouble;

    /// <summary>Runs rounds in the background until it is disposed.</summary>
    public static ForecastFeed Start(FeedSettings settings)
    {
        ForecastFeed feed = new(settings, TimeProvider.System, TimeSpan.FromSeconds(20));
        CancellationToken stopping = feed.stop.Token;
        _ = Task.Run(() => feed.RunAsync(stopping), stopping);
        return feed;
    }

    /// <summary>Asks about each place, and returns the least time until the next round.</summary>
    public async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        DateTime utc = clock.GetUtcNow().UtcDateTime;
        HashSet<int> answered = [];
        TimeSpan wished = TimeSpan.Zero;
        string? why = null;
        bool isCutShort = false;
        for (int turn = 0; turn < held.Length && !isCutShort; turn++)
        {
            int place = (firstPlace + turn) % held.Length;
            if (turn > 0)
                await Task.Delay(BetweenRequests, clock, stopping);
            (string gauge, GeoPoint position) = Settings.Places[place];
            FeedAnswer answer = await client.AskAsync(position, utc, held[place], stopping);
            string? fault = answer.Trouble;
            if (answer.Rain is { } rain && FeedMerger.Usable(rain, format.Interval, utc).Any())
            {
                held[place] = answer;
                answered.Add(place);
            }
            else
            {
                fault ??= "It has no value for the time ahead.";
            }

            why = fault is null ? why : $"{format.Source}, asked about {gauge}: {fault}";
            wished = answer.Wait > wished ? answer.Wait : wished;
            isCutShort = answer.EndsRound;

            // The next round goes on from here, so that the same places are not always left out.
            if (isCutShort)
                firstPlace = (turn == 0 ? place + 1 : place) % held.Length;
        }

        if (answered.Count > 0)
            latest = FeedMerger.Merge([.. Standing(answered, utc)], format, utc) ?? latest;
        return Conclude(why, hasFailed: isCutShort || answered.Count == 0, wished);
    }

    public void Dispose()
    {
        stop.Cancel();
        stop.Dispose();
        client.Dispose();
    }

    private IEnumerable<(string, PlaceRain)> Standing(HashSet<int> answered, DateTime utc)
    {
        for (int place = 0; place < held.Length; place++)
        {
            if (
                held[place]?.Rain is { } rain
                && (answered.Contains(place) || (utc - rain.IssuedUtc)?.TotalSeconds <= StaleAfterS)
            )
            {
                yield return (Settings.Places[place].Gauge, rain);
            }
        }
    }

    private TimeSpan Conclude(string? why, bool hasFailed, TimeSpan wished)
    {
        troubledRounds = why is null ? 0 : Math.Min(troubledRounds + 1, TroubledRoundsForAlarm);
        trouble = troubledRounds == TroubledRoundsForAlarm ? why : null;
        failedRounds = hasFailed ? Math.Min(failedRounds + 1, 10) : 0;
        double backoffS = format.Interval.TotalSeconds * Math.Pow(2, Math.Max(failedRounds - 1, 0));
        return TimeSpan.FromSeconds(
            Math.Clamp(wished.TotalSeconds, Math.Min(backoffS, BackoffMax.TotalSeconds), WaitMax.TotalSeconds)
        );
    }

    private async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            TimeSpan wait;
            try
            {
                wait = await RoundAsync(stopping);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                wait = Conclude($"{format.Source} cannot be read ({error.GetType().Name}).", hasFailed: true, default);
            }

            // The providers ask that installations do not fall into step with each other.
            await Task.Delay(wait + TimeSpan.FromSeconds(Random.Shared.Next(30)), clock, stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
