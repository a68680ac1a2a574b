namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>The recent failed log-ins of one name or address, and the lock-out that they lead to.</summary>
internal sealed class FailedLogIns(TimeProvider clock)
{
    private readonly Queue<long> times = [];
    private long? lockedAt;

    public bool IsEmpty => times.Count == 0 && lockedAt is null;

    /// <summary>Zero unless it is locked out.</summary>
    public TimeSpan LockedFor(TimeSpan lockOut) =>
        lockedAt is { } start ? lockOut - clock.GetElapsedTime(start) : TimeSpan.Zero;

    /// <summary>A failure counts for as long as a lock-out lasts.</summary>
    public void Expire(TimeSpan lockOut)
    {
        while (times.TryPeek(out long oldest) && clock.GetElapsedTime(oldest) >= lockOut)
            times.Dequeue();
        if (LockedFor(lockOut) <= TimeSpan.Zero)
            lockedAt = null;
    }

    public void Add(int failuresMax)
    {
        times.Enqueue(clock.GetTimestamp());
        if (times.Count >= failuresMax)
            lockedAt = clock.GetTimestamp();
    }

    public void Clear() => times.Clear();
}
