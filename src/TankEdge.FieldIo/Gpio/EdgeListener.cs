using System.Device.Gpio;

namespace TankEdge.FieldIo.Gpio;

/// <summary>Waits for one line's edges on a thread of its own, since the pool's few threads run the cycle.</summary>
internal sealed class EdgeListener : IDisposable
{
    private const int StackBytes = 256 * 1024;

    private readonly Thread thread;
    private volatile bool isStopping;
    private volatile string? failure;

    public EdgeListener(IGpiodLine line, Action<PinEventTypes> report)
    {
        thread = new Thread(() => Listen(line, report), StackBytes) { IsBackground = true, Name = "GPIO edges" };
        thread.Start();
    }

    /// <summary>Why edges are no longer heard; null while they are.</summary>
    public string? Failure => failure;

    /// <summary>Returns once the line is no longer in use, so that it can be released.</summary>
    public void Dispose()
    {
        isStopping = true;
        thread.Join();
    }

    private void Listen(IGpiodLine line, Action<PinEventTypes> report)
    {
        try
        {
            while (!isStopping)
            {
                if (line.WaitForEdge() is not PinEventTypes.None and var edge)
                    report(edge);
            }
        }
        catch (Exception error) when (error is IOException or EntryPointNotFoundException)
        {
            failure = error.Message;
        }
    }
}
