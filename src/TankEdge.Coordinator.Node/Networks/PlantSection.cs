using TankEdge.Files.Yaml;
using TankEdge.Process.Plant;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads a treatment plant: a scenario's, or the coordinator's model of one.</summary>
internal static class PlantSection
{
    private const int ReactorsMax = 50;

    // A tank that empties faster than this needs so short a step that a run would seem to hang.
    private const double ResidenceMinS = 30;

    private const double KlaMaxUsualPerDay = 360;

    /// <param name="dryFlowM3s">The network's mean flow in dry weather.</param>
    public static PlantDesign? Read(YamlMap map, double dryFlowM3s)
    {
        PlantDesign usual = new();
        double PerDay(string key, double leastLps, string about, double byDefault) =>
            86.4 * map.Number(key, new Limits(leastLps, 1e5), about, Math.Round(byDefault / 86.4, 3));
        ReactorDesign[] reactors =
        [
            .. map.Sections("reactors", "The activated-sludge tanks, in series.").Select(ReadReactor),
        ];
        PlantDesign design = new()
        {
            Reactors = reactors.Length > 0 ? reactors : usual.Reactors,
            InternalRecycleM3PerDay = PerDay(
                "internalRecycleLps",
                0,
                "From the last reactor to the first.",
                usual.InternalRecycleM3PerDay
            ),
            ReturnSludgeM3PerDay = PerDay(
                "returnSludgeLps",
                0.01,
                "From the settler to the first reactor.",
                usual.ReturnSludgeM3PerDay
            ),
            WasteSludgeM3PerDay = PerDay(
                "wasteSludgeLps",
                0.001,
                "From the settler out of the plant.",
                usual.WasteSludgeM3PerDay
            ),
            SettlerAreaM2 = map.Number(
                "settlerAreaM2",
                new Limits(1, 1e6),
                "The settler's surface.",
                usual.SettlerAreaM2
            ),
            SettlerDepthM = map.Number("settlerDepthM", new Limits(1, 10), "Its depth.", usual.SettlerDepthM),
            Settling =
                map.Number("settlingPercent", new Limits(10, 200), "How fast the sludge settles, beside BSM1's.", 100)
                / 100,
            PrimaryRemoval =
                map.Number(
                    "primaryRemovalPercent",
                    new Limits(0, 90),
                    "The share of the particles that a primary clarifier takes out.",
                    0
                ) / 100,
            ReturnLiquorDay = LoadSection.Read(
                map.Section("returnLiquor", "What the sludge's digestion returns to the first reactor, evenly.")
            ),
            CarbonGPerDay =
                map.Number(
                    "carbonKgPerDay",
                    new Limits(0, 1e6),
                    "Readily degradable COD that is dosed into the first reactor.",
                    0
                ) * 1000,
            WetAboveM3PerDay =
                map.OptionalNumber(
                    "wetAboveLps",
                    new Limits(0.01, 1e5),
                    "Above this inflow the plant runs as in wet weather."
                ) * 86.4
                ?? usual.WetAboveM3PerDay,
            DryAeration = ReadCycle(
                map.Section("dryAeration", "In dry weather, reactors with a set point are aerated in turns.")
            ),
            DryReturnShare =
                map.Number(
                    "dryReturnPercent",
                    new Limits(0, 300),
                    "Return sludge as a share of the inflow in dry weather, and at least returnSludgeLps.",
                    0
                ) / 100,
            WetReturnShare = map.Number("wetReturnPercent", new Limits(0, 300), "The same in wet weather.", 0) / 100,
            Limits = ReadLimits(map.Section("limits", "What the effluent may hold.")),
        };
        if (map.Has("dryAeration") || map.Has("wetReturnPercent"))
            map.Require("wetAboveLps");
        if (reactors.Length > ReactorsMax)
        {
            map.Refuse("reactors", $"There are more than {ReactorsMax}.", "Merge some.");
        }
        else if (map.IsPresent && map.Problems.ErrorCount == 0)
        {
            CheckProportions(map, design, (dryFlowM3s * 86400) + design.ReturnLiquorDay.VolumeM3);
        }

        return map.IsPresent ? design : null;
    }

    private static AerationCycle? ReadCycle(YamlMap map)
    {
        Limits span = new(300, 86400);
        AerationCycle cycle = new(
            map.Number("onS", span, "How long the blowers run.", 3600),
            map.Number("offS", span, "How long they rest.", 3600),
            map.Number("oxygenMgL", new Limits(0.1, 7), "The set point while they run.", 1.5)
        );
        return map.IsPresent ? cycle : null;
    }

    private static EffluentLimits ReadLimits(YamlMap map)
    {
        EffluentLimits usual = new();
        Limits range = new Limits(0.1, 1000);
        return new EffluentLimits(
            map.Number("tssMgL", range, "Suspended solids.", usual.Solids),
            map.Number("codMgL", range, "COD.", usual.Cod),
            map.Number("bod5MgL", range, "BOD₅.", usual.Bod),
            map.Number("nitrogenMgL", range, "Total nitrogen.", usual.Nitrogen),
            map.Number("ammoniumMgL", range, "Ammonium, as nitrogen.", usual.Ammonium)
        );
    }

    private static ReactorDesign ReadReactor(YamlMap map)
    {
        double volumeM3 = map.Number("volumeM3", new Limits(1, 1e6), "Its volume.");
        double? setPointGM3 = map.OptionalNumber(
            "oxygenSetPointMgL",
            new Limits(0.1, 7),
            "The oxygen that a PI controller holds."
        );
        double? klaPerDay = map.OptionalNumber(
            "klaPerDay",
            new Limits(0, 1000),
            $"Its aeration at 15 °C, by default none. With a set point it is the most, by default {KlaMaxUsualPerDay}."
        );
        return new ReactorDesign(volumeM3, klaPerDay ?? (setPointGM3 is null ? 0 : KlaMaxUsualPerDay), setPointGM3);
    }

    private static void CheckProportions(YamlMap map, PlantDesign design, double dryM3PerDay)
    {
        double fedM3 = (dryM3PerDay + design.ReturnSludgeM3PerDay) * ResidenceMinS / 86400;
        double recycledM3 = design.InternalRecycleM3PerDay * ResidenceMinS / 86400;
        if (design.Reactors.Min(reactor => reactor.VolumeM3) < fedM3 + recycledM3)
        {
            map.RefuseSection(
                $"The flows would flush a reactor in under {ResidenceMinS} s.",
                "Check its volume, and give internalRecycleLps and returnSludgeLps in L/s."
            );
        }
        else if (design.SettlerAreaM2 * design.SettlerDepthM / Takacs.Layers < fedM3)
        {
            map.RefuseSection(
                $"The flows would flush a layer of the settler in under {ResidenceMinS} s.",
                "Check settlerAreaM2 and settlerDepthM."
            );
        }
        else if (dryM3PerDay > 0 && design.WasteSludgeM3PerDay > dryM3PerDay / 2)
        {
            map.RefuseSection(
                "The waste sludge would be more than half of the dry-weather flow.",
                "Give wasteSludgeLps in L/s; about a fiftieth of that flow is usual."
            );
        }
    }
}
