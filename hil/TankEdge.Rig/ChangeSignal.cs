namespace TankEdge.Rig;

/// <summary>Lets a caller wait for a condition that background threads make true.</summary>
internal sealed class ChangeSignal
{
    private TaskCompletionSource next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Raise() =>
        Interlocked.Exchange(ref next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    /// <summary>False if the condition is still unmet after <paramref name="patience"/>.</summary>
    public async Task<bool> UntilAsync(Func<bool> condition, TimeSpan patience)
    {
        if (condition())
            return true;
        using CancellationTokenSource deadline = new(patience);
        while (!deadline.IsCancellationRequested)
        {
            Task changed = Volatile.Read(ref next).Task;
            if (condition())
                return true;
            await changed.WaitAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return condition();
    }
}
