namespace TankEdge.Analysis.Reports;

/// <summary>Chooses round places for the labels of a chart.</summary>
internal static class Axes
{
    private static readonly int[] StepsMinutes =
    [
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        180,
        360,
        720,
        1440,
        2880,
        4320,
        7200,
        10080,
        14400,
        20160,
    ];
    private static readonly int[] StepsMonths = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200, 12000, 120000];

    /// <summary>From zero to the first round value that is at least the peak.</summary>
    public static double[] Values(double peak, int stepsMax)
    {
        peak = peak > 1e-3 ? peak : 1;
        double power = Math.Pow(10, Math.Floor(Math.Log10(peak / stepsMax)));
        double step = power * ((double[])[1, 2, 5, 10, 20]).First(factor => factor * power * stepsMax >= peak);
        return [.. Enumerable.Range(0, (int)Math.Ceiling((peak / step) - 1e-9) + 1).Select(index => index * step)];
    }

    public static IEnumerable<(DateTime Utc, string Label)> Times(DateTime from, DateTime to, int countMax)
    {
        foreach (long step in StepsMinutes.Select(minutes => minutes * TimeSpan.TicksPerMinute))
        {
            long first = (from.Ticks + step - 1) / step;
            long last = to.Ticks / step;
            if (last - first < countMax)
            {
                return Enumerable
                    .Range(0, (int)(last - first + 1))
                    .Select(index => new DateTime((first + index) * step, DateTimeKind.Utc))
                    .Select(utc => (utc, utc.TimeOfDay == TimeSpan.Zero ? $"{utc:d MMM}" : $"{utc:HH:mm}"));
            }
        }

        DateTime[] months =
        [
            .. Enumerable
                .Range(0, ((to.Year - from.Year) * 12) + to.Month)
                .Select(new DateTime(from.Year, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddMonths)
                .Where(utc => utc >= from),
        ];
        return StepsMonths
            .Select(step => months.Where(utc => ((utc.Year * 12) + utc.Month - 1) % step == 0))
            .First(chosen => chosen.Count() <= countMax)
            .Select(utc => (utc, utc.Month == 1 ? $"{utc:yyyy}" : $"{utc:MMM}"));
    }
}
