namespace TankEdge.Core.Time;

/// <summary>Waits between retries that double up to a ceiling. Not thread-safe.</summary>
public sealed class Backoff(TimeSpan first, TimeSpan longest)
{
    private int failures;

    /// <summary>Counts a failure and returns how long to wait before the next try.</summary>
    public TimeSpan Next()
    {
        double waitS = Math.Min(first.TotalSeconds * Math.Pow(2, failures), longest.TotalSeconds);
        failures = Math.Min(failures + 1, 32);
        return TimeSpan.FromSeconds(waitS);
    }

    public void Reset() => failures = 0;
}
