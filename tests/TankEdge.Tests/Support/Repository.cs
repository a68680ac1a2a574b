namespace TankEdge.Tests.Support;

/// <summary>Finds files of the checkout, and the reference data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A file under ../shared/data. The test is skipped when it is absent.</summary>
    public static string SharedData(string relativePath)
    {
        string path = PathTo(Path.Combine("..", "shared", "data", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"Reference data ../shared/data/{relativePath} is not on this machine.");
        return path;
    }

    /// <summary>A file that <c>build.ps1</c> makes under artifacts. The test is skipped when it is absent.</summary>
    public static string Published(string folderName, string pattern)
    {
        string path = PathTo($"artifacts/{folderName}");
        string? found = Directory.Exists(path) ? Directory.GetFiles(path, pattern).Order().LastOrDefault() : null;
        Peers.Require(found is not null, $"artifacts/{folderName}/{pattern} has not been built.");
        return found!;
    }

    private static string FindRoot()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "TankEdge.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
