namespace TankEdge.Tests.Architecture;

/// <summary>The formatter wraps only C# code. This also holds comments, strings and the other languages.</summary>
public sealed class LineWidthTests
{
    private const int ColumnsMax = 120;

    private static readonly string[] Extensions = [".cs", ".js", ".css", ".ps1", ".py"];
    private static readonly string[] MadeFolders = ["bin", "obj", "artifacts", "node_modules", "TestResults"];

    [Fact]
    public void No_line_of_source_passes_120_columns()
    {
        string[] tooLong = [.. SourcesIn(Repository.Root).Order(StringComparer.Ordinal).SelectMany(LongLinesOf)];

        Assert.True(tooLong.Length == 0, $"These lines pass {ColumnsMax} columns:\n{string.Join('\n', tooLong)}");
    }

    [Fact]
    public void The_check_finds_files_of_every_language() =>
        Assert.Equal(Extensions.Order(), SourcesIn(Repository.Root).Select(Path.GetExtension).Distinct().Order());

    private static IEnumerable<string> SourcesIn(string folder) =>
        Directory
            .EnumerateFiles(folder)
            .Where(file => Extensions.Contains(Path.GetExtension(file)))
            .Concat(Directory.EnumerateDirectories(folder).Where(HoldsSources).SelectMany(SourcesIn));

    private static bool HoldsSources(string folder)
    {
        string name = Path.GetFileName(folder);
        return !name.StartsWith('.') && !MadeFolders.Contains(name);
    }

    private static IEnumerable<string> LongLinesOf(string file) =>
        File.ReadLines(file)
            .Index()
            .Where(line => line.Item.Length > ColumnsMax)
            .Select(line => $"{Path.GetRelativePath(Repository.Root, file)}:{line.Index + 1}");
}
