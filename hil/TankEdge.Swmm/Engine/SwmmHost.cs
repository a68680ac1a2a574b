using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TankEdge.Swmm.Engine;

/// <summary>
/// The child process: it loads SWMM's library, and runs one model as its parent asks over the standard input. It
/// ends when that input does, and takes its temporary folder with it.
/// </summary>
public sealed class SwmmHost
{
    /// <summary>The tool's first argument in a child process. The library's path follows.</summary>
    public const string Command = "swmm-engine";

    private static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Stream output;
    private readonly BlockingCollection<BinaryReader> requests;
    private string? folder;

    private SwmmHost(Stream output, BlockingCollection<BinaryReader> requests)
    {
        this.output = output;
        this.requests = requests;
    }

    /// <returns>The exit status.</returns>
    public static int Serve(string libraryPath)
    {
        // Ctrl+C and a closed terminal reach the parent too, whose end is what ends this process.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal => signal.Cancel = true);
        SwmmHost host = new(Console.OpenStandardOutput(), []);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => RemoveFolder(host.folder));
        new Thread(host.Listen) { IsBackground = true }.Start();
        try
        {
            host.Answer(new SwmmApi(libraryPath));
            return 0;
        }
        catch (Exception error) when (error is SwmmException or IOException or UnauthorizedAccessException)
        {
            host.Send(SwmmReply.Failed, message => message.Write(error.Message));

            // The parent reads the report before it closes the input.
            while (host.requests.TryTake(out _, Timeout.Infinite)) { }
            return 1;
        }
        finally
        {
            Directory.SetCurrentDirectory(AppContext.BaseDirectory);
            RemoveFolder(host.folder);
        }
    }

    internal static void RemoveFolder(string? folder)
    {
        try
        {
            if (folder is not null)
                Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Both processes try, so it is gone already, or the other one still holds it and will remove it.
        }
    }

    private void Listen()
    {
        using BufferedStream input = new(Console.OpenStandardInput());
        while (SwmmMessages.Receive(input) is { } request)
            requests.Add(request);
        requests.CompleteAdding();

        // The process outlives this only if it is stuck inside the library.
        Thread.Sleep(Grace);
        RemoveFolder(folder);
        Process.GetCurrentProcess().Kill();
    }

    private void Answer(SwmmApi api)
    {
        // SWMM puts its scratch files in the current folder.
        folder = Directory.CreateTempSubdirectory("tankedge-swmm-").FullName;
        Directory.SetCurrentDirectory(folder);
        Send(SwmmReply.Loaded, message => message.Write(folder));
        try
        {
            if (requests.TryTake(out BinaryReader? start, Timeout.Infinite))
                Run(api, start);
        }
        finally
        {
            api.Close();
        }
    }

    private void Run(SwmmApi api, BinaryReader start)
    {
        api.Start(SwmmMessages.ModelName, SwmmMessages.ReportName);
        double lengthSeconds = start.ReadDouble();
        int[] Indices(SwmmObject kind) =>
            [.. Enumerable.Range(0, start.ReadInt32()).Select(_ => api.IndexOf(kind, start.ReadString()))];
        SwmmRun run = new(api, lengthSeconds, Indices(SwmmObject.Node), Indices(SwmmObject.Link));
        Send(SwmmReply.State, message => run.Write(message, 0));
        foreach (BinaryReader request in requests.GetConsumingEnumerable())
        {
            double untilSeconds = request.ReadDouble();
            for (int count = request.ReadInt32(); count > 0; count--)
                run.Steer(request.ReadInt32(), request.ReadDouble());
            if (!Advance(run, untilSeconds))
                return;
            Send(SwmmReply.State, message => Report(message, untilSeconds));
        }

        void Report(BinaryWriter message, double untilSeconds)
        {
            run.Write(message, untilSeconds);
            if (untilSeconds < lengthSeconds)
                return;
            api.End();
            api.Close();
        }
    }

    /// <returns>False if the parent has gone.</returns>
    private bool Advance(SwmmRun run, double untilSeconds)
    {
        // SWMM's clock counts in days, which leaves a rounding error.
        const double RoundingSeconds = 1e-5;
        long signAt = Stopwatch.GetTimestamp();
        while (run.Seconds < untilSeconds - RoundingSeconds && !requests.IsAddingCompleted)
        {
            run.Step();
            if (Stopwatch.GetElapsedTime(signAt) < SignOfLife)
                continue;
            Send(SwmmReply.Working, _ => { });
            signAt = Stopwatch.GetTimestamp();
        }

        return !requests.IsAddingCompleted;
    }

    private void Send(SwmmReply kind, Action<BinaryWriter> write) => SwmmMessages.Send(output, message =>
        {
            message.Write((byte)kind);
            write(message);
        });
}
