using System.Runtime.CompilerServices;
using TankEdge.Core.Time;

namespace TankEdge.Hosting;

public static class Metronome
{
    /// <summary>The present moment, at once and then every period. Beats that are missed are not made up for.</summary>
    public static async IAsyncEnumerable<Moment> BeatsAsync(
        TimeProvider clock, TimeSpan period, [EnumeratorCancellation] CancellationToken stop)
    {
        long started = clock.GetTimestamp();
        using PeriodicTimer timer = new(period, clock);
        do
        {
            yield return new Moment(clock.GetElapsedTime(started).TotalSeconds, clock.GetUtcNow().UtcDateTime);
        }
        while (await timer.WaitForNextTickAsync(stop));
    }
}
