using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

/// <summary>
/// One settings file being read. A reader asks <see cref="Root"/> for every key that it knows; whatever is left
/// over at <see cref="Finish"/> is refused.
/// </summary>
public sealed class YamlDocument
{
    private readonly List<YamlMap> maps = [];

    private YamlDocument(SourceFile file, MapNode? root, ProblemList problems)
    {
        File = file;
        Problems = problems;
        IsBlank = root is null;
        FilesRead = [file.Name];
        Root = Open(root, "", new Place(file.Name, root?.Place.Line ?? 0));
    }

    public YamlMap Root { get; }

    public ProblemList Problems { get; }

    internal SourceFile File { get; }

    internal List<string> FilesRead { get; }

    /// <summary>
    /// What values that name files have come to: the file's text, or its path from the working directory.
    /// </summary>
    internal Dictionary<YamlNode, string> Resolved { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// True for the stand-in that has every section and no value, on which a reader shows all its keys.
    /// </summary>
    internal bool IsBlank { get; }

    /// <exception cref="InputException">The text is not YAML, or is beyond a limit.</exception>
    public static YamlDocument Parse(SourceFile file, ProblemList problems) =>
        new(file, new YamlTreeReader(file, problems).Read(), problems);

    /// <summary>Reads a whole file.</summary>
    /// <exception cref="InputException">With every error in the file and in those that it names.</exception>
    public static T Read<T>(SourceFile file, ProblemList problems, Func<YamlMap, T?> read)
        where T : class
    {
        YamlDocument document = Parse(file, problems);
        T? result = read(document.Root);
        document.Finish();
        problems.ThrowIfErrors();
        return result ?? throw new InvalidOperationException("The reader gave up without naming a problem.");
    }

    internal static YamlDocument Blank() => new(SourceFile.FromText("", ""), null, new ProblemList());

    internal void Finish()
    {
        foreach (YamlMap map in maps)
            map.ReportStrayKeys();
    }

    internal YamlMap Open(MapNode? node, string path, Place place)
    {
        YamlMap map = new(this, node, path, place);
        maps.Add(map);
        return map;
    }
}
