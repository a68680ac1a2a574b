using TankEdge.Core.Time;

namespace TankEdge.CallOut.Decisions;

/// <summary>
/// How the sending to one destination goes: one attempt at a time, and longer waits after each failure.
/// </summary>
internal sealed class Attempts
{
    private const int FailuresForAlarm = 3;

    private readonly Backoff backoff = new(TimeSpan.FromSeconds(10), TimeSpan.FromMinutes(5));
    private int failures;
    private double retryAtS = double.NegativeInfinity;

    public bool IsUnderWay { get; private set; }

    /// <summary>Why the latest attempt failed, or null if it did not.</summary>
    public string? Failure { get; private set; }

    /// <summary>True after so many failures in a row that it is no passing hitch.</summary>
    public bool IsFailing => failures >= FailuresForAlarm;

    public bool MayBegin(double nowS) => !IsUnderWay && nowS >= retryAtS;

    public void Begin() => IsUnderWay = true;

    /// <param name="failure">Null for a success.</param>
    public void End(string? failure, double nowS)
    {
        IsUnderWay = false;
        Failure = failure;
        failures = failure is null ? 0 : Math.Min(failures + 1, FailuresForAlarm);
        if (failure is null)
            StopWaiting();
        else
            retryAtS = nowS + backoff.Next().TotalSeconds;
    }

    public void StopWaiting()
    {
        backoff.Reset();
        retryAtS = double.NegativeInfinity;
    }
}
