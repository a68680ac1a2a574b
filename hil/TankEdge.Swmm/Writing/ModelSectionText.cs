using TankEdge.Swmm.Runs;
using static TankEdge.Swmm.Writing.Yaml;

namespace TankEdge.Swmm.Writing;

/// <summary>The lines of the scenario that make the whole model its plant.</summary>
internal static class ModelSectionText
{
    public static IEnumerable<string> Of(ImportedNetwork network)
    {
        static string List(IEnumerable<string> names) => $"[{string.Join(", ", names.Select(Text))}]";
        return
        [
            "modelStepS: 60",
            "",
            "# The sewer that is simulated. The network and site files are only what the controllers believe.",
            .. Section(
                "model",
                [
                    $"file: {Text(network.ModelName)}",
                    "enabled: true   # false simulates the network file's tanks instead",
                    .. If(network.Plants.Count > 0, $"plants: {List(network.Plants)}"),
                    .. Section("fit", network.Fit is { } fit ? Factors(fit) : []),
                    .. Section(
                        "locations",
                        network.Locations.Select(location =>
                            $"{Text(location.Id)}: {{node: {Text(location.Node.Name)}"
                            + (
                                location.Outlets is []
                                    ? ""
                                    : $", outlets: {List(location.Outlets.Select(link => link.Name))}"
                            )
                            + "}"
                        )
                    ),
                ]
            ),
        ];
    }

    private static string[] Factors(ModelFit fit) =>
        [
            "# Found by running this model in SWMM's engine. After a change to the model, import it again.",
            $"inflowFactor: {Number(fit.InflowFactor)}",
            $"roughnessFactor: {Number(fit.RoughnessFactor)}",
            $"weirFactor: {Number(fit.WeirFactor)}",
        ];
}
