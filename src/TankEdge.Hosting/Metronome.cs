using System.Runtime.CompilerServices;
using TankEdge.Core.Time;

namespace TankEdge.Hosting;

public static class Metronome
{
    /// <summary>The present moment, at once and then every period. Beats that are missed are not made up for.</summary>
    public static async IAsyncEnumerable<Moment> BeatsAsync(
        TimeSpan period,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        TimeProvider clock = TimeProvider.System;
        long started = clock.GetTimestamp();
        using PeriodicTimer timer = new(period, clock);
        do
        {
            // To the millisecond, which keeps the journal's traces small.
            yield return new Moment(
                Math.Round(clock.GetElapsedTime(started).TotalSeconds, 3),
                DateTime.UnixEpoch.AddMilliseconds(clock.GetUtcNow().ToUnixTimeMilliseconds())
            );
        } while (await timer.WaitForNextTickAsync(stop));
    }

    /// <summary>
    /// Made-up moments, one period apart, at up to <paramref name="speed"/> times real time. For tests only.
    /// </summary>
    public static async IAsyncEnumerable<Moment> AcceleratedAsync(
        TimeSpan period,
        double speed,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        Pacer pacer = new(speed, TimeProvider.System);
        for (Moment now = new(0, DateTime.UtcNow); !stop.IsCancellationRequested; now = now.After(period.TotalSeconds))
        {
            await pacer.WaitUntilAsync(now.MonotonicS, stop);
            yield return now;
        }
    }
}
