using TankEdge.Simulation.Plant;

namespace TankEdge.Tests.Simulation.Plant;

public sealed class SpillTallyTests
{
    [Theory]
    [InlineData(1, 1, new[] { 0, 11 })]
    [InlineData(2, 1, new[] { 0, 12 })]
    [InlineData(2, 2, new[] { 0, 12, 35 })]
    [InlineData(3, 2, new[] { 0, 12, 36 })]
    // The block from hour 12 is empty, so hour 36 opens a first block, which hour 48 is past.
    [InlineData(3, 3, new[] { 0, 36, 48 })]
    [InlineData(1, 2, new[] { 23, 24 })]
    [InlineData(1, 1, new[] { 23 })]
    public void Hours_of_overflow_are_counted_in_blocks_and_in_days(int spills, int days, int[] wetHours)
    {
        DateTime from = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);
        SpillTally tally = new();
        for (int hour = 0; hour < 72; hour++)
            tally.Note(3600 * wetHours.Count(wet => wet <= hour), from.AddHours(hour), from.AddHours(hour + 1));
        Assert.Equal((spills, days), (tally.Spills, tally.Days));
    }
}
