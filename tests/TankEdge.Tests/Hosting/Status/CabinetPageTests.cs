using System.Net;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Hosting.Status;

namespace TankEdge.Tests.Hosting.Status;

public sealed class CabinetPageTests
{
    private const string Markup = "<script>alert(\"&\")</script>";

    // The upper half holds three quarters, so that fill is not level over depth.
    private static readonly CabinetSite Site = new(new StorageCurve([(2, 100), (4, 400)]), HasLink: true);
    private static readonly TankReport Blank = new()
    {
        TankId = "T1",
        Boot = 1,
        Number = 1,
        Utc = DateTime.UnixEpoch,
        Mode = Mode.Safe,
        Reason = Markup,
    };

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void A_normal_tank_shows_its_values_with_units_and_nothing_is_marked()
    {
        HtmlPage page = PageOf(
            Blank with
            {
                Mode = Mode.Coordinated,
                LevelM = Reading.Of(2),
                InflowM3s = Reading.Of(0.0425),
                Opening = Reading.Of(0.3),
                Prediction = new Prediction(new double[24], null, 0),
                Probes = new Dictionary<Input, Reading> { [Input.ReactorTemperature] = Reading.Of(12.5) },
            }
        );
        Assert.Equal(
            ["2.00 m of 4.00 m", "25 %", "42.5 L/s", "30 %", "none within 2 h", "up", "12.5 °C"],
            (
                (string[])["Level", "Fill", "Inflow", "Opening set", "Time to overflow", "Link", "Reactor temperature"]
            ).Select(name => page.Row(name)[1])
        );
        Assert.Empty(page.OfClass("warn").Concat(page.OfClass("alarm")));
    }

    [Fact]
    public void What_is_unknown_says_so_and_markup_stays_text()
    {
        HtmlPage page = PageOf(Blank, troubles: [Markup]);
        foreach (string name in (string[])["Level", "Fill", "Inflow", "Outflow", "Opening set", "Time to overflow"])
        {
            Assert.Equal("unknown", page.Row(name)[1]);
        }

        Assert.Equal([Markup, Markup], [.. page.Texts("h1"), .. page.Texts("li")]);
        Assert.Contains(Markup, page.Texts("p"));
        Assert.Equal([""], page.Texts("script"));
    }

    [Fact]
    public void Alarms_are_in_words_and_only_those_that_stand_are_coloured()
    {
        const string Advice = "It has tripped, does not start or delivers nothing. Check it at the site.";
        HtmlPage page = PageOf(
            Blank with
            {
                Alarms =
                [
                    new(AlarmKind.Pump3Failed, AlarmState.Unacknowledged),
                    new(AlarmKind.HighLevel, AlarmState.Shelved),
                ],
            }
        );
        Assert.Equal(["Pump 3 has failed (not acknowledged)" + Advice], page.OfClass("alarm"));
        Assert.Equal(["Shelved: the level is high"], page.OfClass("quiet"));
    }

    [Fact]
    public void A_cycle_that_stands_still_is_announced_in_place_of_the_values()
    {
        HtmlPage page = PageOf(Blank, TimeSpan.FromMinutes(5));
        Assert.Contains("The control cycle has not run for 5 min.", page.OfClass("banner"));
        Assert.Empty(page.All("td"));
    }

    [Fact]
    public void An_own_points_title_and_unit_stay_text()
    {
        OwnReading own = new(new OwnPoint("p") { Title = Markup, Unit = "<b>" }, Reading.Of(1.5));
        Assert.Equal([Markup, "1.5 <b>"], PageOf(Blank with { OwnPoints = [own] }).Row(Markup));
    }

    [Theory]
    [InlineData("Bearer", "s:écret", true)]
    [InlineData("Basic", "anyone:s:écret", true)]
    [InlineData("Basic", ":s:écret", true)]
    [InlineData("Basic", "s:écret", false)]
    [InlineData("Basic", "anyone:", false)]
    [InlineData("Basic", "no colon", false)]
    [InlineData("Bearer", "wrong", false)]
    [InlineData("Digest", "s:écret", false)]
    public async Task The_token_admits_as_a_bearer_or_as_a_password(string scheme, string credentials, bool isAdmitted)
    {
        using ScratchFolder folder = new();
        StatusPages pages = new(TimeSpan.FromHours(1)) { Cabinet = Site };
        await using WebEndpoint? web = await pages.ServeAsync(
            new StatusSettings(new IPEndPoint(IPAddress.Loopback, 0), folder.Write("token", "s:écret\n")),
            NullLogger.Instance
        );
        using HttpClient http = new(new SocketsHttpHandler { RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8 });
        http.DefaultRequestHeaders.TryAddWithoutValidation(
            "Authorization",
            $"{scheme} "
                + $"{(scheme == "Basic" ? Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)) : credentials)}"
        );
        using HttpResponseMessage answer = await http.GetAsync(new Uri($"{web?.Address}"), Stop);
        Assert.Equal(isAdmitted ? HttpStatusCode.OK : HttpStatusCode.Unauthorized, answer.StatusCode);
        Assert.Equal(
            isAdmitted ? [] : ["Basic", "Bearer"],
            answer.Headers.WwwAuthenticate.Select(challenge => challenge.Scheme)
        );
        Assert.StartsWith(
            "default-src 'none'; script-src 'self';",
            answer.Headers.GetValues("Content-Security-Policy").Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(true, HttpStatusCode.OK)]
    [InlineData(false, HttpStatusCode.NotFound)]
    public async Task Only_an_edge_serves_the_page_and_its_files(bool isEdge, HttpStatusCode expected)
    {
        StatusPages pages = new(TimeSpan.FromHours(1)) { Cabinet = isEdge ? Site : null };
        await using WebEndpoint? web = await pages.ServeAsync(
            new StatusSettings(new IPEndPoint(IPAddress.Loopback, 0)),
            NullLogger.Instance
        );
        using HttpClient http = new();
        foreach (string path in (string[])["", "cabinet.css", "cabinet.js"])
        {
            using HttpResponseMessage answer = await http.GetAsync(new Uri($"{web?.Address}{path}"), Stop);
            Assert.Equal(expected, answer.StatusCode);
        }
    }

    private static HtmlPage PageOf(TankReport report, TimeSpan? staleFor = null, string[]? troubles = null) =>
        new(
            CabinetPage.Of(
                new ServiceStatus(Markup, [new TankView("T1", true, report)], [], troubles ?? []),
                Site,
                staleFor
            )
        );
}
