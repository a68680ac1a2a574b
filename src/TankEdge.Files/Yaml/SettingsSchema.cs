using System.Text.Json.Nodes;

namespace TankEdge.Files.Yaml;

/// <summary>
/// Derives a JSON Schema from a file's reader, so that editors offer exactly the keys that TankEdge reads.
/// </summary>
public static class SettingsSchema
{
    /// <summary>The key by which a file names another that supplies what it leaves out.</summary>
    public const string BaseKey = "basedOn";

    public static JsonObject Of(string title, Action<YamlMap> read)
    {
        var blank = YamlDocument.Blank();
        read(blank.Root);
        JsonObject schema = Of(blank.Root);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        if (blank.Root.Keys.Any(spec => spec.Name == BaseKey))
        {
            // A file that builds on another may leave out any key.
            schema["if"] = new JsonObject { ["required"] = ArrayOf([BaseKey]) };
            schema["else"] = TakeRequirements(schema);
        }

        return schema;
    }

    /// <summary>Moves what a section and its sections require into a schema of its own.</summary>
    private static JsonObject TakeRequirements(JsonObject schema)
    {
        JsonObject section = schema["oneOf"]?[1]?.AsObject() ?? schema;
        JsonObject taken = [];
        JsonObject children = [];
        if (section["required"] is { } required && section.Remove("required"))
            taken["required"] = required;
        foreach ((string key, JsonNode? child) in section["properties"]?.AsObject() ?? [])
        {
            if (child is JsonObject inner && TakeRequirements(inner) is { Count: > 0 } its)
                children[key] = its;
        }

        if (children.Count > 0)
            taken["properties"] = children;
        if (section["additionalProperties"] is JsonObject named && TakeRequirements(named) is { Count: > 0 } each)
            taken["additionalProperties"] = each;
        return taken;
    }

    private static JsonObject Of(YamlMap? map)
    {
        JsonObject schema = new() { ["type"] = "object" };
        if (map?.Keys.Any() != true)
            return schema;
        schema["additionalProperties"] = false;
        if (map.Keys.Any(spec => spec.IsRequired))
            schema["required"] = ArrayOf(map.Keys.Where(spec => spec.IsRequired).Select(spec => spec.Name));
        schema["properties"] = new JsonObject(
            map.Keys.Select(spec => KeyValuePair.Create<string, JsonNode?>(spec.Name, Of(spec)))
        );
        return schema;
    }

    private static JsonObject Of(KeySpec spec)
    {
        JsonObject schema = spec.Type switch
        {
            KeyType.Number or KeyType.Integer => NumberOf(spec),
            KeyType.Flag => new JsonObject { ["type"] = "boolean" },
            KeyType.Text => spec.Choices is null
                ? new JsonObject { ["type"] = ArrayOf(["string", "number"]) }
                : new JsonObject { ["enum"] = ArrayOf(spec.Choices) },
            KeyType.Words => new JsonObject
            {
                ["type"] = new JsonArray("string", "array"),
                ["items"] = new JsonObject { ["type"] = "string" },
            },
            KeyType.Numbers => ListOf(NumberOf(spec)),
            KeyType.Pairs => ListOf(ListOf(NumberOf(spec))),
            KeyType.Sections => ListOf(Of(spec.Child)),
            KeyType.SectionOrFile => new JsonObject
            {
                ["oneOf"] = new JsonArray(new JsonObject { ["type"] = "string" }, Of(spec.Child)),
            },
            KeyType.NamedValues => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = ListOf(NumberOf(spec)),
            },
            KeyType.NamedSections => new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(spec.Child) },
            _ => Of(spec.Child),
        };
        schema.Insert(0, "description", spec.About);
        if (spec is { Type: KeyType.NamedSections, Choices: { } names })
            schema["propertyNames"] = new JsonObject { ["enum"] = ArrayOf(names) };
        if (spec.Default is not null)
            schema["default"] = JsonValue.Create(spec.Default);
        return schema;
    }

    private static JsonObject NumberOf(KeySpec spec)
    {
        JsonObject schema = new() { ["type"] = spec.Type == KeyType.Integer ? "integer" : "number" };
        if (spec.Limits is { } limits)
        {
            schema["minimum"] = limits.Min;
            schema["maximum"] = limits.Max;
        }
        return schema;
    }

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonArray ArrayOf(IEnumerable<string> words) => new([.. words.Select(word => (JsonNode)word)]);
}
