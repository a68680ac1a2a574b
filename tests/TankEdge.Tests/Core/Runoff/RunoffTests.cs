using TankEdge.Core.Runoff;

namespace TankEdge.Tests.Core.Runoff;

public sealed class RunoffTests
{
    // One hectare, with 100 m × √0.01 / 0.01 / 10,000 m² = 0.1 as the reservoir's constant.
    private static readonly RunoffSurface Hectare = new(10_000, 100, 0.01, 0.01);

    [Fact]
    public void The_quick_root_agrees_with_the_librarys_from_a_film_to_a_flood()
    {
        for (double depthM = 1e-6; depthM < 1000; depthM *= 1.001)
            Assert.Equal(1, RunoffSurface.TwoThirdsPower(depthM) / Math.Cbrt(depthM * depthM), 1e-14);
    }

    [Fact]
    public void Steady_rain_runs_off_at_intensity_times_area()
    {
        double depthM = 0;
        double runoffM3 = 0;
        for (int minute = 0; minute < 120; minute++)
            runoffM3 = Hectare.Step(ref depthM, 0.6, 60);
        Assert.Equal(6, runoffM3, 1e-6);
        Assert.Equal(Math.Pow(1e-5 / 0.1, 0.6), depthM, 1e-8);
    }

    [Fact]
    public void The_recession_follows_the_analytic_solution()
    {
        double depthM = 0.008;
        for (int step = 0; step < 60; step++)
            Hectare.Step(ref depthM, 0, 30);
        Assert.Equal(Math.Pow(25 + (0.1 * 1800 * 2 / 3), -1.5), depthM, 2e-6);
    }

    [Fact]
    public void Rain_is_steady_through_equal_rows_and_through_dry_ones()
    {
        DateTime start = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        int[] minutes = [0, 5, 10, 30, 40];
        RainSeries series = new(
            ["A"],
            TimeSpan.FromMinutes(5),
            [.. minutes.Select(minute => start.AddMinutes(minute))],
            [
                [2.0, 2.0, 1.0, 0.0, 3.0],
            ]
        );
        double Until(int minute) =>
            (series.SteadyUntil(start.AddMinutes(minute), start.AddHours(1)) - start).TotalMinutes;
        Assert.Equal(
            [0, 10, 15, 40, 40, 45, 60],
            [Until(-9), Until(1), Until(10), Until(15), Until(31), Until(40), Until(45)]
        );
    }

    [Fact]
    public void Rain_falls_evenly_within_its_interval_and_not_between_rows()
    {
        DateTime start = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        RainSeries series = new(
            ["A"],
            TimeSpan.FromMinutes(5),
            [start, start.AddHours(1)],
            [
                [2.0, 1.0],
            ]
        );
        double Before(int minute)
        {
            double[] totalMm = [0];
            series.TotalsMmBefore(start.AddMinutes(minute), totalMm);
            return totalMm[0];
        }

        Assert.Equal([0, 0, 0.4, 2, 2, 2.2, 3], ((int[])[-9, 0, 1, 5, 59, 61, 600]).Select(Before));
    }
}
