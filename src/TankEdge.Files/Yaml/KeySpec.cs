namespace TankEdge.Files.Yaml;

internal enum KeyType
{
    Number,
    Integer,
    Flag,
    Text,
    Words,
    Numbers,
    Pairs,
    Section,
    SectionOrFile,
    NamedSections,
    NamedValues,
    Sections,
}

/// <summary>What a reader asked for under one key. Messages, schemas and the reference all draw on it.</summary>
internal sealed record KeySpec(string Name, KeyType Type, string About)
{
    public bool IsRequired { get; init; }

    public Limits? Limits { get; init; }

    public object? Default { get; init; }

    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>For the types that hold sections, one of them.</summary>
    public YamlMap? Child { get; set; }
}
