using TankEdge.Core.Problems;

namespace TankEdge.Files.Yaml;

/// <summary>A part of a YAML file that remembers where it stood.</summary>
internal abstract record YamlNode(Place Place)
{
    /// <summary>The number of nodes in and under this one, with aliases written out.</summary>
    public long Size { get; init; } = 1;
}

internal sealed record ScalarNode(Place Place, string Text, bool IsNull, bool IsBlock) : YamlNode(Place);

internal sealed record ListNode(Place Place, List<YamlNode> Items) : YamlNode(Place);

internal sealed record MapNode(Place Place, OrderedDictionary<string, (Place KeyPlace, YamlNode Value)> Entries)
    : YamlNode(Place)
{
    /// <summary>This map, with whatever it lacks, at any depth, taken from <paramref name="defaults"/>.</summary>
    public MapNode Over(MapNode defaults)
    {
        OrderedDictionary<string, (Place KeyPlace, YamlNode Value)> merged = new(defaults.Entries);
        foreach ((string key, (Place place, YamlNode value)) in Entries)
        {
            merged[key] =
                value is MapNode own && merged.GetValueOrDefault(key).Value is MapNode inherited
                    ? (place, own.Over(inherited))
                    : (place, value);
        }

        return this with
        {
            Entries = merged,
        };
    }
}
