using System.ComponentModel;
using System.Diagnostics;
using TankEdge.Core.Problems;

namespace TankEdge.Rig.Processes;

/// <summary>A program that the rig has started, with the last lines that it wrote.</summary>
internal sealed class Child : IAsyncDisposable
{
    private const int LinesKept = 20;

    // The shell becomes the program, and leaves a watcher behind that ends it when the input closes, as it does even if
    // this process is killed.
    private const string Tether = "exec 3<&0; (read -r _ <&3; kill $$) >/dev/null 2>&1 & exec \"$0\" \"$@\"";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    private readonly System.Diagnostics.Process process;
    private readonly Queue<string> lines = [];

    /// <exception cref="InputException">The program cannot be started.</exception>
    public Child(string name, ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        Name = name;
        process = new System.Diagnostics.Process { StartInfo = start };
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            process.Dispose();
            throw new InputException(
                new Place(start.FileName),
                $"It cannot be started: {new Win32Exception(error.NativeErrorCode).Message}.",
                "Check that it is executable, and made for this machine."
            );
        }

        Id = process.Id;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Ended = process.WaitForExitAsync();
    }

    public string Name { get; }

    public int Id { get; }

    public Task Ended { get; }

    /// <summary>Makes a program end with this process, although it knows nothing of it. Not on Windows.</summary>
    public static ProcessStartInfo Tethered(ProcessStartInfo start)
    {
        foreach (string argument in (string[])[start.FileName, Tether, "-c"])
            start.ArgumentList.Insert(0, argument);
        start.FileName = "/bin/sh";
        return start;
    }

    /// <summary>That it has ended or hangs, and what it wrote last.</summary>
    public RigFailedException Failure()
    {
        string what = Ended.IsCompleted ? $"has ended with status {process.ExitCode}" : "does not answer";
        lock (lines)
        {
            return new(
                $"The process of {Name} ({Id}) {what}. "
                    + $"Its last output:{string.Concat(lines.DefaultIfEmpty("(none)").Select(line => $"\n  {line}"))}"
            );
        }
    }

    /// <summary>Closes its input, gives it time to end by itself, and then kills it.</summary>
    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await Ended.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        process.Kill();
        await Ended.WaitAsync(Grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (lines)
        {
            if (line.Data is not null)
                lines.Enqueue(line.Data);
            if (lines.Count > LinesKept)
                lines.Dequeue();
        }
    }
}
