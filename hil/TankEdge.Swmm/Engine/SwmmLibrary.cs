using System.Runtime.InteropServices;
using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Engine;

/// <summary>The user's copy of EPA SWMM 5.2's engine, and how to start the process that loads it.</summary>
/// <param name="File">The shared library, such as swmm5.dll or libswmm5.so.</param>
public sealed record SwmmLibrary(string File)
{
    /// <summary>A program and its first arguments, which lead to <see cref="SwmmHost"/>: by default the tool.</summary>
    public IReadOnlyList<string> Program { get; init; } = [.. Tool(), SwmmHost.Command];

    /// <summary>How long one call into the library may take, before it counts as stuck.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Loads the library once, in a process of its own.</summary>
    /// <exception cref="InputException">It is missing, or is not SWMM 5.2.</exception>
    public void Check() => new SwmmProcess(this).Dispose();

    // Under `dotnet tankedge.dll`, and in a program that has the tool as a library, this process is not the tool.
    private static string[] Tool()
    {
        if (Environment.ProcessPath is { } self && Path.GetFileNameWithoutExtension(self) == "tankedge")
            return [self];
        string dotnet = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        return
        [
            Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", dotnet)),
            Path.Combine(AppContext.BaseDirectory, "tankedge.dll"),
        ];
    }
}
