namespace TankEdge.Core.Time;

/// <summary>
/// One instant on two clocks. Durations come from the monotonic one; UTC is for records and calendars.
/// </summary>
/// <param name="MonotonicS">Seconds since an arbitrary start. Only differences have a meaning.</param>
/// <param name="Utc">The wall clock, which may be wrong and may jump.</param>
public readonly record struct Moment(double MonotonicS, DateTime Utc)
{
    public static DateTime FirstSetUtc { get; } = new(1980, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>False for the time of a box that has no clock of its own and has started in 1970.</summary>
    public static bool IsSet(DateTime utc) => utc >= FirstSetUtc;

    public Moment After(double seconds) =>
        new(MonotonicS + seconds, Utc.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));
}
