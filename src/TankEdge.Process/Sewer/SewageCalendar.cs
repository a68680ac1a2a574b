namespace TankEdge.Process.Sewer;

/// <summary>
/// How sewage varies with the hour, the weekday and the holidays. The weekly and holiday factors are Saagi's; the daily
/// curves and the holidays' dates are assumed.
/// </summary>
internal static class SewageCalendar
{
    /// <summary>The standard deviation of the households' daily curve, as a share of its mean.</summary>
    private static double UsualSwing { get; } = Math.Sqrt(((0.25 * 0.25) + (0.2 * 0.2)) / 2);

    /// <summary>A day's sewage of one person. The phosphate is assumed.</summary>
    public static Parcel PersonDay { get; } = Parcel.Of(0.15, 19.31, 115.08, 5.8565, 12.104 - 5.8565, phosphateG: 1.5);

    /// <summary>
    /// From 0 in winter to 1 from mid-June to mid-September, with six weeks between. The dates are assumed.
    /// </summary>
    public static double Season(DateTime utc) => Math.Clamp((88 - Math.Abs(utc.DayOfYear - 212)) / 42.0, 0, 1);

    /// <param name="crowding">A resort's people over those of winter, in place of the holidays' factor.</param>
    /// <param name="swing">Stretches the daily curve to this standard deviation, of at most 0.5.</param>
    public static Parcel Domestic(Parcel mean, DateTime utc, double? crowding = null, double? swing = null)
    {
        (double flow, double load) = utc.DayOfWeek switch
        {
            DayOfWeek.Saturday => (0.92, 0.88),
            DayOfWeek.Sunday => (0.88, 0.84),
            _ => (1, 1),
        };
        double holiday = WeekOfSummerHolidays(utc) switch
        {
            0 or 1 => 0.75,
            2 => 0.88,
            _ => 1,
        };
        double stretch = swing / UsualSwing ?? 1;
        double now = Household(utc.Hour, stretch);
        return mean.Scaled(flow * now, load * now, load * Household(utc.Hour - 1, stretch)) * (crowding ?? holiday);
    }

    public static Parcel Industrial(Parcel mean, DateTime utc) =>
        mean.Scaled(Works(utc), Works(utc) * Cleaning(utc), Works(utc.AddHours(-4)) * Cleaning(utc.AddHours(-4)));

    // Lowest before dawn, with a peak before noon and a lower one in the evening.
    private static double Household(int hour, double stretch) =>
        1
        - (stretch * 0.25 * Math.Cos(Math.Tau * (hour - 3) / 24))
        - (stretch * 0.2 * Math.Cos(Math.Tau * (hour - 4) / 12));

    private static double Works(DateTime utc)
    {
        double week = utc.DayOfWeek switch
        {
            DayOfWeek.Saturday => 0.4,
            DayOfWeek.Sunday => 0.2,
            _ => 1,
        };
        double holiday =
            WeekOfSummerHolidays(utc) is 0 or 1 ? 0.3
            : utc is { Month: 12, Day: >= 24 } ? 0.2
            : 1;
        return week * holiday * (1 + (0.2 * Math.Cos(Math.Tau * (utc.Hour - 13) / 24)));
    }

    private static double Cleaning(DateTime utc) =>
        utc is { DayOfWeek: DayOfWeek.Friday, Hour: >= 12 and < 16 } ? 2 : 1;

    private static int WeekOfSummerHolidays(DateTime utc) =>
        (int)Math.Floor((utc.DayOfYear - new DateOnly(utc.Year, 7, 22).DayOfYear) / 7.0);
}
