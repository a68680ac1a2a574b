using TankEdge.Process.Influent;

namespace TankEdge.Tests.Process.Influent;

/// <summary>The dry flow is 1 m³/s, so dry weather ends at 1.2, and an event needs 7200 m³ above that.</summary>
public sealed class InfluentModelTests
{
    private readonly InfluentModel ammonium = new(InfluentParameters.Ammonium);

    [Fact]
    public void Dry_weather_and_a_short_surge_give_the_dry_concentration()
    {
        Assert.Equal(40, Run(ammonium, 600, 1.2));
        Assert.Equal(40, Run(ammonium, 20, 6)); // 5760 m³
        Assert.Equal(40, Run(ammonium, 60, 0));
        Assert.Equal(40, Run(ammonium, 20, 6));
        Assert.Equal((InfluentEvent.None, InfluentProcess.DryWeather), (ammonium.Event, ammonium.Process));
    }

    [Fact]
    public void A_large_event_follows_the_parabola_then_the_flow_then_recovers_in_a_line()
    {
        // The depth is 0.95 × (1 - 1.2 / 12) = 0.855, and 82 min are two thirds of the onset: 40 × (1 - 0.855 × 8/9).
        Assert.Equal(9.6, Run(ammonium, 82, 12, 0.5), 9);
        Assert.Equal((InfluentEvent.Large, InfluentProcess.Onset), (ammonium.Event, ammonium.Process));
        Assert.Equal(5.8, Run(ammonium, 60, 12, 0.5), 9);
        Assert.Equal(3.9, Run(ammonium, 1, 24, 0.5), 9);
        Assert.Equal(InfluentProcess.Dilution, ammonium.Process);

        // 0.00025 g/m³ in a second are 9 in ten hours.
        Assert.Equal(12.9, Run(ammonium, 600, 1), 9);
        Assert.Equal((InfluentEvent.None, InfluentProcess.Recovery), (ammonium.Event, ammonium.Process));
        Assert.Equal(40, Run(ammonium, 31 * 60, 1));
        Assert.Equal(InfluentProcess.DryWeather, ammonium.Process);
    }

    [Theory]
    [InlineData(2.4, 0.0, "Small")]
    [InlineData(2.4, 0.2, "Large")]
    [InlineData(12, 0.0, "Medium")]
    [InlineData(2.4, null, "Small")]
    [InlineData(6, null, "Medium")]
    [InlineData(12, null, "Large")]
    [InlineData(12, double.NaN, "Large")]
    public void Flow_and_level_class_an_event(double flowM3s, double? filling, string expected)
    {
        Run(ammonium, 180, flowM3s, filling);
        Assert.Equal(expected, ammonium.Event.ToString());
    }

    [Fact]
    public void A_medium_event_dilutes_by_its_own_factor() =>
        Assert.Equal(40 * (1 - (0.82 * 0.8)), Run(ammonium, 120, 6, 0), 9);

    [Fact]
    public void A_small_event_is_a_triangle_that_outlasts_the_flow()
    {
        // 1.1 m³/s above the limit pass 7200 m³ in the 110th minute. After 6.5 h, 0.00059 × 23400 s = 13.806.
        Assert.Equal(40, Run(ammonium, 109, 2.3));
        Run(ammonium, 30, 2.3);
        Assert.Equal(26.194, Run(ammonium, 360, 1), 9);
        Assert.Equal(InfluentProcess.SmallEvent, ammonium.Process);
        Assert.Equal(33.097, Run(ammonium, 195, 1), 9);
        Assert.Equal(40, Run(ammonium, 195, 1));
    }

    [Fact]
    public void A_small_event_that_grows_keeps_its_dilution()
    {
        InfluentModel slow = new(
            InfluentParameters.Ammonium with
            {
                MediumOnsetS = 1e6,
                RecoveryGM3S = 0,
                RecoveryMaxS = double.PositiveInfinity,
            }
        );
        Assert.Equal(26.194, Run(slow, 109 + 390, 2.3), 9);
        Assert.Equal(26.194, Run(slow, 1, 6), 9);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(1800)]
    public void The_first_flush_carries_the_same_load_at_any_step_and_a_lull_brings_no_second(double stepS)
    {
        InfluentModel cod = new(InfluentParameters.Cod with { LargeDilution = 0 });
        double sum = (cod.Step(stepS, 200, 1, 600, null) - 600) * stepS;
        Assert.Equal(InfluentProcess.FirstFlush, cod.Process);
        for (double atS = stepS; atS < 7200; atS += stepS)
            sum += (cod.Step(stepS, atS is >= 1800 and < 3600 ? 0 : 200, 1, 600, null) - 600) * stepS;
        Assert.Equal(48 * 48 / 0.19 / 2, sum, 6);
    }

    [Fact]
    public void Cod_is_back_within_two_days()
    {
        InfluentModel cod = new(InfluentParameters.Cod);
        Assert.Equal(259.8, cod.Step(6 * 3600, 12, 1, 600, 1) - (48 * 48 / 0.19 / 2 / (6 * 3600)), 9);
        Assert.Equal(559.8, cod.Step(86400, 1, 1, 600, 0), 9);
        Assert.Equal(600, cod.Step(86400, 1, 1, 600, 0));
    }

    [Fact]
    public void Any_input_and_any_parameters_in_the_search_range_give_a_finite_result_that_is_not_negative()
    {
        Random random = new(1);
        double[] odd = [0, -1, double.Epsilon, double.NaN, double.PositiveInfinity, double.MaxValue];
        double Upto(double most) => random.Next(5) == 0 ? 0 : most * random.NextDouble();
        double Input(double most) => random.Next(20) == 0 ? odd[random.Next(odd.Length)] : Upto(most);
        for (int run = 0; run < 200; run++)
        {
            InfluentParameters parameters = new()
            {
                LargeDilution = Upto(2),
                MediumDilution = Upto(2),
                LargeOnsetS = Upto(36000),
                MediumOnsetS = Upto(36000),
                RecoveryGM3S = Upto(0.01),
                FlushPeakGM3 = Upto(2000),
                FlushFallGM3S = Upto(10),
                SmallRateGM3S = Upto(0.01),
            };
            InfluentModel model = new(parameters);
            double peakM3s = Math.Pow(100, random.NextDouble());
            for (int step = 0; step < 500; step++)
            {
                Assert.InRange(
                    model.Step(Input(1800), Input(peakM3s), Input(2), Input(600), step % 2 == 0 ? null : Input(0.12)),
                    0,
                    1e9 + 2000
                );
            }
        }
    }

    private static double Run(InfluentModel model, int minutes, double flowM3s, double? filling = null)
    {
        double result = double.NaN;
        for (int minute = 0; minute < minutes; minute++)
            result = model.Step(60, flowM3s, 1, 40, filling);
        return result;
    }
}
