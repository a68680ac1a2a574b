using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Hosting.Feeds;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Planning.Forecasts;

namespace TankEdge.Tests.Coordinator.Hosting.Feeds;

public sealed class ForecastFeedTests
{
    // 1717243200 is noon.
    private const string OpenMeteo = """
        {"minutely_15": {"time": [1717243200, 1717244100, 1717245000, 1717245900], "precipitation": [9, 3, null, 1.5]}}
        """;

    private const string MetNorway = """
        {"properties": {"meta": {"updated_at": "2024-06-01T11:58:00Z"}, "timeseries": [
          {"time": "2024-06-01T12:00:00Z", "data": {"instant": {"details": {"precipitation_rate": 6}}}},
          {"time": "2024-06-01T12:05:00Z", "data": {"instant": {"details": {"precipitation_rate": 18}}}},
          {"time": "2024-06-01T12:10:00Z", "data": {"instant": {"details": {}}}}]}}
        """;

    private const string BrightSky = """
        {"radar": [
          {"timestamp": "2024-06-01T14:05:00+02:00", "source": "RADOLAN::RV::2024-06-01T11:55:00+00:00",
           "precipitation_5": [[10, 20], [30, 40]]},
          {"timestamp": "2024-06-01T14:15:00+02:00", "source": "RADOLAN::RV::2024-06-01T11:55:00+00:00",
           "precipitation_5": [[0, 0], [0, 0]]}]}
        """;

    private static readonly DateTime Noon = new(2024, 6, 1, 12, 0, 0, DateTimeKind.Utc);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Bright_Sky_gives_hundredths_of_a_mm_before_each_time()
    {
        await using FeedPeer peer = await FeedPeer.StartAsync(BrightSky);
        using ForecastFeed feed = Open(peer, "bright-sky");
        Assert.Equal(5, (await feed.RoundAsync(Stop)).TotalMinutes);
        Assert.Equal([0.25, null, 0, null], StepsMm(feed, 300));
        Assert.Equal(Noon.AddMinutes(-5), feed.Latest?.IssuedUtc);
        Assert.Equal(
            "?lat=50.25&lon=7.1235&distance=1000&format=plain&date=2024-06-01T12:00:00Z&last_date=2024-06-01T14:05:00Z",
            Assert.Single(peer.Requests).Query
        );
    }

