using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using static TankEdge.Tests.Swmm.Water.WaterModel;

namespace TankEdge.Tests.Swmm.Inp;

public class TimeSeriesTests
{
    [Theory]
    [InlineData(0, false, 0)]
    [InlineData(0, true, 2)]
    [InlineData(1.5, false, 3)]
    [InlineData(26, false, 1)]
    [InlineData(27, false, 0)]
    [InlineData(27, true, 1)]
    public void It_runs_in_straight_lines_from_the_origin(double hours, bool extends, double expected)
    {
        DateTime origin = Start.AddDays(100);
        Assert.Equal(expected, Series("1 2 3:00 6\ns 26:00 1").At(origin.AddHours(hours), origin, extends));
    }

    [Fact]
    public void With_a_date_it_ignores_the_origin() =>
        Assert.Equal(5, Series("0:00 0 06/04/2024 0:00 10").At(Start.AddHours(12), Start.AddDays(100), false));

    [Fact]
    public void Times_out_of_order_are_refused() =>
        Assert.Contains(
            "'s': This time is not after the one before it",
            Assert.Throws<InputException>(() => Series("2 1 1 1")).Message,
            StringComparison.Ordinal
        );

    private static TimeSeries Series(string points)
    {
        InpModel model = Of($"{Shower}s {points}");
        return model.SeriesNamedBy(model.File["TIMESERIES"][^1], 0);
    }
}
