using System.Text.Json.Nodes;

namespace TankEdge.Files.Yaml;

// A copy of what was read, for whoever writes it to another file.
public sealed partial class YamlMap
{
    /// <summary>
    /// The keys as they were written, with every value as text. Where a key named a file of rules, the file's text
    /// stands instead; where it named a path, that path from the working directory.
    /// </summary>
    public JsonObject ToJson() => Copy(node) as JsonObject ?? [];

    private JsonNode? Copy(YamlNode? original) =>
        original switch
        {
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Copy(entry.Value.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(Copy)]),
            ScalarNode { IsNull: false } scalar => document.Resolved.GetValueOrDefault(scalar, scalar.Text),
            _ => null,
        };

    private string Resolve(string key, string meaning)
    {
        if (Value(key) is { } value)
            document.Resolved[value] = meaning;
        return meaning;
    }
}
