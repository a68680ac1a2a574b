using TankEdge.Core.Runoff;
using TankEdge.Swmm.Checking;

namespace TankEdge.Tests.Swmm.Checking;

public sealed class HeldOutStormsTests
{
    private static readonly DateTime Start = new(2024, 6, 3, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(new[] { 1, 12 }, new[] { 10.0, 10 }, 12)]
    [InlineData(new[] { 1, 12, 24 }, new[] { 10.0, 10, 10 }, 24)]
    [InlineData(new[] { 1, 12, 24 }, new[] { 10.0, 10, 1 }, 12)]
    [InlineData(new[] { 6, 9 }, new[] { 10.0, 10 }, null)]
    [InlineData(new[] { 1, 12 }, new[] { 10.0, 1 }, null)]
    [InlineData(new[] { 1, 60 }, new[] { 10.0, 10 }, null)]
    [InlineData(new[] { 1 }, new[] { 0.0 }, null)]
    public void The_last_third_or_so_of_the_rain_is_held_out_if_a_dry_spell_parts_it(
        int[] hours,
        double[] depthsMm,
        int? expectedHour
    )
    {
        RainSeries rain = new(
            ["G1"],
            TimeSpan.FromHours(1),
            [.. hours.Select(hour => Start.AddHours(hour))],
            [depthsMm]
        );

        Assert.Equal(expectedHour, (HeldOutStorms.Start(rain, Start, Start.AddDays(2)) - Start)?.TotalHours);
    }
}
