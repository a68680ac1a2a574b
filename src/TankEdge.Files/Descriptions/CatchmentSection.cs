using TankEdge.Core.Runoff;
using TankEdge.Files.Yaml;

namespace TankEdge.Files.Descriptions;

/// <summary>Reads the keys that describe how an area sheds rain.</summary>
public static class CatchmentSection
{
    public static RunoffSurface ReadSurface(YamlMap map)
    {
        double areaM2 = map.Number("areaHa", new Limits(0.001, 1e5), "The paved area that drains here.") * 10_000;
        return new RunoffSurface(
            areaM2,
            map.OptionalNumber(
                "widthM",
                Limits.Positive,
                "The width of overland flow. By default, twice the area's root."
            ) ?? (2 * Math.Sqrt(areaM2)),
            map.Number("slopePercent", new Limits(0.001, 100), "The mean slope.", 0.5) / 100,
            map.Number("roughness", new Limits(0.001, 1), "Manning's n of the surface.", 0.012)
        );
    }
}
