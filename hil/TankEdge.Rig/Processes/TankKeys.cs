using System.Text.Json.Nodes;
using TankEdge.Control.Estimation;
using TankEdge.Core;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;

namespace TankEdge.Rig.Processes;

/// <summary>
/// Writes a tank and its surroundings, as the controllers believe them, in the keys of site and network files.
/// </summary>
internal static class TankKeys
{
    /// <summary>Sets the tank's keys in a section, and returns that section.</summary>
    public static JsonObject Describe(JsonObject keys, Tank tank)
    {
        bool isPrismatic = tank.Storage.Points.Count() == 2;
        Set(keys, "depthM", isPrismatic ? tank.Storage.DepthM : null);
        Set(keys, "volumeM3", isPrismatic ? tank.Storage.Points.Last().VolumeM3 : null);
        Set(
            keys,
            "curve",
            isPrismatic
                ? null
                : new JsonArray([.. tank.Storage.Points.Select(point => new JsonArray(point.LevelM, point.VolumeM3))])
        );
        if (tank.Outlet.Parts.Count == 0)
        {
            keys["outlet"] = OutletOf(tank);
            DescribeControl(keys, tank);
        }
        else
        {
            IEnumerable<Tank> each = tank.Outlet.Parts.Select(tank.Through);
            keys["outlets"] = new JsonArray([.. each.Select(alone => DescribeControl(OutletOf(alone), alone))]);
        }
        Set(
            keys,
            "weir",
            tank.Weir is { } weir
                ? new JsonObject { ["lengthM"] = weir.LengthM, ["coefficient"] = weir.Coefficient }
                : null
        );
        Set(keys, "bypassLps", tank.BypassM3s * 1000);
        Set(keys, "permit", tank.Permit is { } permit ? Of(permit) : null);
        return keys;
    }

    public static void DescribeSurroundings(JsonObject site, EstimationSettings surroundings)
    {
        site["catchments"] = Of(surroundings.Areas);
        Set(
            site,
            "downstream",
            surroundings.Downstream is { } below
                ? Describe(
                    new JsonObject
                    {
                        ["id"] = below.Id,
                        ["catchments"] = Of(below.Areas),
                        ["otherFeedLps"] = below.OtherFeedM3s * 1000,
                    },
                    below.Tank
                )
                : null
        );
    }

    /// <param name="value">Null removes the key.</param>
    public static void Set(JsonObject keys, string key, JsonNode? value)
    {
        if (value is null)
            keys.Remove(key);
        else
            keys[key] = value;
    }

    private static JsonObject OutletOf(Tank tank)
    {
        JsonObject outlet = new()
        {
            ["type"] = Names.Of(tank.Outlet.Kind),
            ["openFlowLps"] = tank.Outlet.RatedFlowM3s * 1000,
        };
        Set(outlet, "invertM", tank.Outlet.InvertM > 0 ? tank.Outlet.InvertM : null);
        Set(outlet, "id", tank.OutletIds.Count > 0 ? string.Join(' ', tank.OutletIds) : null);
        return outlet;
    }

    private static JsonObject DescribeControl(JsonObject keys, Tank tank)
    {
        Set(keys, "controlled", tank.Controlled ? null : false);
        Set(keys, "staticOpening", tank.StaticOpening);
        Set(keys, "autonomousCeilingLps", tank.StatedCeilingM3s * 1000);
        return keys;
    }

    private static JsonObject Of(Permit permit)
    {
        JsonObject keys = [];
        Set(keys, "passForwardLps", permit.PassForwardM3s * 1000);
        Set(keys, "flowMinLps", permit.FlowMinM3s * 1000);
        Set(keys, "emptyWithinHours", permit.EmptyWithinS / 3600);
        return keys;
    }

    private static JsonArray Of(IEnumerable<DrainedArea> areas) =>
        new([
            .. areas.Select(area =>
            {
                JsonObject keys = new()
                {
                    ["areaHa"] = area.Surface.AreaM2 / 10_000,
                    ["widthM"] = area.Surface.WidthM,
                    ["slopePercent"] = area.Surface.Slope * 100,
                    ["roughness"] = area.Surface.Roughness,
                };
                Set(keys, "passOnLps", double.IsFinite(area.LimitM3s) ? area.LimitM3s * 1000 : null);
                return keys;
            }),
        ]);
}
