using TankEdge.Core.Runoff;
using TankEdge.Planning.Forecasts;

namespace TankEdge.Tests.Planning.Forecasts;

public sealed class ForecastWeightTests
{
    private static readonly DateTime Noon = new(2024, 6, 1, 12, 0, 0, DateTimeKind.Utc);

    private readonly ForecastWeight weight = new(["G"], staleAfterS: 3600);
    private int now;

    [Fact]
    public void A_perfect_forecast_keeps_its_whole_weight_and_reach()
    {
        ForecastSummary summary = Follow(days: 2, (step, _) => Showers(step));
        Assert.Equal((1, 7200), (summary.Weight, summary.ForesightS));
        Assert.Equal([2, 0], Blend([2, 0], unaidedMm: 3));
    }

    [Fact]
    public void Rain_of_another_time_loses_its_weight()
    {
        ForecastSummary summary = Follow(days: 2, (step, _) => Showers(step + 72));
        Assert.InRange(summary.Weight, 0, 0.05);
        Assert.Equal(0, summary.ForesightS);
    }

    [Fact]
    public void A_forecast_that_is_always_dry_gives_no_foresight() =>
        Assert.Equal(0, Follow(days: 1, (_, _) => 0).ForesightS);

    [Fact]
    public void Each_lead_time_has_its_own_weight()
    {
        Follow(days: 2, (step, lead) => Showers(lead < 12 ? step : step + 72));
        double[] blendMm = Blend([.. Enumerable.Repeat<double?>(1, 24)], unaidedMm: 0);
        Assert.Equal(1, blendMm[11]);
        Assert.InRange(blendMm[12], 0, 0.05);
    }

    [Fact]
    public void A_source_that_mends_regains_its_weight()
    {
        Follow(days: 2, (step, _) => Showers(step + 72));
        Assert.InRange(Follow(days: 7, (step, _) => Showers(step)).Weight, 0.9, 1);
    }

    [Fact]
    public void Silent_gauges_do_not_count_against_a_forecast()
    {
        for (; now < 288; now++)
            weight.Update(Noon.AddMinutes(5 * now), 300, rainMm: null, Issue((_, _) => 1));
        Assert.Equal(1, weight.Summary?.Weight);
    }

    [Fact]
    public void A_stale_forecast_is_shown_without_weight()
    {
        weight.Update(Noon.AddMinutes(61), 0, [0], Issue((_, _) => 1));
        Assert.Equal(new ForecastSummary("file", Noon, 0, null, 0, 0), weight.Summary);
        Assert.Null(weight.Unfold(Noon.AddMinutes(61), 300, 4));
    }

    [Fact]
    public void Where_a_forecast_has_no_value_what_it_added_before_dies_away()
    {
        // With a time constant of 1,500 s, the 1 mm that it added is e^-0.2 mm after 300 s.
        weight.Update(Noon, 0, [0], Issue((_, _) => 1));
        Assert.Equal([2, 3, 2.819], Blend([null, 3, null], unaidedMm: 2).Select(mm => Math.Round(mm, 3)));
    }

    [Fact]
    public void A_gauge_without_a_value_gets_the_mean_of_the_others_or_none()
    {
        DateTime[] starts = [Noon, Noon.AddMinutes(5), Noon.AddMinutes(10)];
        RainForecast forecast = new(
            Noon,
            new RainSeries(
                ["A", "B"],
                TimeSpan.FromMinutes(5),
                starts,
                [
                    [1.0, 0, 0],
                    [3.0, 4, 0],
                ]
            )
        )
        {
            Gaps = [new(0, starts[1], Noon.AddMinutes(15)), new(1, starts[2], Noon.AddMinutes(15))],
        };
        double?[][] stepsMm = ForecastSteps.Of(forecast, ["a", "C"], Noon.AddMinutes(-5), 300, 5);
        Assert.Equal([null, 1, 4, null, null], stepsMm[0]);
        Assert.Equal([null, 2, 4, null, null], stepsMm[1]);
    }

    // 6 mm in one hour of every twelve.
    private static double Showers(int step) => step % 144 is >= 30 and < 42 ? 0.5 : 0;

    private RainForecast Issue(Func<int, int, double> mmByStepAndLead) =>
        new(
            Noon.AddMinutes(5 * now),
            new RainSeries(
                ["G"],
                TimeSpan.FromMinutes(5),
                [.. Enumerable.Range(now, 24).Select(step => Noon.AddMinutes(5 * step))],
                [
                    [.. Enumerable.Range(0, 24).Select(lead => mmByStepAndLead(now + lead, lead))],
                ]
            )
        );

    private ForecastSummary Follow(int days, Func<int, int, double> mmByStepAndLead)
    {
        for (int end = now + (288 * days); now < end; now++)
            weight.Update(Noon.AddMinutes(5 * now), 300, [Showers(now - 1)], Issue(mmByStepAndLead));
        return Assert.IsType<ForecastSummary>(weight.Summary);
    }

    private double[] Blend(double?[] forecastMm, double unaidedMm)
    {
        double[] rainMm = [.. forecastMm.Select(_ => unaidedMm)];
        weight.Blend(rainMm, forecastMm, 300);
        return rainMm;
    }
}
