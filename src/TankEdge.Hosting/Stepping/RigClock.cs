using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using TankEdge.Core.Problems;

namespace TankEdge.Hosting.Stepping;

/// <summary>
/// A service's end of a rig's stepped clock. Only a flag on the command line makes one; no settings file can.
/// </summary>
public sealed partial class RigClock : IAsyncDisposable
{
    public const string Flag = "--follow-rig";

    /// <summary>No tank's id holds a space.</summary>
    public const string Coordinator = "the coordinator";

    // Far beyond any load. It only keeps a broker that swallows messages from holding the rig for ever.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly StepConnection line;
    private readonly ServiceContext context;
    private readonly CancellationTokenSource ended;
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(1);
    private Task<StepCall?> next;

    private RigClock(StepConnection line, ServiceContext context)
    {
        this.line = line;
        this.context = context;
        ended = CancellationTokenSource.CreateLinkedTokenSource(context.Stopping);
        next = ReceiveAsync();
    }

    /// <summary>The rig's control cycle, which replaces the site's own. Null until it has begun.</summary>
    public double? CycleS { get; private set; }

    /// <summary>Null unless the text is IP:PORT.</summary>
    public static IPEndPoint? ParseAddress(string text) =>
        IPEndPoint.TryParse(text, out IPEndPoint? address) && address.Port > 0 ? address : null;

    /// <exception cref="InputException">No rig answers, or it has no place for this service.</exception>
    public static async Task<RigClock> JoinAsync(IPEndPoint rig, string id, ServiceContext context)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(context.Stopping);
        deadline.CancelAfter(Patience);
        Socket socket = new(rig.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        string cause;
        try
        {
            await socket.ConnectAsync(rig, deadline.Token);
            StepConnection line = new(socket);
            await line.SendAsync(new StepGreeting(StepGreeting.Newest, id), deadline.Token);
            StepGreeting? answer = await line.ReceiveAsync<StepGreeting>(deadline.Token);
            if (answer is { Refusal: null, Version: StepGreeting.Newest })
            {
                LogFollowing(context.Log, rig);
                return new RigClock(line, context);
            }

            cause = answer?.Refusal ?? $"What answers at {rig} is not a rig's clock.";
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            cause = $"No rig answers at {rig}: {error.Message.TrimEnd('.')}.";
        }

        socket.Dispose();
        context.Stopping.ThrowIfCancellationRequested();
        throw new InputException(
            new Place(Flag),
            cause,
            "Start 'tankedge hil --outside TANK' first, and give the address that it prints."
        );
    }

    /// <summary>Waits until all services have joined, because only then does the rig know its cycle.</summary>
    public async Task BegunAsync() => CycleS = (await next)?.CycleS;

    /// <summary>Answers the rig's calls, and returns when the rig has ended, however it did.</summary>
    public async Task ServeAsync(Func<StepCall, Task<StepAnswer>> answer)
    {
        // The next call is read while this one is answered, so that the rig's end also ends a wait for a message.
        while (await next is { } call)
        {
            next = ReceiveAsync();
            await line.SendAsync(await answer(call), context.Stopping);
        }

        LogEnded(context.Log);
    }

    /// <summary>Has <see cref="UntilAsync"/> look again. From any thread.</summary>
    public void Wake() => news.Writer.TryWrite(true);

    /// <summary>Waits until the condition holds, but not for ever.</summary>
    public async Task UntilAsync(Func<bool> condition)
    {
        if (condition())
            return;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ended.Token);
        deadline.CancelAfter(Patience);
        while (!condition() && !deadline.IsCancellationRequested)
        {
            await ((Task)news.Reader.ReadAsync(deadline.Token).AsTask()).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await ended.CancelAsync();
        line.Dispose();
        ended.Dispose();
    }

    private async Task<StepCall?> ReceiveAsync()
    {
        StepCall? call = await line.ReceiveAsync<StepCall>(ended.Token);
        if (call is null && !ended.IsCancellationRequested)
            await ended.CancelAsync();
        return call;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "NOT ON REAL TIME: the rig at {Rig} gives out the time, and control stands still between its steps. Never use "
            + Flag
            + " on a real sewer."
    )]
    private static partial void LogFollowing(ILogger log, IPEndPoint rig);

    [LoggerMessage(LogLevel.Information, "The rig has ended, and so does this service.")]
    private static partial void LogEnded(ILogger log);
}
