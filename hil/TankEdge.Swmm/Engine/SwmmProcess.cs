using System.ComponentModel;
using System.Diagnostics;
using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Engine;

/// <summary>The parent's end of a <see cref="SwmmHost"/> that has loaded the library.</summary>
internal sealed class SwmmProcess : IDisposable
{
    private const string WhichLibrary =
        "Name the engine of EPA SWMM 5.2: swmm5.dll on Windows, libswmm5.so on Linux or libswmm5.dylib on macOS.";

    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(5);

    private readonly SwmmLibrary library;
    private readonly Process child;
    private readonly BufferedStream replies;
    private readonly Timer watchdog;
    private volatile bool isStuck;
    private bool isDisposed;

    /// <exception cref="InputException">The library is missing, or is not SWMM 5.2.</exception>
    public SwmmProcess(SwmmLibrary library)
    {
        this.library = library;
        child = Start(library);
        replies = new BufferedStream(child.StandardOutput.BaseStream, 1 << 16);
        watchdog = new Timer(_ => GiveUp());
        try
        {
            Folder = Receive().ReadString();
        }
        catch (SwmmException failure)
        {
            Dispose();
            throw new InputException(new Place(library.File), failure.Message, WhichLibrary);
        }
    }

    /// <summary>Where the run's files go. It is removed with this object.</summary>
    public string Folder { get; }

    /// <exception cref="SwmmException">SWMM has refused, crashed or got stuck.</exception>
    public BinaryReader Ask(Action<BinaryWriter> write)
    {
        try
        {
            watchdog.Change(library.Patience, Timeout.InfiniteTimeSpan);
            SwmmMessages.Send(child.StandardInput.BaseStream, write);
        }
        catch (IOException)
        {
            throw Ended();
        }

        return Receive();
    }

    public void Dispose()
    {
        if (isDisposed)
            return;
        isDisposed = true;
        watchdog.DisposeAsync().AsTask().Wait();
        try
        {
            child.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has ended already.
        }

        AwaitExit();
        replies.Dispose();
        child.Dispose();
        SwmmHost.RemoveFolder(Folder);
    }

    private static Process Start(SwmmLibrary library)
    {
        Place place = new(library.File);
        if (Directory.Exists(library.File))
            throw new InputException(place, "This is a folder.", WhichLibrary);
        if (!File.Exists(library.File))
            throw new InputException(place, "There is no such file.", WhichLibrary);

        // To load a pipe, which has no length, would wait for ever.
        if (new FileInfo(library.File).Length == 0)
            throw new InputException(place, "This file is empty.", WhichLibrary);
        ProcessStartInfo start = new(library.Program[0], [.. library.Program.Skip(1), Path.GetFullPath(library.File)])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The runtime's diagnostic sockets would stay in the temporary folder after a crash.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        Process child = new() { StartInfo = start };
        try
        {
            child.Start();
            child.BeginErrorReadLine();
            return child;
        }
        catch (Win32Exception error)
        {
            child.Dispose();
            throw new InputException(
                new Place(library.Program[0]),
                $"The process for SWMM's engine cannot be started. {error.Message}",
                "Check the installation of TankEdge."
            );
        }
    }

    private BinaryReader Receive()
    {
        while (true)
        {
            watchdog.Change(library.Patience, Timeout.InfiniteTimeSpan);
            BinaryReader reply = SwmmMessages.Receive(replies) ?? throw Ended();
            watchdog.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            var kind = (SwmmReply)reply.ReadByte();
            if (kind == SwmmReply.Failed)
                throw new SwmmException(reply.ReadString());
            if (kind != SwmmReply.Working)
                return reply;
        }
    }

    private void GiveUp()
    {
        isStuck = true;
        child.Kill(entireProcessTree: true);
    }

    private SwmmException Ended()
    {
        AwaitExit();
        return new SwmmException(
            isStuck
                ? $"The engine gave no answer for {library.Patience.TotalSeconds} s, and was stopped."
                : $"The engine crashed, with status {child.ExitCode}."
        );
    }

    private void AwaitExit()
    {
        if (child.WaitForExit(ExitTime))
            return;
        child.Kill(entireProcessTree: true);
        child.WaitForExit();
    }
}
