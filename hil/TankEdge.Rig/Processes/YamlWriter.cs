using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TankEdge.Rig.Processes;

/// <summary>Writes a tree of keys as YAML, with each innermost section on one line.</summary>
internal static class YamlWriter
{
    // A JSON string is also a YAML one.
    private static readonly JsonSerializerOptions Quoting = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(IEnumerable<KeyValuePair<string, JsonNode?>> keys, string indent = "")
    {
        StringBuilder text = new();
        foreach ((string key, JsonNode? value) in keys)
        {
            text.Append(indent).Append(Word(key)).Append(':');
            text.Append(
                value is JsonObject section && section.Any(entry => entry.Value is JsonObject)
                    ? $"\n{Write(section, $"{indent}  ")}"
                    : $" {Inline(value)}\n"
            );
        }

        return text.ToString();
    }

    private static string Inline(JsonNode? value) =>
        value switch
        {
            null => "null",
            JsonObject section =>
                $"{{{string.Join(", ", section.Select(entry => $"{Word(entry.Key)}: {Inline(entry.Value)}"))}}}",
            JsonArray list => $"[{string.Join(", ", list.Select(Inline))}]",
            _ => value.GetValueKind() == JsonValueKind.String ? Word(value.GetValue<string>()) : value.ToJsonString(),
        };

    private static string Word(string text) =>
        text is not ("" or "null" or "-")
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '_')
            ? text
            : JsonSerializer.Serialize(text, Quoting);
}
