namespace TankEdge.Tests.Compatibility;

/// <summary>
/// Holds the promise that a program written against a release works with every later one. Each folder under
/// tests/releases lists what that release offered. No line of it may go, additions pass, and no list is ever edited.
/// </summary>
/// <remarks>
/// To record a release, check it out, set TANKEDGE_RECORD_RELEASE to the name of its new folder, and run
/// <c>dotnet test -c Release --filter ReleaseSurfaceTests</c>. A list that exists is never replaced.
/// </remarks>
public sealed class ReleaseSurfaceTests
{
    private static readonly string Releases = Repository.PathTo("tests/releases");

    private static readonly Lazy<Task<Surface>> Help = new(HelpSurface.ReadAsync);
    private static readonly Lazy<Task<Surface>> Settings = new(SettingsSurface.ReadAsync);
    private static readonly Lazy<Task<Surface>> Outputs = new(OutputSurface.ReadAsync);
    private static readonly Lazy<Task<Surface>> Services = new(ServiceSurface.ReadAsync);
    private static readonly Lazy<Task<Surface>> Scripts = new(AlarmSurface.ReadAsync);

    private static readonly Dictionary<string, Lazy<Task<Surface>>[]> SourcesByList = new()
    {
        [Surface.Commands] = [Help],
        [Surface.Settings] = [Settings],
        [Surface.Json] = [Outputs, Services],
        [Surface.Csv] = [Outputs, Services],
        [Surface.Status] = [Services],
        [Surface.Routes] = [Services],
        [Surface.Prometheus] = [Services],
        [Surface.Sparkplug] = [Services],
        [Surface.Alarms] = [Services, Scripts],
    };

    public static TheoryData<string> Lists => [.. SourcesByList.Keys];

    [Theory]
    [MemberData(nameof(Lists))]
    public async Task All_that_a_release_offered_is_still_there(string list)
    {
        SortedSet<string> present = new(StringComparer.Ordinal);
        foreach (Lazy<Task<Surface>> source in SourcesByList[list])
            present.UnionWith((await source.Value)[list]);
        if (Environment.GetEnvironmentVariable("TANKEDGE_RECORD_RELEASE") is { Length: > 0 } release)
            Record(Path.Combine(Releases, release), list, present);

        // A field that was null when it was recorded has no type, and any type satisfies it.
        HashSet<string> offered = [.. present, .. present.Select(line => line.Split(": ")[0])];
        string[] files = Directory.GetFiles(Releases, list, SearchOption.AllDirectories);
        string[] missing =
        [
            .. from file in files
            from line in File.ReadLines(file)
            where !offered.Contains(line)
            select $"{Path.GetRelativePath(Releases, file)}: {line}",
        ];

        Assert.True(files.Length > 0, $"No release has recorded {list}.");
        Assert.True(missing.Length == 0, $"A release offered these, and they are gone:\n{string.Join('\n', missing)}");
    }

    [Fact]
    public void Every_recorded_list_is_checked() =>
        Assert.All(Directory.GetFiles(Releases, "*.txt", SearchOption.AllDirectories), file =>
            Assert.Contains(Path.GetFileName(file), SourcesByList.Keys)
        );

    private static void Record(string folder, string list, IEnumerable<string> lines)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, list);
        if (!File.Exists(path))
            File.WriteAllText(path, string.Concat(lines.Select(line => $"{line}\n")));
    }
}
