using System.Reflection;
using System.Text.Json;

namespace TankEdge.Core.Field;

/// <summary>
/// The definitions that stand beside the members of <see cref="Input"/> and <see cref="Output"/>. Whatever reads,
/// checks or shows a point takes its name, unit and range from here.
/// </summary>
public static class PointCatalogue
{
    private static readonly PointDefinition[] Inputs = Read<Input>();
    private static readonly PointDefinition[] Outputs = Read<Output>();

    /// <summary>The inputs that are reported and not acted on, in the order of their numbers.</summary>
    public static IReadOnlyList<Input> Probes { get; } =
    [.. Enum.GetValues<Input>().Where(kind => Of(kind).Role == PointRole.Probe)];

    public static PointDefinition Of(Input kind) => Inputs[(int)kind];

    public static PointDefinition Of(Output kind) => Outputs[(int)kind];

    private static PointDefinition[] Read<TKind>()
        where TKind : struct, Enum =>
        [
            .. CatalogueRows
                .Of<TKind, PointAttribute>()
                .Select(entry => new PointDefinition(
                    JsonNamingPolicy.CamelCase.ConvertName(entry.Member.Name),
                    entry.Row,
                    entry.Member.GetCustomAttribute<BelievedAttribute>()?.Range
                )),
        ];
}
