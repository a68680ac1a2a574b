namespace TankEdge.Core.Field;

/// <summary>What the probes are called in metrics and JSON.</summary>
public static class ProbeNames
{
    /// <summary>Each probe with a name that ends in its unit, such as <c>ReactorAmmoniumMgL</c>.</summary>
    public static IReadOnlyDictionary<Input, string> WithUnit { get; } =
        new OrderedDictionary<Input, string>(
            Enum.GetValues<Input>()
                .Where(kind => new InputPoint(kind).IsProbe)
                .Select(kind => KeyValuePair.Create(kind, $"{kind}{EndingOf(kind)}"))
        );

    private static string EndingOf(Input probe) =>
        probe switch
        {
            Input.RiverFlow => "Lps",
            Input.ReactorTemperature => "C",
            _ => "MgL",
        };
}
