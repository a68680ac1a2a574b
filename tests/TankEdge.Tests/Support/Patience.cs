namespace TankEdge.Tests.Support;

/// <summary>The limit on any wait for an event. It turns a hang into a failure and says nothing about speed.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static CancellationTokenSource Start() => Start(Limit);

    /// <summary>For work that takes minutes when all is well, such as a build.</summary>
    public static CancellationTokenSource Start(TimeSpan limit)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        source.CancelAfter(limit);
        return source;
    }

    public static Task Patiently(this Task task) => task.WaitAsync(Limit, TestContext.Current.CancellationToken);

    public static Task<T> Patiently<T>(this Task<T> task) =>
        task.WaitAsync(Limit, TestContext.Current.CancellationToken);
}
