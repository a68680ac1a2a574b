using System.Text.Json;

namespace TankEdge.Tests.Compatibility;

/// <summary>What the product offers to other programs, as lines in lists. A type follows a colon.</summary>
internal sealed class Surface
{
    public const string Alarms = "alarms.txt";
    public const string Commands = "commands.txt";
    public const string Csv = "csv.txt";
    public const string Json = "json.txt";
    public const string Prometheus = "prometheus.txt";
    public const string Routes = "routes.txt";
    public const string Settings = "settings.txt";
    public const string Sparkplug = "sparkplug.txt";
    public const string Status = "status.txt";

    // The keys of these objects are the user's ids or vary with the run, so a path has * in their place.
    private static readonly string[] Maps =
    [
        "alarms",
        "columns",
        "faults",
        "gauges",
        "inputs",
        "locations",
        "metrics",
        "periods",
        "strategies",
        "tanks",
    ];

    private readonly List<(string List, string Line)> lines = [];

    public IEnumerable<string> this[string list] => lines.Where(line => line.List == list).Select(line => line.Line);

    public void Add(string list, string line) => lines.Add((list, line));

    /// <summary>Adds the path and type of every field in a JSON document.</summary>
    public void AddFields(string list, string source, string json) =>
        AddFields(list, $"{source} $", JsonElement.Parse(json), isMap: false);

    /// <summary>Adds each column with its position, because a program may read by either.</summary>
    public void AddColumns(string source, string csv)
    {
        foreach ((int index, string column) in ColumnsOf(csv).Index())
            Add(Csv, $"{source} column {index + 1:00} {column}");
    }

    public static string[] ColumnsOf(string csv) => csv.TrimStart('\uFEFF').Split('\r', '\n')[0].Split(',');

    /// <summary>Adds the paths, types and choices that a JSON Schema describes.</summary>
    /// <param name="document">Holds what the schema refers to.</param>
    /// <param name="isInput">True to also add which keys may be left out.</param>
    public void AddSchema(string list, string path, JsonElement schema, JsonElement document, bool isInput)
    {
        if (schema.ValueKind != JsonValueKind.Object)
            return;
        void Descend(string step, JsonElement inner) => AddSchema(list, path + step, inner, document, isInput);

        foreach (JsonElement reference in Values(schema, "$ref"))
            Descend("", $"{reference}".Split('/').Skip(1).Aggregate(document, (at, key) => at.GetProperty(key)));
        foreach (JsonElement type in Values(schema, "type").Where(type => $"{type}" != "null"))
            Add(list, $"{path}: {type}");
        foreach (JsonElement choice in Values(schema, "enum", "const").Where(choice => $"{choice}" != ""))
            Add(list, $"{path} = {choice}");
        foreach (JsonElement name in Values(schema, "propertyNames").SelectMany(names => Values(names, "enum")))
            Add(list, $"{path}.{name}");
        foreach (JsonElement form in Values(schema, "oneOf", "anyOf", "allOf", "then", "else"))
            Descend("", form);
        foreach (JsonElement item in Values(schema, "items"))
            Descend("[]", item);
        foreach (JsonElement entry in Values(schema, "additionalProperties"))
            Descend(".*", entry);

        string[] required = [.. Values(schema, "required").Select(name => $"{name}")];
        foreach (JsonProperty key in Members(schema, "properties"))
        {
            Descend($".{key.Name}", key.Value);
            if (isInput && !required.Contains(key.Name))
                Add(list, $"{path}.{key.Name} is optional");
            else if (!Values(key.Value, "type", "$ref", "enum", "oneOf").Any())
                Add(list, $"{path}.{key.Name}");
        }
    }

    /// <summary>What an object holds under any of the keys, with an array taken apart.</summary>
    public static IEnumerable<JsonElement> Values(JsonElement parent, params string[] keys) =>
        parent.ValueKind != JsonValueKind.Object
            ? []
            : parent
                .EnumerateObject()
                .Where(member => keys.Contains(member.Name))
                .Select(member => member.Value)
                .SelectMany(Items);

    /// <summary>The members of the object under a key, or none if the key is absent.</summary>
    public static IEnumerable<JsonProperty> Members(JsonElement parent, string key) =>
        Values(parent, key).SelectMany(value => value.EnumerateObject());

    private static IEnumerable<JsonElement> Items(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : [value];

    private void AddFields(string list, string path, JsonElement value, bool isMap)
    {
        string type = value.ValueKind switch
        {
            JsonValueKind.Null => "",
            JsonValueKind.True or JsonValueKind.False => ": boolean",
            _ => $": {JsonNamingPolicy.CamelCase.ConvertName(value.ValueKind.ToString())}",
        };
        Add(list, path + type);
        if (value.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in value.EnumerateArray())
                AddFields(list, $"{path}[]", item, isMap: false);
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty field in value.EnumerateObject())
                AddFields(list, $"{path}.{(isMap ? "*" : field.Name)}", field.Value, Maps.Contains(field.Name));
        }
    }
}
