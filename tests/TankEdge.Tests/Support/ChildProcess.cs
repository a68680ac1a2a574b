using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Threading.Channels;

namespace TankEdge.Tests.Support;

/// <summary>A program started by a test, whose output can be awaited. Disposing kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly System.Diagnostics.Process process;
    private readonly Channel<string> lines = Channel.CreateUnbounded<string>();
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();
    private int openStreams = 2;

    public ChildProcess(string program, params IEnumerable<string> arguments)
        : this(new ProcessStartInfo(program, arguments)) { }

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = new System.Diagnostics.Process { StartInfo = start };
        process.OutputDataReceived += (_, line) => Take(output, line.Data);
        process.ErrorDataReceived += (_, line) => Take(errors, line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public StreamWriter Input => process.StandardInput;

    public string Output => Snapshot(output);

    public string Errors => Snapshot(errors);

    /// <summary>Waits for the next line, on either stream, that holds <paramref name="text"/>.</summary>
    public async Task<string> LineWithAsync(string text)
    {
        using CancellationTokenSource patience = Patience.Start();
        try
        {
            await foreach (string line in lines.Reader.ReadAllAsync(patience.Token))
            {
                if (line.Contains(text, StringComparison.Ordinal))
                    return line;
            }
        }
        catch (OperationCanceledException)
        {
            // Reported below, with the output so far.
        }

        throw new InvalidOperationException($"No line held '{text}'. The program printed:\n{Output}{Errors}");
    }

    /// <summary>Closes standard input and waits for the exit status.</summary>
    public async Task<int> ExitAsync(TimeSpan? limit = null)
    {
        process.StandardInput.Close();
        using CancellationTokenSource patience = Patience.Start(limit ?? Patience.Limit);
        await process.WaitForExitAsync(patience.Token);
        return process.ExitCode;
    }

    /// <summary>Sends a POSIX signal such as TERM or STOP.</summary>
    public async Task SignalAsync(string signal)
    {
        using ChildProcess kill = new("sh", "-c", $"kill -{signal} {Id.ToString(CultureInfo.InvariantCulture)}");
        Assert.Equal(0, await kill.ExitAsync());
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private void Take(StringBuilder text, string? line)
    {
        if (line is null)
        {
            if (Interlocked.Decrement(ref openStreams) == 0)
                lines.Writer.Complete();
            return;
        }

        lock (text)
            text.Append(line).Append('\n');
        lines.Writer.TryWrite(line);
    }
}
