using System.Diagnostics;
using System.Runtime.InteropServices;
using TankEdge.Core.Problems;

namespace TankEdge.Rig.Processes;

/// <summary>Finds the executables of the two services.</summary>
internal static class ServicePrograms
{
    public const string Edge = "edge";
    public const string Coordinator = "coordinator";

    private static readonly string Extension = OperatingSystem.IsWindows() ? ".exe" : "";

    private static string DotnetRoot =>
        Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    private static string Dotnet => Path.Combine(DotnetRoot, $"dotnet{Extension}");

    /// <summary>The program and its first arguments: the published one, or else the tool's own command.</summary>
    /// <exception cref="InputException">A folder is named, and the program is not in it.</exception>
    public static string[] Find(string service, string? folder)
    {
        if (folder is not null)
        {
            return
            [
                Published(service, folder)
                    ?? throw new InputException(
                        new Place("--programs"),
                        $"There is no tankedge-{service}{Extension} in {Problem.Quote(folder)}.",
                        "Name the folder of the published programs, such as artifacts/publish/linux-x64."
                    ),
            ];
        }

        // A .NET tool's package carries the launchers of the machine that packed it, which may not run on this one.
        string home = AppContext.BaseDirectory;
        bool isPackage = File.Exists(Path.Combine(home, "DotnetToolSettings.xml"));
        if (!isPackage && (Published(service, home) ?? Published(service, Path.Combine(home, ".."))) is { } beside)
            return [beside];
        return Environment.ProcessPath is { } self && Path.GetFileNameWithoutExtension(self) == "tankedge"
            ? [self, service]
            : [Dotnet, Path.Combine(home, "tankedge.dll"), service];
    }

    public static ProcessStartInfo StartOf(string[] command)
    {
        ProcessStartInfo start = new(command[0], command[1..]);
        if (File.Exists(Dotnet))
            start.Environment.TryAdd("DOTNET_ROOT", DotnetRoot);
        return start;
    }

    private static string? Published(string service, string folder) =>
        ((string[])["", service])
            .Select(inner => Path.GetFullPath(Path.Combine(folder, inner, $"tankedge-{service}{Extension}")))
            .FirstOrDefault(File.Exists);
}
