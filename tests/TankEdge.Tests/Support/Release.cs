using System.Diagnostics;

namespace TankEdge.Tests.Support;

/// <summary>
/// The last release, built from the repository's history on first use and kept in artifacts/releases. A test is skipped
/// where the checkout lacks that commit.
/// </summary>
internal static class Release
{
    public const string Commit = "4b4ebe6";

    private static readonly TimeSpan BuildLimit = TimeSpan.FromHours(1);
    private static readonly SemaphoreSlim Building = new(1);
    private static readonly string Folder = Repository.PathTo($"artifacts/releases/{Commit}");

    /// <summary>The paths of the release's three assemblies, each to be run with <c>dotnet</c>.</summary>
    public static async Task<(string Tool, string Edge, string Coordinator)> ProgramsAsync()
    {
        static async Task<string> BuiltAsync(string project, string name)
        {
            await OnceAsync(name, () => RunAsync("dotnet", "build", project, "-c", "Release"));
            return Path.Combine(Folder, project, "bin/Release/net10.0", $"{name}.dll");
        }

        await OnceAsync("source", ExtractAsync);
        return (
            await BuiltAsync("tools/TankEdge.Cli", "tankedge"),
            await BuiltAsync("src/TankEdge.Edge", "tankedge-edge"),
            await BuiltAsync("src/TankEdge.Coordinator", "tankedge-coordinator")
        );
    }

    /// <summary>The paths of the release's packages for amd64, as its own build script makes them.</summary>
    public static async Task<string[]> PackagesAsync()
    {
        Peers.Program("dpkg-deb", "dpkg");
        await OnceAsync("source", ExtractAsync);
        await OnceAsync("tools", () => RunAsync("dotnet", "tool", "restore"));
        await OnceAsync("packages", () => RunAsync("dotnet", "pwsh", "build.ps1", "publish", "linux-x64"));
        return [.. Directory.GetFiles(Path.Combine(Folder, "artifacts/deb"), "*_amd64.deb").Order()];
    }

    private static async Task ExtractAsync()
    {
        string git = Peers.Program("git", "git");
        using ChildProcess lookUp = new(git, "-C", Repository.Root, "cat-file", "-e", Commit);
        Peers.Require(await lookUp.ExitAsync() == 0, $"This checkout's history lacks the release {Commit}.");
        string archive = Path.Combine(Directory.CreateDirectory(Folder).FullName, "source.tar");
        await RunAsync(git, "-C", Repository.Root, "archive", "--output", archive, Commit);
        await RunAsync("tar", "-xf", archive);
        File.Delete(archive);

        // The release asks for the SDK of its day. Without its own file, the present one counts.
        File.Delete(Path.Combine(Folder, "global.json"));

        // MSBuild looks for this file in the folders above, where it would find the present one.
        string targets = Path.Combine(Folder, "Directory.Build.targets");
        if (!File.Exists(targets))
            await File.WriteAllTextAsync(targets, "<Project />");
    }

    // The mark is written last, so a step that was interrupted is done again.
    private static async Task OnceAsync(string step, Func<Task> work)
    {
        string mark = Path.Combine(Folder, $"{step}.done");
        await Building.WaitAsync(TestContext.Current.CancellationToken);
        try
        {
            if (File.Exists(mark))
                return;
            await work();
            await File.WriteAllTextAsync(mark, "");
        }
        finally
        {
            Building.Release();
        }
    }

    private static async Task RunAsync(string program, params string[] arguments)
    {
        using ChildProcess step = new(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Folder,
                Environment =
                {
                    ["MSBUILDDISABLENODEREUSE"] = "1",
                    ["RunAnalyzers"] = "false",
                    // The release's programs, and the PowerShell that packs them, are made for an older runtime.
                    ["RollForward"] = "Major",
                    ["DOTNET_ROLL_FORWARD"] = "Major",
                },
            }
        );
        Assert.True(await step.ExitAsync(BuildLimit) == 0, step.Output + step.Errors);
    }
}
