using TankEdge.Control.Aeration;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads the oxygen set point of a site at a treatment plant.</summary>
internal static class AerationSection
{
    // Air saturates water with 14.6 mg/L at 0 °C, and with less when it is warmer.
    private static readonly Limits Oxygen = new(0, 15);

    public static AerationSettings? Read(YamlMap site)
    {
        YamlMap map = site.Section(
            "aeration",
            "At a treatment plant: the oxygen set point, which the coordinator may move."
        );
        double? ownMgL = map.OptionalNumber(
            "oxygenMgL",
            Oxygen,
            "The set point whenever no plan holds, and at a stop."
        );
        double? minMgL = map.OptionalNumber("minMgL", Oxygen, "No plan takes the set point lower.");
        double? maxMgL = map.OptionalNumber("maxMgL", Oxygen, "No plan takes the set point higher.");
        map.Require("oxygenMgL", "minMgL", "maxMgL");
        if (minMgL > ownMgL)
            map.Refuse("minMgL", "It is above oxygenMgL.", "Lower it, or raise oxygenMgL.");
        if (maxMgL < ownMgL)
            map.Refuse("maxMgL", "It is below oxygenMgL.", "Raise it, or lower oxygenMgL.");
        return map.IsPresent ? new AerationSettings(ownMgL ?? 0, minMgL ?? 0, maxMgL ?? 0) : null;
    }
}
