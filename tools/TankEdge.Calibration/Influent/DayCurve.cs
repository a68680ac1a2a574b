namespace TankEdge.Calibration.Influent;

/// <summary>A value for each time of day: straight lines between one point for each hour that has samples.</summary>
internal sealed class DayCurve
{
    private const int HoursMin = 6;

    // The day's last point stands again before the first, and the first after the last.
    private readonly double[] hours;
    private readonly double[] values;

    private DayCurve((double Hour, double Value)[] points)
    {
        hours = [points[^1].Hour - 24, .. points.Select(point => point.Hour), points[0].Hour + 24];
        values = [points[^1].Value, .. points.Select(point => point.Value), points[0].Value];
        Hourly = [.. Enumerable.Range(0, 24).Select(hour => At(TimeSpan.FromHours(hour + 0.5)))];
    }

    /// <summary>At the middle of each hour from midnight.</summary>
    public IReadOnlyList<double> Hourly { get; }

    public double Mean => Hourly.Average();

    /// <summary>Null if the samples cover too few hours of the day.</summary>
    public static DayCurve? Of(
        IEnumerable<(DateTime Local, double Value)> samples,
        Func<IEnumerable<double>, double> typical
    )
    {
        (double, double)[] points =
        [
            .. samples
                .GroupBy(sample => sample.Local.Hour)
                .OrderBy(hour => hour.Key)
                .Select(hour =>
                    (
                        hour.Average(sample => sample.Local.TimeOfDay.TotalHours),
                        typical(hour.Select(sample => sample.Value))
                    )
                ),
        ];
        return points.Length >= HoursMin ? new DayCurve(points) : null;
    }

    public double At(TimeSpan timeOfDay)
    {
        double hour = timeOfDay.TotalHours;
        int next = Array.BinarySearch(hours, hour);
        return next >= 0
            ? values[next]
            : double.Lerp(
                values[~next - 1],
                values[~next],
                (hour - hours[~next - 1]) / (hours[~next] - hours[~next - 1])
            );
    }
}
