namespace TankEdge.Core.Field;

/// <summary>What the probes are called in Sparkplug metrics.</summary>
public static class ProbeNames
{
    /// <summary>Each probe with a name that ends in its unit, such as <c>ReactorAmmoniumMgL</c>.</summary>
    public static IReadOnlyDictionary<Input, string> WithUnit { get; } =
        new OrderedDictionary<Input, string>(
            PointCatalogue.Probes.Select(probe =>
                KeyValuePair.Create(probe, Capitalised(PointCatalogue.Of(probe).NameWithUnit))
            )
        );

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
