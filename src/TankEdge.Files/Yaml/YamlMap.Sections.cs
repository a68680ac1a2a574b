using TankEdge.Core;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

// Reads of what holds further keys: sections, lists of them, and other files.
public sealed partial class YamlMap
{
    /// <summary>A section. One that is absent comes back too, empty, so that its defaults apply.</summary>
    public YamlMap Section(string key, string about, bool required = false)
    {
        KeySpec spec = new(key, KeyType.Section, about) { IsRequired = required };
        return spec.Child = Open(Ask(spec), PathOf(key), PlaceOf(key));
    }

    /// <summary>Sections under names that the user chooses.</summary>
    /// <param name="names">The names to offer in an editor, where the choice is limited.</param>
    public IReadOnlyList<(string Id, YamlMap Section)> NamedSections(
        string key,
        string about,
        bool required = false,
        IReadOnlyList<string>? names = null
    )
    {
        KeySpec spec = new(key, KeyType.NamedSections, about) { IsRequired = required, Choices = names };
        YamlMap group = Open(Ask(spec), PathOf(key), PlaceOf(key));
        if (document.IsBlank)
            return [(names?[0] ?? "NAME", spec.Child = group)];
        group.acceptsAnyKey = true;
        return
        [
            .. (group.node?.Entries ?? []).Select(entry =>
                (
                    group.CheckName(entry.Key),
                    group.Open(
                        group.Value(entry.Key) ?? new MapNode(entry.Value.KeyPlace, []),
                        group.PathOf(entry.Key),
                        entry.Value.KeyPlace
                    )
                )
            ),
        ];
    }

    /// <summary>Lists of numbers under names that the user chooses. A faulty one has null.</summary>
    public IReadOnlyList<(string Id, double[]? Numbers, YamlMap Group)> NamedNumbers(
        string key,
        Limits limits,
        string about
    )
    {
        YamlMap group = Open(Ask(new KeySpec(key, KeyType.NamedValues, about)), PathOf(key), PlaceOf(key));
        return [.. (group.node?.Entries ?? []).Keys.Select(id => (id, group.Numbers(id, limits, about), group))];
    }

    /// <summary>A list of sections.</summary>
    public IReadOnlyList<YamlMap> Sections(string key, string about)
    {
        KeySpec spec = new(key, KeyType.Sections, about);
        YamlNode? value = Ask(spec);
        if (document.IsBlank)
            return [spec.Child = Open(null, PathOf(key), Place)];
        if (value is ListNode list)
            return [.. list.Items.Select((item, index) => Open(item, $"{PathOf(key)}[{index + 1}]", item.Place))];
        if (value is not null)
            Refuse(key, "Expected a list.", "Start each item with '- '.");
        return [];
    }

    /// <summary>Reads a section that stands here, or in the file that the key names. Null if that fails.</summary>
    /// <param name="read">Gets the section, and whether it is a file of its own.</param>
    public T? SectionOrFile<T>(string key, string about, Func<YamlMap, bool, T?> read)
        where T : class
    {
        KeySpec spec = new(key, KeyType.SectionOrFile, about) { IsRequired = true };
        YamlNode? value = Ask(spec);
        return value is ScalarNode name
            ? ReadFile(key, name.Text, root => read(root, true))
            : read(spec.Child = Open(value, PathOf(key), PlaceOf(key)), false);
    }

    /// <summary>Reads the settings file that <paramref name="key"/> names. Null if that fails.</summary>
    public T? ReadFile<T>(string key, string name, Func<YamlMap, T?> read)
        where T : class
    {
        try
        {
            if (OpenFile(key, name) is not { } file)
                return null;
            var other = YamlDocument.Parse(file, Problems);
            T? result = read(other.Root);
            other.Finish();
            return result;
        }
        catch (InputException error)
        {
            foreach (Problem problem in error.Problems)
                Problems.Add(problem);
            return null;
        }
    }

    /// <summary>Text in another language: the file that the key names, or a block that starts with '|'.</summary>
    /// <returns>The text, and the place of its first character; or null if it is absent or cannot be read.</returns>
    public (string Text, Place Start)? TextOrFile(string key, string about)
    {
        if (OptionalText(key, about) is not { } text)
            return null;
        if (Value(key) is not ScalarNode { IsBlock: true, Place: var bar })
            return OpenFile(key, text) is { } file ? (Resolve(key, file.Text), new Place(file.Name, 1, 1)) : null;
        string first = document.File.Text.Split('\n').Skip(bar.Line).FirstOrDefault(line => line.Trim().Length > 0, "");
        return (text, bar with { Line = bar.Line + 1, Column = first.Length - first.TrimStart().Length + 1 });
    }

    /// <summary>
    /// A section in which <paramref name="overrides"/>, if any, wins over this one. Read it instead of both.
    /// </summary>
    public YamlMap OverriddenBy(YamlMap? overrides)
    {
        acceptsAnyKey = true;
        overrides?.acceptsAnyKey = true;
        MapNode defaults = node ?? new MapNode(Place, []);
        return document.Open(
            overrides?.node?.Over(defaults) ?? defaults,
            overrides?.path ?? path,
            overrides?.Place ?? Place
        );
    }

    /// <summary>
    /// This section, with whatever it lacks taken from a file that names no other. Read it instead of this one.
    /// </summary>
    public YamlMap Over(SourceFile defaults)
    {
        acceptsAnyKey = true;
        return document.Open(node?.Over(new YamlTreeReader(defaults, Problems).Read()), path, Place);
    }

    private SourceFile? OpenFile(string key, string name)
    {
        try
        {
            document.FilesRead.Add(Path.Combine(document.File.Folder, name));
            return document.File.Companions.FirstOrDefault(file => file.Name == document.FilesRead[^1])
                ?? SourceFile.Read(document.FilesRead[^1]);
        }
        catch (InputException error)
        {
            Problem problem = error.Problems[0];
            Refuse(key, $"{Problem.Quote(problem.Place.File)}: {problem.Cause}", problem.Cure);
            return null;
        }
    }

    private string CheckName(string id)
    {
        if (!Identifier.IsValid(id))
            Problems.Error(PlaceOf(id), $"{path}: {Problem.Quote(id)} cannot be an id.", $"Use {Identifier.Rule}.");
        return id;
    }

    private YamlMap Open(YamlNode? value, string childPath, Place place)
    {
        if (value is not (null or MapNode))
        {
            Problems.Error(
                place,
                $"{childPath}: Expected a section.",
                "Write its 'key: value' lines indented below it."
            );
        }

        return document.Open(value as MapNode, childPath, place);
    }
}
