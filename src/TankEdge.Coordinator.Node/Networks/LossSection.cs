using TankEdge.Files.Yaml;
using TankEdge.Process.Sewer;

namespace TankEdge.Coordinator.Networks;

/// <summary>
/// Reads the losses of rain on paved ground: a simulated catchment's, or those that the coordinator expects.
/// </summary>
internal static class LossSection
{
    public static LossDesign? Read(YamlMap map)
    {
        LossDesign losses = new(
            map.Number("wettingMm", new Limits(0, 20), "Lost before anything runs off.", 0.7),
            map.Number("depressionMm", new Limits(0, 50), "Lost while the puddles fill.", 1.8),
            map.Number("startPercent", new Limits(0, 99), "The share of the area that sheds rain before they have.", 30)
                / 100,
            Spread: 0
        )
        {
            DryingMmPerDay = map.Number("dryingMmPerDay", new Limits(0.01, 50), "How fast ground and puddles dry.", 2),
        };
        return map.IsPresent ? losses : null;
    }
}
