using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using TankEdge.Core.Problems;
using TankEdge.Hosting.Stepping;

namespace TankEdge.Rig.Processes;

/// <summary>
/// The rig's end of the stepped clock. Each expected service may join once; closing their lines ends them.
/// </summary>
internal sealed class ClockServer : IAsyncDisposable
{
    private const int GreetingsAtOnceMax = 128;

    private static readonly TimeSpan GreetingLimit = TimeSpan.FromSeconds(60);

    private readonly TcpListener listener;
    private readonly ConcurrentDictionary<string, TaskCompletionSource<StepConnection?>> seats;
    private readonly CancellationTokenSource stopping = new();
    private readonly Task accepting;

    /// <exception cref="SocketException">The port is taken.</exception>
    public ClockServer(IPEndPoint endPoint, IEnumerable<string> ids)
    {
        seats = new(
            ids.Select(id =>
                KeyValuePair.Create(
                    id,
                    new TaskCompletionSource<StepConnection?>(TaskCreationOptions.RunContinuationsAsynchronously)
                )
            )
        );
        listener = new TcpListener(endPoint);
        listener.Start();
        Address = (IPEndPoint)listener.LocalEndpoint;
        accepting = AcceptAsync();
    }

    public IPEndPoint Address { get; }

    /// <summary>The service's line once it has joined, or null once it has been left to its own clock.</summary>
    public Task<StepConnection?> JoinedAsync(string id) => seats[id].Task;

    /// <summary>Gives up the place of a service that has not joined.</summary>
    public void LeaveToOwnClock(string id) => seats[id].TrySetResult(null);

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        listener.Dispose();
        foreach (string id in seats.Keys)
        {
            LeaveToOwnClock(id);
            (await JoinedAsync(id))?.Dispose();
        }

        stopping.Dispose();
    }

    private async Task AcceptAsync()
    {
        List<Task> greetings = [];
        try
        {
            while (true)
            {
                Socket socket = await listener.AcceptSocketAsync(stopping.Token);
                greetings.RemoveAll(greeting => greeting.IsCompleted);
                if (greetings.Count < GreetingsAtOnceMax)
                    greetings.Add(GreetAsync(socket));
                else
                    socket.Dispose();
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(greetings);
        }
    }

    private async Task GreetAsync(Socket socket)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        deadline.CancelAfter(GreetingLimit);
        try
        {
            StepConnection line = new(socket);
            if (await line.ReceiveAsync<StepGreeting>(deadline.Token) is { Id: { } id } greeting)
            {
                TaskCompletionSource<StepConnection?>? seat = seats.GetValueOrDefault(id);
                string? refusal =
                    greeting.Version != StepGreeting.Newest ? "The rig is of another version of TankEdge."
                    : seat is not { Task.IsCompleted: false } ? $"The rig is not waiting for {Problem.Quote(id)}."
                    : null;
                await line.SendAsync(new StepGreeting(StepGreeting.Newest, id) { Refusal = refusal }, deadline.Token);
                if (refusal is null && seat?.TrySetResult(line) == true)
                    return;
            }
        }
        catch (Exception error) when (error is OperationCanceledException or SocketException or IOException)
        {
            // Whatever connected has gone again, or says nothing.
        }

        socket.Dispose();
    }
}
