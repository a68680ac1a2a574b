using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;

namespace TankEdge.Coordinator.Networks;

/// <summary>
/// How a regulator knows a tank's overflow. No control depends on it, and what is not stated is null.
/// </summary>
public sealed record Outfall(string Id, string Site, string ReceivingWater)
{
    public string? Company { get; init; }

    /// <summary>In degrees of WGS84, as is the longitude.</summary>
    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    public string? PermitReference { get; init; }

    public string? AssetType { get; init; }

    public string? GridReference { get; init; }

    public string? WaterBody { get; init; }

    /// <summary>The level above which the tank counts as filling.</summary>
    public double? FillingLevelM { get; init; }

    /// <summary>By tank id, one for each tank that spills into a water.</summary>
    internal static Dictionary<string, Outfall> Read(YamlMap map, Network network)
    {
        string? company = map.OptionalText("company", "Who runs the network, for the regulator.");
        Dictionary<string, Outfall> outfalls = network
            .Tanks.Where(tank => tank.OverflowsTo is null)
            .ToDictionary(tank => tank.Id, tank => new Outfall(tank.Id, tank.Id, tank.SpillsTo) { Company = company });
        foreach (
            (string id, YamlMap keys) in map.NamedSections("outfalls", "By tank: how the regulator knows its overflow.")
        )
        {
            Outfall outfall = Read(keys, outfalls.GetValueOrDefault(id) ?? new Outfall(id, id, ""));
            if (outfalls.ContainsKey(id))
            {
                outfalls[id] = outfall;
            }
            else if (!keys.IsBlank)
            {
                keys.RefuseSection(
                    $"No tank {Problem.Quote(id)} spills into a water.",
                    Spelling.Suggest(id, outfalls.Keys)
                );
            }
        }

        if (outfalls.Values.CountBy(outfall => outfall.Id).FirstOrDefault(id => id.Value > 1).Key is { } shared)
            map.Refuse("outfalls", $"Two outfalls have the id {Problem.Quote(shared)}.", "Give each its own.");
        return outfalls;
    }

    private static Outfall Read(YamlMap map, Outfall defaults)
    {
        Outfall outfall = defaults with
        {
            Id = map.OptionalText("id", "The regulator's id. By default, the tank's.") ?? defaults.Id,
            Site = map.OptionalText("site", "The site's name. By default, the tank's id.") ?? defaults.Site,
            ReceivingWater = map.OptionalText("receivingWater", "Its name. By default, the tank's spillsTo.")
                ?? defaults.ReceivingWater,
            Latitude = map.OptionalNumber("latitude", new Limits(-90, 90), "Degrees north, in WGS84."),
            Longitude = map.OptionalNumber("longitude", new Limits(-180, 180), "Degrees east, in WGS84."),
            PermitReference = map.OptionalText("permitReference", "For the EDM return."),
            AssetType = map.OptionalText("assetType", "For the EDM return."),
            GridReference = map.OptionalText("gridReference", "The outlet's, for the EDM return."),
            WaterBody = map.OptionalText("waterBody", "For the EDM return."),
            FillingLevelM = map.OptionalNumber(
                "fillingLevelM",
                Limits.Positive,
                "The level above which the tank counts as filling."
            ),
        };
        if (map.Has("latitude") || map.Has("longitude"))
            map.Require("latitude", "longitude");
        return outfall;
    }
}
