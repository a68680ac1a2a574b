using static System.FormattableString;

namespace TankEdge.Cli.Printing;

/// <summary>Tells a log how far long work has come: after five seconds, and then every twenty.</summary>
internal sealed class ProgressLines(string title, TextWriter log, TimeProvider clock)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(20);

    private readonly Lock gate = new();
    private readonly long started = clock.GetTimestamp();
    private TimeSpan due = TimeSpan.FromSeconds(5);

    /// <summary>May be called from any thread.</summary>
    public void Tell(double share)
    {
        lock (gate)
        {
            TimeSpan elapsed = clock.GetElapsedTime(started);
            if (elapsed < due)
                return;
            due = elapsed + Pause;
            log.WriteLine(Invariant($"{title}: {100 * share:0} % after {elapsed.TotalSeconds:0} s"));
        }
    }
}
