using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>The overview as a stream of events. All who watch share one copy of it.</summary>
internal sealed class OverviewFeed(ControlDesk desk, JsonSerializerOptions json, TimeSpan every)
{
    public const int WatchersMax = 100;

    private readonly Lock making = new();
    private Task<string>? latest;
    private long madeAt;
    private int watchers;

    public bool IsWatched => Volatile.Read(ref watchers) > 0;

    public bool IsFull => Volatile.Read(ref watchers) >= WatchersMax;

    /// <summary>An 'overview' each time, or 'busy' while the coordinator is planning and has nothing newer.</summary>
    /// <param name="isAdmitted">Asked before each event, so that the stream ends with its session.</param>
    public async IAsyncEnumerable<SseItem<string>> WatchAsync(
        Func<bool> isAdmitted,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        Interlocked.Increment(ref watchers);
        try
        {
            using PeriodicTimer timer = new(every);
            do
            {
                Task<string> next = Next();
                await ((Task)next.WaitAsync(every, stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                yield return next.IsCompleted
                    ? new SseItem<string>(await next, "overview")
                    : new SseItem<string>("{}", "busy");
            } while (await timer.WaitForNextTickAsync(stop) && isAdmitted());
        }
        finally
        {
            Interlocked.Decrement(ref watchers);
        }
    }

    private Task<string> Next()
    {
        lock (making)
        {
            if (latest is null || (latest.IsCompleted && Stopwatch.GetElapsedTime(madeAt) >= every / 2))
            {
                latest = Task.Run(async () => JsonSerializer.Serialize(await desk.OverviewAsync(), json));
                madeAt = Stopwatch.GetTimestamp();
            }

            return latest;
        }
    }
}
