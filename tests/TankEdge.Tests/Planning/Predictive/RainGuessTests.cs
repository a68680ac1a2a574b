using TankEdge.Planning.Predictive;

namespace TankEdge.Tests.Planning.Predictive;

public sealed class RainGuessTests
{
    private readonly RainGuess guess = new();
    private readonly double[] rainMm = new double[2];

    [Fact]
    public void The_first_shower_after_dry_weather_dies_away()
    {
        // 3 mm in 40 minutes, at the middle of each step: 3 e^-0.5 and 3 e^-1.5.
        guess.Fill(rainMm, 2400, presentMmPerS: 3.0 / 2400);
        Assert.Equal([1.820, 0.669], rainMm.Select(mm => Math.Round(mm, 3)));
    }

    [Fact]
    public void A_pause_in_a_wet_spell_is_expected_to_end()
    {
        // After an hour of 1 mm: 2.7 (1 - e^-0.75) e^(-1/6) and 2.7 (1 - e^-2.25) e^-0.5.
        guess.Advance(1, 3600);
        guess.Fill(rainMm, 3600, presentMmPerS: 0);
        Assert.Equal([1.206, 1.465], rainMm.Select(mm => Math.Round(mm, 3)));
    }

    [Fact]
    public void Some_dry_hours_end_a_spell()
    {
        guess.Advance(1, 3600);
        for (int step = 0; step < 5 * 12; step++)
            guess.Advance(0, 300);
        guess.Fill(rainMm, 300, presentMmPerS: 0);
        Assert.Equal([0, 0], rainMm);
    }
}
