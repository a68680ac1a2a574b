using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace TankEdge.Tests.Support;

internal sealed class RecordingLog : ILogger
{
    private readonly TankEdge.Rig.ChangeSignal changes = new();

    public ConcurrentQueue<string> Lines { get; } = [];

    public async Task LineWithAsync(string text) =>
        Assert.True(
            await changes.UntilAsync(
                () => Lines.Any(line => line.Contains(text, StringComparison.Ordinal)),
                Patience.Limit
            ),
            $"No line held '{text}' in: {string.Join('\n', Lines)}"
        );

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        Lines.Enqueue(formatter(state, exception));
        changes.Raise();
    }
}
