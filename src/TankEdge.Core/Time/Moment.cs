namespace TankEdge.Core.Time;

/// <summary>One instant on two clocks. Durations come from the monotonic one; UTC is for records and calendars.</summary>
/// <param name="MonotonicS">Seconds since an arbitrary start. Only differences have a meaning.</param>
/// <param name="Utc">The wall clock, which may be wrong and may jump.</param>
public readonly record struct Moment(double MonotonicS, DateTime Utc)
{
    /// <summary>False for the time of a box that has no clock of its own and has started in 1970.</summary>
    public static bool IsSet(DateTime utc) => utc.Ticks >= DateTime.UnixEpoch.Ticks + (3652 * TimeSpan.TicksPerDay);

    public Moment After(double seconds) =>
        new(MonotonicS + seconds, Utc.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));
}
