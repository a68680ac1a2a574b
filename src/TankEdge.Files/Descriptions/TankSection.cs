using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;

namespace TankEdge.Files.Descriptions;

/// <summary>Reads the keys that describe a tank. Site files and network files share them.</summary>
public static class TankSection
{
    private const int CurvePointsMax = 200;

    private static readonly Limits Depth = new(0.1, 200);

    public static Tank Read(YamlMap map)
    {
        StorageCurve storage = ReadStorage(map);
        YamlMap weir = map.Section("weir", "The overflow weir. Without it, all above the crest spills at once.");
        double weirLengthM = weir.Number("lengthM", Limits.Positive, "The length of the crest.");
        double coefficient = weir.Number(
            "coefficient",
            new Limits(0.1, 5),
            "C in flow = C × length × head^1.5.",
            Weir.SharpCrestCoefficient
        );
        bool hasSeveral = map.Has("outlets");
        YamlMap outlet = map.Section(
            "outlet",
            "The way out toward the treatment plant. Needed unless there are several.",
            required: !hasSeveral && !map.IsBlank
        );
        Tank single = ReadControl(map, new Tank(storage, ReadOutlet(outlet, storage.DepthM))) with
        {
            OutletIds = outlet
                .OptionalText("id", "What rules call it. For pumps, the duty pumps' ids with spaces between.")
                ?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                ?? [],
        };
        Tank tank = (ReadSeveral(map, storage) ?? single) with
        {
            Weir = weir.IsPresent ? new Weir(weirLengthM, coefficient) : null,
            BypassM3s =
                map.OptionalNumber(
                    "bypassLps",
                    Limits.Positive,
                    "Makes the tank off-line: the sewer carries this much past it."
                ) / 1000,
        };
        return tank with { Permit = PermitSection.Read(map, tank) };
    }

    private static Tank ReadControl(YamlMap map, Tank tank) =>
        tank with
        {
            Controlled = map.Flag("controlled", "False if the outlet cannot be moved, so it is only watched.", true),
            StaticOpening = map.Number("staticOpening", Limits.Fraction, "The fixed opening without control.", 1),
            StatedCeilingM3s =
                map.OptionalNumber(
                    "autonomousCeilingLps",
                    Limits.NotNegative,
                    "The most to send without a plan. By default, the fixed opening's flow from a full tank."
                ) / 1000,
        };

    /// <summary>Null unless the tank lists several outlets that can be told apart.</summary>
    private static Tank? ReadSeveral(YamlMap tank, StorageCurve storage)
    {
        const string About = "In place of 'outlet': several, in the order in which they are used.";
        List<TankOutlet> outlets = [];
        HashSet<string> ids = new(["THIS", "DOWNSTREAM", OwnPoint.Group], StringComparer.OrdinalIgnoreCase);
        IReadOnlyList<YamlMap> listed = tank.Sections("outlets", About);
        foreach (YamlMap map in listed)
        {
            string id = map.Text("id", "What the site file, rules and operators call it.");
            if (!Identifier.IsValidPart(id))
                map.Refuse("id", $"{Problem.Quote(id)} cannot be an outlet's id.", $"Use {Identifier.PartRule}.");
            else if (ids.Contains(id))
                map.Refuse("id", $"The id {Problem.Quote(id)} is taken, if case is ignored.", "Choose another.");

            Tank alone = ReadControl(map, new Tank(storage, ReadOutlet(map, storage.DepthM)));
            if (!ids.Add(id))
                continue;
            outlets.Add(
                new TankOutlet(id, alone.Outlet)
                {
                    Controlled = alone.Controlled,
                    StaticOpening = alone.StaticOpening,
                    StatedCeilingM3s = alone.StatedCeilingM3s,
                }
            );
        }

        if (!tank.Has("outlets"))
            return null;
        if (tank.Has("outlet"))
            tank.Refuse("outlet", "The tank also has 'outlets'.", "Add this one to that list.");
        foreach (string key in ((string[])["controlled", "staticOpening", "autonomousCeilingLps"]).Where(tank.Has))
            tank.Refuse(key, "The tank has several outlets.", "Give it for each of them, in the list.");
        if (listed.Count is < 2 or > TankOutlet.CountMax)
            tank.Refuse("outlets", $"It lists 2 to {TankOutlet.CountMax} outlets.", "Write a single one as 'outlet'.");
        return outlets.Count < 2 ? null : Tank.WithOutlets(storage, [.. outlets.Take(TankOutlet.CountMax)]);
    }

    private static StorageCurve ReadStorage(YamlMap map)
    {
        (double LevelM, double VolumeM3)[]? curve = map.Pairs(
            "curve",
            Limits.NotNegative,
            "Rising [level in m, volume in m³] pairs up to the crest, for sloping walls."
        );
        const string AboutDepth = "The level of the weir crest above the floor. Needed unless there is a curve.";
        const string AboutVolume = "The volume at the crest, backwater included. Needed unless there is a curve.";
        double? depthM = map.OptionalNumber("depthM", Depth, AboutDepth);
        double? volumeM3 = map.OptionalNumber("volumeM3", new Limits(0.01, 1e8), AboutVolume);
        if (!map.Has("curve"))
        {
            map.Require("depthM", "volumeM3");
            return StorageCurve.Prismatic(depthM ?? Depth.Max, volumeM3 ?? 1);
        }

        (double LevelM, double VolumeM3)[] points = [(0, 0), .. (curve ?? []).SkipWhile(point => point == (0, 0))];
        bool rises = points
            .Zip(points.Skip(1))
            .All(pair =>
                pair.Second.LevelM - pair.First.LevelM >= 1e-6 && pair.Second.VolumeM3 - pair.First.VolumeM3 >= 1e-6
            );
        if (depthM is not null || volumeM3 is not null)
        {
            map.Refuse("curve", "The curve already gives the depth and the volume.", "Remove depthM and volumeM3.");
        }
        else if (!rises || points.Length > CurvePointsMax + 1 || !Depth.Contains(points[^1].LevelM))
        {
            map.Refuse(
                "curve",
                "Level and volume must both rise from [0, 0].",
                $"List up to {CurvePointsMax} pairs, to a depth {Depth} m."
            );
        }

        return map.AreSound("curve") ? new StorageCurve(points) : StorageCurve.Prismatic(Depth.Max, 1);
    }

    private static Outlet ReadOutlet(YamlMap map, double depthM)
    {
        OutletKind kind = map.Choice(
            "type",
            "An orifice's flow follows the head; the others' does not.",
            OutletKind.Orifice
        );
        double flowM3s =
            map.Number(
                "openFlowLps",
                Limits.Positive,
                "The flow when fully open at a full tank, or of all duty pumps together."
            ) / 1000;
        double invertM = map.Number("invertM", Limits.NotNegative, "An orifice's height above the floor.", 0);
        if (invertM >= depthM)
        {
            map.Refuse(
                "invertM",
                "The outlet lies at or above the weir crest.",
                "Give a height below the tank's depth."
            );
        }
        else if (invertM > 0 && kind != OutletKind.Orifice)
        {
            map.Refuse("invertM", "Only an orifice has an invert.", "Remove the key.");
        }

        return kind switch
        {
            OutletKind.Throttle => Outlet.Throttle(flowM3s),
            OutletKind.Pumps => Outlet.Pumps(flowM3s),
            _ => Outlet.Orifice(flowM3s, depthM, map.AreSound("invertM") ? invertM : 0),
        };
    }
}
