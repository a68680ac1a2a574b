namespace TankEdge.Coordinator.ControlRoom;

/// <summary>
/// Lets one piece of work through at a time. A request waits without a thread, and is refused before a page would give
/// it up, so that nothing is done that nobody waits for any more.
/// </summary>
/// <param name="busy">What a request is told when it has waited too long.</param>
internal sealed class TimedLock(string busy) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim gate = new(1);

    /// <summary>For the coordinator's own thread, which waits as long as it takes.</summary>
    public void Run(Action work)
    {
        gate.Wait();
        try
        {
            work();
        }
        finally
        {
            gate.Release();
        }
    }

    /// <exception cref="RefusedException">Its turn did not come in time.</exception>
    public async Task<T> RunAsync<T>(Func<T> work, TimeSpan? patience = null)
    {
        if (!await gate.WaitAsync(patience ?? Patience))
            throw new RefusedException(503, busy);
        try
        {
            return work();
        }
        finally
        {
            gate.Release();
        }
    }

    public void Dispose() => gate.Dispose();
}
