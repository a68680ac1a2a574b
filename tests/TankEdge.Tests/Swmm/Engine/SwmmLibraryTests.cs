using System.Runtime.InteropServices;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Engine;

public sealed class SwmmLibraryTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_missing_file_is_refused() =>
        Assert.Contains("There is no such file. Name the engine of EPA SWMM 5.2", Refusal(new(folder.PathTo("a.so"))));

    [Fact]
    public void A_folder_is_refused() => Assert.Contains("This is a folder.", Refusal(new(folder.Root)));

    [Fact]
    public void A_file_that_is_no_library_is_refused() =>
        Assert.Contains("This is not a shared library", Refusal(new(folder.Write("swmm5.dll", "[TITLE]"))));

    [Fact]
    public void Another_library_is_refused()
    {
        string other = Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*System.IO.Compression.Native.*")[
            0
        ];

        Assert.Contains("it has no function swmm_getVersion", Refusal(new(other)));
    }

    [Theory]
    [InlineData("echo noise; exit 139", 600, "The engine crashed, with status 139.")]
    [InlineData("read never", 0.2, "The engine gave no answer for 0.2 s, and was stopped.")]
    public void A_process_that_dies_or_stays_silent_is_reported(string script, double seconds, string expected)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in for the process is a shell script.");
        SwmmLibrary library = new(folder.Write("libswmm5.so", "unused"))
        {
            Program = ["sh", "-c", script],
            Patience = TimeSpan.FromSeconds(seconds),
        };

        Assert.Contains(expected, Refusal(library));
    }

    [Fact]
    public void The_temporary_folder_goes_with_the_process()
    {
        SwmmProcess process = new(EpaEngine.Library);
        File.WriteAllText(Path.Combine(process.Folder, "model.inp"), "[TITLE]");

        process.Dispose();

        Assert.False(Directory.Exists(process.Folder));
    }

    private static string Refusal(SwmmLibrary library) => Assert.Throws<InputException>(library.Check).Message;
}
