using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

/// <summary>
/// One section of a settings file. No read throws: a bad or missing value is noted as a problem and a harmless
/// stand-in is returned, so that the reader goes on and the user sees all faults at once.
/// </summary>
public sealed partial class YamlMap
{
    private readonly YamlDocument document;
    private readonly MapNode? node;
    private readonly string path;
    private readonly OrderedDictionary<string, KeySpec> asked = [];
    private readonly HashSet<string> faulty = [];
    private bool acceptsAnyKey;

    internal YamlMap(YamlDocument document, MapNode? node, string path, Place place)
    {
        this.document = document;
        this.node = node;
        this.path = path;
        Place = place;
    }

    public Place Place { get; }

    public ProblemList Problems => document.Problems;

    /// <summary>False for an optional section that the file leaves out. Such a section requires no key.</summary>
    public bool IsPresent => node is not null;

    /// <summary>True while a schema is being made: a reader should then ask for the keys of all alternatives.</summary>
    public bool IsBlank => document.IsBlank;

    /// <summary>This file, and those that its keys have named so far.</summary>
    public IReadOnlyList<string> FilesRead => [.. document.FilesRead];

    internal IEnumerable<KeySpec> Keys => asked.Values;

    public bool Has(string key) => Value(key) is not null;

    /// <summary>False if any of the keys was bad or missing, so that a check across them would only mislead.</summary>
    public bool AreSound(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (faulty.Contains(key))
                return false;
        }

        return true;
    }

    public Place PlaceOf(string key) => node?.Entries.TryGetValue(key, out var entry) == true ? entry.KeyPlace : Place;

    /// <summary>Notes an error about a key's value, unless it has one already.</summary>
    public void Refuse(string key, string cause, string cure)
    {
        if (faulty.Add(key))
            Problems.Error(PlaceOf(key), $"{PathOf(key)}: {cause}", cure);
    }

    public void Warn(string key, string cause, string cure) =>
        Problems.Warn(PlaceOf(key), $"{PathOf(key)}: {cause}", cure);

    /// <summary>Notes an error about the section as a whole.</summary>
    public void RefuseSection(string cause, string cure) =>
        Problems.Error(Place, path.Length == 0 ? cause : $"{path}: {cause}", cure);

    /// <summary>Passes over the keys that were not read, in a section that has been refused as a whole.</summary>
    public void Abandon() => acceptsAnyKey = true;

    /// <summary>Makes optional keys, already read, required in this section.</summary>
    public void Require(params ReadOnlySpan<string> keys)
    {
        foreach (string key in IsPresent ? keys : [])
            Ask(asked[key] with { IsRequired = true });
    }

    /// <summary>Which of the keys is present. Anything but exactly one is an error, and gives null.</summary>
    public string? OneOf(params string[] keys)
    {
        string[] present = [.. keys.Where(Has)];
        if (IsPresent && present.Length != 1)
        {
            RefuseSection(
                $"Needs exactly one of: {string.Join(", ", keys)}.",
                present.Length == 0 ? "Add one." : "Keep one."
            );
        }

        return present.Length == 1 ? present[0] : null;
    }

    /// <summary>Runs the reader of whichever one of the keys is present. Null if none or several are.</summary>
    public T? ReadOneOf<T>(params (string Key, Func<T?> Read)[] alternatives)
        where T : class
    {
        string? chosen = OneOf([.. alternatives.Select(alternative => alternative.Key)]);
        acceptsAnyKey |= chosen is null;
        T?[] results =
        [
            .. alternatives
                .Where(alternative => alternative.Key == chosen || IsBlank)
                .Select(alternative => alternative.Read()),
        ];
        return results.FirstOrDefault();
    }

    internal void ReportStrayKeys()
    {
        if (node is null)
            return;
        List<string> missing = [.. Keys.Where(spec => spec.IsRequired && !Has(spec.Name)).Select(spec => spec.Name)];
        foreach (string key in acceptsAnyKey ? [] : node.Entries.Keys.Where(key => !asked.ContainsKey(key)))
        {
            if (ReportUnknown(key) is { } meant)
                missing.Remove(meant);
        }

        foreach (string key in missing)
            RefuseSection($"The key '{key}' is missing.", $"Add it. {asked[key].About}");
    }

    private string? ReportUnknown(string key)
    {
        string where = path.Length == 0 ? "" : $" in {path}";
        string? sameQuantity = asked.Keys.FirstOrDefault(known => IsSameQuantity(key, known));
        if (sameQuantity is not null)
        {
            Problems.Error(
                PlaceOf(key),
                $"Unknown key {Problem.Quote(key)}{where}: its unit is wrong or missing.",
                $"Write '{sameQuantity}', with the value in {KeyUnits.Spellings(sameQuantity)[0]}."
            );
            return sameQuantity;
        }

        Problems.Error(PlaceOf(key), $"Unknown key {Problem.Quote(key)}{where}.", Spelling.Suggest(key, asked.Keys));
        return Spelling.Nearest(key, asked.Keys);
    }

    private static bool IsSameQuantity(string typed, string known)
    {
        string stem = KeyUnits.Stem(known);
        return stem != known
            && typed.StartsWith(stem, StringComparison.Ordinal)
            && !typed.Equals(known, StringComparison.OrdinalIgnoreCase)
            && (typed == stem || (!char.IsLower(typed[stem.Length]) && typed.Length - stem.Length <= 7));
    }

    private string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    private YamlNode? Value(string key) =>
        node?.Entries.GetValueOrDefault(key).Value is { } value and not ScalarNode { IsNull: true } ? value : null;

    private YamlNode? Ask(KeySpec spec)
    {
        asked[spec.Name] = spec;
        YamlNode? value = Value(spec.Name);
        bool isBare = value is null && node?.Entries.ContainsKey(spec.Name) == true;
        if (isBare && !spec.IsRequired && spec.Type < KeyType.Section)
            Refuse(spec.Name, "The key has no value.", "Give it one, or remove the line.");
        if (value is null && spec.IsRequired)
            faulty.Add(spec.Name);
        return value;
    }
}
