using System.Globalization;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

/// <summary>
/// A settings file in which single values can be looked up and changed, while its comments and layout stay.
/// </summary>
/// <remarks>A path is the keys from the root. In a list, the key is the item's position from 1.</remarks>
public sealed partial class YamlEditor
{
    private MapNode root;

    /// <exception cref="InputException">The text is not YAML.</exception>
    public YamlEditor(SourceFile file)
    {
        File = file;
        root = new YamlTreeReader(file, new ProblemList()).Read();
    }

    public SourceFile File { get; private set; }

    /// <summary>The keys of the section or list at a path; none for a plain value, or where there is nothing.</summary>
    public IEnumerable<string> KeysAt(IReadOnlyList<string> path) =>
        NodeAt(path) switch
        {
            MapNode map => map.Entries.Keys,
            ListNode list => Enumerable
                .Range(1, list.Items.Count)
                .Select(item => item.ToString(CultureInfo.InvariantCulture)),
            _ => [],
        };

    public string? TextAt(IReadOnlyList<string> path) =>
        NodeAt(path) is ScalarNode { IsNull: false } value ? value.Text : null;

    /// <summary>A unit after the number is passed over.</summary>
    public double? NumberAt(IReadOnlyList<string> path) =>
        LeadingNumber().Match(TextAt(path) ?? "") is { Success: true } found
            ? double.Parse(found.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : null;

    /// <summary>At how many paths a text stands. An alias makes one value stand at several.</summary>
    public int CountOf(string text) => CountOf(text, root);

    /// <summary>
    /// Replaces the plain value at a path, or adds it with the sections above it. False if something else stands in the
    /// way.
    /// </summary>
    /// <param name="yaml">The value as it is to be written.</param>
    public bool TrySet(IReadOnlyList<string> path, string yaml)
    {
        (YamlNode node, int depth) = Walk(path);
        string text = File.Text;
        int at = OffsetOf(node.Place);
        at += Properties().Match(text, at).Length;
        string? changed = null;
        if (depth == path.Count && node is ScalarNode { IsNull: false, IsBlock: false } old)
        {
            int length = text[at] is '"' or '\'' ? text.IndexOf(text[at], at + 1) + 1 - at : old.Text.Length;
            changed = text[..at] + yaml + text[(at + length)..];
        }
        else if (depth < path.Count && node is MapNode map)
        {
            string entry =
                $"{path[depth]}: "
                + $"{path.Skip(depth + 1).Reverse().Aggregate(yaml, (inner, key) => $"{{{key}: {inner}}}")}";
            int column = at - text.LastIndexOf('\n', Math.Max(at - 1, 0)) - 1;
            changed =
                text[at] == '{'
                    ? text.Insert(at + 1, entry + (map.Entries.Count > 0 ? ", " : ""))
                    : text.Insert(at, $"{entry}\n{new string(' ', column)}");
        }

        if (changed is null)
            return false;
        File = File.WithText(changed);
        root = new YamlTreeReader(File, new ProblemList()).Read();
        return true;
    }

    [GeneratedRegex(@"^([-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:\s*[^\d\s.,_].*)?$")]
    private static partial Regex LeadingNumber();

    // An anchor or a tag stands before the node that it belongs to.
    [GeneratedRegex(@"\G(?:[&!]\S*(?:\s|#[^\n]*)+)*")]
    private static partial Regex Properties();

    private static int CountOf(string text, YamlNode node) =>
        node switch
        {
            MapNode map => map.Entries.Values.Sum(entry => CountOf(text, entry.Value)),
            ListNode list => list.Items.Sum(item => CountOf(text, item)),
            _ => node is ScalarNode value && value.Text == text ? 1 : 0,
        };

    private YamlNode? NodeAt(IReadOnlyList<string> path) =>
        Walk(path) is var (node, depth) && depth == path.Count ? node : null;

    private (YamlNode Node, int Depth) Walk(IReadOnlyList<string> path)
    {
        YamlNode node = root;
        for (int depth = 0; depth < path.Count; depth++)
        {
            YamlNode? next = node switch
            {
                MapNode map => map.Entries.GetValueOrDefault(path[depth]).Value,
                ListNode list when int.TryParse(path[depth], CultureInfo.InvariantCulture, out int item) =>
                    list.Items.ElementAtOrDefault(item - 1),
                _ => null,
            };
            if (next is null)
                return (node, depth);
            node = next;
        }

        return (node, path.Count);
    }

    private int OffsetOf(Place place)
    {
        int offset = 0;
        for (int line = 1; line < place.Line; line++)
            offset = File.Text.IndexOf('\n', offset) + 1;
        return offset + place.Column - 1;
    }
}
