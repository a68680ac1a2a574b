namespace TankEdge.Hosting;

/// <summary>Holds simulated time to a multiple of real time, and notices when the machine cannot keep up.</summary>
/// <param name="speed">Simulated seconds for each real one.</param>
public sealed class Pacer(double speed, TimeProvider clock)
{
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2);

    private readonly long started = clock.GetTimestamp();

    /// <summary>The speed so far.</summary>
    public double AchievedSpeed { get; private set; }

    /// <summary>True while the run is more than two seconds, and a twentieth, behind.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>
    /// Waits until it is time for the simulated second that is named. Never waits if that has passed.
    /// </summary>
    public Task WaitUntilAsync(double simulatedS, CancellationToken stop)
    {
        TimeSpan due = TimeSpan.FromSeconds(simulatedS / speed);
        TimeSpan elapsed = clock.GetElapsedTime(started);
        IsBehind = elapsed - due > Slack && elapsed > due * 1.05;
        AchievedSpeed = elapsed > due ? simulatedS / elapsed.TotalSeconds : speed;
        return due > elapsed ? Task.Delay(due - elapsed, clock, stop) : Task.CompletedTask;
    }
}
