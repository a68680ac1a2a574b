using TankEdge.Core.Field;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Planning;
using TankEdge.Planning.Predictive;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads the tuning of the predictive planner, and what a spill into each receiving water costs.</summary>
internal static class PredictiveSection
{
    private const int PointsMax = 50;
    private const string ByFlow = "byFlowLps";
    private const string ByOxygen = "byOxygenMgL";
    private static readonly Limits WeightLimits = new(0.01, 100);

    public static PredictiveSettings Read(YamlMap map, Network network)
    {
        PredictiveSettings defaults = new();
        string[] waters = [.. network.Nodes.Select(node => node.SpillsTo).Append(Network.PlantSpillsTo).Distinct()];
        Dictionary<string, double> weights = [];
        Dictionary<string, WeightCurve> curves = [];
        foreach (
            (string water, YamlMap entry) in map.NamedSections(
                "waters",
                "By receiving water: how much a spill into it matters."
            )
        )
        {
            weights[water] = entry.Number(
                "weight",
                WeightLimits,
                "The cost of a m³ spilled there. A water that is not listed has 1. "
                    + "With a curve, it counts while there is no good reading."
            );
            if (ReadCurve(entry, network) is { } curve)
                curves[water] = curve;
            if (!waters.Contains(water))
                entry.RefuseSection("Nothing spills into this water.", Spelling.Suggest(water, waters));
        }

        return defaults with
        {
            Objective = map.Choice(
                "objective",
                "What it keeps low: the volume, a count at the tanks, or the load of COD.",
                defaults.Objective
            ),
            WeightByOverflow = ReadOverflows(map, network),
            WeightByWater = weights,
            CurveByWater = curves,
            HorizonS = map.Number("horizonS", new Limits(1200, 86400), "How far ahead it plans.", defaults.HorizonS),
            MoveCost = map.Number(
                "moveCost",
                new Limits(0, 0.5),
                "The cost of a change of outflow, per m³ that it makes in a step.",
                defaults.MoveCost
            ),
            RoomValue = map.Number(
                "roomValue",
                new Limits(0, 0.5),
                "The value of a m³ of room at the horizon, in m³ of overflow.",
                defaults.RoomValue
            ),
            ShowersPerHour = map.Number(
                "showersPerHour",
                new Limits(0, 0.3),
                "How often an unforeseen shower comes in unsettled weather.",
                defaults.ShowersPerHour
            ),
            ShowerMm = map.Number(
                "showerMm",
                new Limits(0.1, 50),
                "The mean depth of such a shower.",
                defaults.ShowerMm
            ),
            ForecastStaleAfterS = map.Number(
                "forecastStaleAfterS",
                new Limits(60, 86400),
                "An older forecast is ignored.",
                defaults.ForecastStaleAfterS
            ),
        };
    }

    private static Dictionary<string, double> ReadOverflows(YamlMap map, Network network)
    {
        Dictionary<string, double> weights = [];
        foreach (
            (string id, YamlMap entry) in map.NamedSections(
                "overflows",
                "By tank or overflow: how much its spills matter."
            )
        )
        {
            weights[id] = entry.Number("weight", WeightLimits, "Multiplies their cost. One that is not listed has 1.");
            if (network.IndexOf(id) < 0)
            {
                entry.RefuseSection(
                    "There is no such tank or overflow.",
                    Spelling.Suggest(id, network.Nodes.Select(node => node.Id))
                );
            }
        }

        return weights;
    }

    private static WeightCurve? ReadCurve(YamlMap map, Network network)
    {
        string? tank = map.OptionalText(
            "measuredAt",
            "The tank whose edge has the riverFlow or riverOxygen input for this water."
        );
        var byFlow = ReadPoints(map, ByFlow, 1e8, "The weight by the water's flow, as [[L/s, weight], ...].");
        var byOxygen = ReadPoints(map, ByOxygen, 30, "The weight by the water's oxygen, as [[mg/L, weight], ...].");
        if (!map.Has("measuredAt") && !map.Has(ByFlow) && !map.Has(ByOxygen))
            return null;
        map.Require("measuredAt");
        string? key = map.OneOf(ByFlow, ByOxygen);
        string[] tanks = [.. network.Tanks.Select(node => node.Id)];
        if (tank is not null && !tanks.Contains(tank))
            map.Refuse("measuredAt", $"There is no tank {Problem.Quote(tank)}.", Spelling.Suggest(tank, tanks));
        return tank is not null && (byFlow ?? byOxygen) is { } points
            ? new WeightCurve(tank, key == ByFlow ? Input.RiverFlow : Input.RiverOxygen, points)
            : null;
    }

    private static (double Reading, double Weight)[]? ReadPoints(
        YamlMap map,
        string key,
        double readingMax,
        string about
    )
    {
        if (map.Pairs(key, new Limits(0, 1e8), about) is not { } points)
            return null;
        if (points.Length is < 2 or > PointsMax)
        {
            map.Refuse(key, $"A curve has 2 to {PointsMax} points.", "Write it as [[2, 8], [6, 1]].");
        }
        else if (points.Zip(points.Skip(1)).Any(pair => pair.Second.X <= pair.First.X))
        {
            map.Refuse(
                key,
                "The readings do not rise.",
                "Write each point as [reading, weight], from the lowest reading up."
            );
        }
        else if (points[^1].X > readingMax)
        {
            map.Refuse(key, $"No water gives a reading above {readingMax:0}.", "Check the unit.");
        }
        else if (!Array.TrueForAll(points, point => WeightLimits.Contains(point.Y)))
        {
            map.Refuse(
                key,
                "A weight is out of range.",
                $"Write each point as [reading, weight], with a weight {WeightLimits}."
            );
        }

        return map.AreSound(key) ? points : null;
    }
}
