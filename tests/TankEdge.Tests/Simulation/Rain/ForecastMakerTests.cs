using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Simulation.Rain;

namespace TankEdge.Tests.Simulation.Rain;

public sealed class ForecastMakerTests
{
    private const int Hours = 2400;

    private static readonly DateTime Start = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    // 6 mm in every fifth hour.
    private static readonly Weather Showers = Weather.Recorded(
        Astlingen.Under("predictive"),
        new RainSeries(
            ["G"],
            TimeSpan.FromHours(1),
            [.. Enumerable.Range(0, Hours).Select(hour => Start.AddHours(hour))],
            [
                [.. Enumerable.Range(0, Hours).Select(hour => hour % 5 == 0 ? 6.0 : 0)],
            ]
        ),
        default,
        new ProblemList()
    );

    [Fact]
    public void A_perfect_forecast_is_the_rain_from_its_issue_to_its_reach()
    {
        RainForecast forecast = Maker(ForecastKind.Perfect).At(Start.AddMinutes(33));
        Assert.Equal((Start.AddMinutes(30), Start.AddMinutes(210)), (forecast.IssuedUtc, forecast.Rain.LastStart));
        Assert.Equal(3, forecast.Rain.TotalMm(0), 1e-9);
    }

    [Fact]
    public void Realistic_errors_grow_with_the_lead_time_and_leave_the_total_alone()
    {
        ForecastMaker maker = Maker(ForecastKind.Realistic);
        RainForecast[] all = [.. Enumerable.Range(0, Hours).Select(hour => maker.At(Start.AddHours(hour)))];
        double ErrorMm(int lead) =>
            all.Index().Average(each => Math.Abs(HourMm(each.Item, lead) - ((each.Index + lead) % 5 == 0 ? 6 : 0)));
        Assert.InRange(ErrorMm(0), 0.2, 0.8 * ErrorMm(2));
        Assert.Equal(1.2, all.Average(forecast => HourMm(forecast, 2)), 0.2);
    }

    [Fact]
    public void The_seed_and_the_time_alone_decide_a_forecast()
    {
        ForecastMaker used = Maker(ForecastKind.Realistic);
        used.At(Start);
        double totalMm = used.At(Start.AddHours(5)).Rain.TotalMm(0);
        Assert.Equal(totalMm, Maker(ForecastKind.Realistic).At(Start.AddHours(5)).Rain.TotalMm(0));
        Assert.NotEqual(totalMm, Maker(ForecastKind.Realistic, seed: 2).At(Start.AddHours(5)).Rain.TotalMm(0));
    }

    [Theory]
    [InlineData("--make-forecast", "--make-forecast", "dry", "--forecast", "rain.csv")]
    [InlineData("Add --make-forecast", "--forecast-hours", "3")]
    public async Task Options_that_do_not_fit_are_refused(string advice, params string[] options)
    {
        ToolResult result = await Tool.RunAsync(["simulate", "astlingen", .. options]);
        Assert.NotEqual(0, result.Status);
        Assert.Contains(advice, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Acceptance")]
    public async Task In_a_real_summer_good_forecasts_gain_and_bad_ones_lose_at_most_a_hundredth()
    {
        string rain = Repository.SharedData("luxembourg/haute-sure-2010.csv");
        string[] run = ["simulate", "astlingen", "--strategy", "predictive", "--json", "--rain", rain];
        string[] summer = ["--stamp", "end", "--from", "2010-07-01", "--to", "2010-09-01"];
        async Task<double> OverflowM3Async(params string[] options) =>
            (await Tool.RunAsync([.. run, .. summer, .. options]))["overflowM3"];
        double unaidedM3 = await OverflowM3Async();
        double perfectM3 = await OverflowM3Async("--make-forecast", "perfect");
        Assert.InRange(await OverflowM3Async("--make-forecast", "realistic"), perfectM3, unaidedM3);
        Assert.InRange(await OverflowM3Async("--make-forecast", "wrong"), perfectM3, 1.01 * unaidedM3);
        Assert.InRange(await OverflowM3Async("--make-forecast", "dry"), perfectM3, 1.01 * unaidedM3);
    }

    private static ForecastMaker Maker(ForecastKind kind, long seed = 1) => new(Showers, ["RG1"], kind, 10800, seed);

    private static double HourMm(RainForecast forecast, int lead)
    {
        double[] beforeMm = [0];
        double[] afterMm = [0];
        forecast.Rain.TotalsMmBefore(forecast.IssuedUtc.AddHours(lead), beforeMm);
        forecast.Rain.TotalsMmBefore(forecast.IssuedUtc.AddHours(lead + 1), afterMm);
        return afterMm[0] - beforeMm[0];
    }
}
