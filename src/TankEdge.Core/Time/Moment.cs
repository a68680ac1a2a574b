namespace TankEdge.Core.Time;

/// <summary>One instant on two clocks. Durations come from the monotonic one; UTC is for records and calendars.</summary>
/// <param name="MonotonicS">Seconds since an arbitrary start. Only differences have a meaning.</param>
/// <param name="Utc">The wall clock, which may be wrong and may jump.</param>
public readonly record struct Moment(double MonotonicS, DateTime Utc)
{
    public Moment After(double seconds) =>
        new(MonotonicS + seconds, Utc.AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));
}