    [Fact]
    public async Task MET_Norway_gives_rates_and_is_asked_on_its_terms()
    {
        await using FeedPeer peer = await FeedPeer.StartAsync(MetNorway);
        peer.Headers["Date"] = $"{Noon:R}";
        peer.Headers["Expires"] = $"{Noon.AddMinutes(9):R}";
        peer.Headers["Last-Modified"] = $"{Noon.AddMinutes(-2):R}";
        using ForecastFeed feed = Open(peer, "met-norway");
        Assert.Equal(9, (await feed.RoundAsync(Stop)).TotalMinutes);
        peer.Status = 304;
        await feed.RoundAsync(Stop);
        Assert.Equal([1, null, null, null], StepsMm(feed, 300));
        (string query, Dictionary<string, string> headers) = peer.Requests.Last();
        Assert.Equal(("?lat=50.25&lon=7.1235", $"{Noon.AddMinutes(-2):R}"), (query, headers["If-Modified-Since"]));
        Assert.Matches(@"^TankEdge/\S+ \(works@example.org\)$", headers["User-Agent"]);
        Assert.Contains("gzip", headers["Accept-Encoding"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Open_Meteo_gives_mm_before_each_time_and_gets_a_customers_key()
    {
        using ScratchFolder folder = new();
        await using FeedPeer peer = await FeedPeer.StartAsync(OpenMeteo);
        using ForecastFeed feed = Open(peer, "open-meteo", $", keyFile: '{folder.Write("key", "k&y\n")}'");
        Assert.Equal(15, (await feed.RoundAsync(Stop)).TotalMinutes);
        Assert.Equal([3, null, 1.5, null], StepsMm(feed, 900));
        Assert.EndsWith("&apikey=k%26y", Assert.Single(peer.Requests).Query, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(500, "", "status 500")]
    [InlineData(429, "", "fewer requests")]
    [InlineData(422, "", "outside its area")]
    [InlineData(200, "<html>", "not this provider's kind")]
    [InlineData(200, OpenMeteo, "not this provider's kind")]
    [InlineData(200, """{"properties": {"timeseries": []}}""", "no value")]
    public async Task A_feed_that_keeps_failing_backs_off_keeps_its_forecast_and_says_why(
        int status,
        string body,
        string why
    )
    {
        await using FeedPeer peer = await FeedPeer.StartAsync(MetNorway);
        using ForecastFeed feed = Open(peer, "met-norway");
        await feed.RoundAsync(Stop);
        peer.Status = status;
        peer.Body = body;
        List<(double, bool)> rounds = [];
        for (int round = 0; round < 5; round++)
            rounds.Add(((await feed.RoundAsync(Stop)).TotalMinutes, feed.Trouble is not null));
        Assert.Equal([(5, false), (10, false), (20, true), (40, true), (60, true)], rounds);
        Assert.Contains(why, feed.Trouble, StringComparison.Ordinal);
        Assert.Equal(1, feed.Latest?.Rain.TotalMm(0));

        peer.Status = 200;
        peer.Body = MetNorway;
        Assert.Equal((5, null), ((await feed.RoundAsync(Stop)).TotalMinutes, feed.Trouble));
    }

    [Fact]
    public async Task A_provider_that_throttles_is_left_alone_for_as_long_as_it_asks()
    {
        await using FeedPeer peer = await FeedPeer.StartAsync("");
        peer.Status = 429;
        peer.Headers["Retry-After"] = "7200";
        using ForecastFeed feed = Open(peer, "met-norway", secondGauge: "H");
        Assert.Equal(2, (await feed.RoundAsync(Stop)).TotalHours);
        Assert.Single(peer.Requests);
    }

    [Theory]
    [InlineData(120, "G H")]
    [InlineData(119, "G")]
    public async Task A_round_that_is_cut_short_keeps_the_other_places_while_fresh_and_goes_on_with_them(
        double staleAfterS,
        string gauges
    )
    {
        // The answers were issued two minutes before noon.
        await using FeedPeer peer = await FeedPeer.StartAsync(MetNorway);
        using ForecastFeed feed = Open(peer, "met-norway", secondGauge: "H");
        feed.StaleAfterS = staleAfterS;
        peer.Quota = 3;
        for (int round = 0; round < 3; round++)
            await feed.RoundAsync(Stop);
        Assert.Equal(gauges, string.Join(' ', Assert.IsType<RainForecast>(feed.Latest).Rain.Gauges));
        Assert.Equal(["50", "51", "50", "51", "51"], peer.Requests.Select(request => request.Query[5..7]));
    }

    [Theory]
    [InlineData(203, 0, false, "will withdraw")]
    [InlineData(200, 2_000_000, false, "larger than 1 MB")]
    [InlineData(200, 0, true, "no answer within")]
    public async Task A_deprecated_large_or_hanging_answer_is_trouble(int status, int padding, bool hangs, string why)
    {
        await using FeedPeer peer = await FeedPeer.StartAsync(MetNorway + new string(' ', padding));
        peer.Status = status;
        peer.Hangs = hangs;
        using ForecastFeed feed = Open(peer, "met-norway", timeout: hangs ? TimeSpan.FromMilliseconds(20) : null);
        for (int round = 0; round < 3; round++)
            await feed.RoundAsync(Stop);
        Assert.Contains(why, feed.Trouble, StringComparison.Ordinal);
        Assert.Equal(status == 203, feed.Latest is not null);
    }

    [Theory]
    [InlineData("provider: met-norway", "contact")]
    [InlineData("contact: a@b.org", "provider")]
    [InlineData("provider: met-norway, contact: me", "no mail or web address")]
    [InlineData("provider: met-norway, contact: a@b.org, keyFile: key", "Only open-meteo")]
    [InlineData("provider: met-norway, contact: a@b.org, address: 'http://127.0.0.1/?a=1'", "without a user or query")]
    public void A_faulty_section_is_refused(string keys, string why) =>
        Assert.Contains(
            why,
            $"{Assert.Throws<InputException>(() => Read(keys)).Problems[0]}",
            StringComparison.Ordinal
        );

    [Fact]
    public void No_feed_is_set_unless_the_file_names_a_provider() => Assert.Null(Read("provider: none"));

    [Fact]
    public void In_a_supplied_forecast_an_empty_cell_or_a_missing_row_is_unknown()
    {
        ForecastInbox inbox = new(path: null, new RecordingLog());
        inbox.Check("time,G\n2024-06-01T12:00,1\n2024-06-01T12:05,\n2024-06-01T12:15,0");
        Assert.Equal(
            [1, null, null, 0],
            ForecastSteps.Of(Assert.IsType<RainForecast>(inbox.Latest), ["G"], Noon, 300, 4)[0]
        );
    }

    // The catchments' middle, by area, is at 50.25° north.
    private static FeedSettings? Read(string keys, string secondGauge = "G")
    {
        string text = $$"""
            kind: network
            version: 1
            id: net
            tanks:
              A: {drainsTo: plant, depthM: 4, volumeM3: 90, outlet: {openFlowLps: 9} }
            catchments:
              town: {drainsTo: A, gauge: G, areaHa: 3, latitude: 50, longitude: 7.123456}
              farm: {drainsTo: A, gauge: {{secondGauge}}, areaHa: 1, latitude: 51, longitude: 7.123456}
            control:
              forecastFeed: { {{keys}} }
            """;
        return NetworkFile.Read(SourceFile.FromText("network.yaml", text), new ProblemList()).ForecastFeed;
    }

    private static ForecastFeed Open(
        FeedPeer peer,
        string provider,
        string more = "",
        string secondGauge = "G",
        TimeSpan? timeout = null
    ) =>
        new(
            Assert.IsType<FeedSettings>(
                Read($"provider: {provider}, contact: works@example.org, address: '{peer.Address}'{more}", secondGauge)
            ),
            new AtNoon(),
            timeout ?? Patience.Limit
        );

    private static double?[] StepsMm(ForecastFeed feed, double stepS) =>
        ForecastSteps.Of(Assert.IsType<RainForecast>(feed.Latest), ["G"], Noon, stepS, 4)[0];

    private sealed class AtNoon : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => Noon;
    }
}
