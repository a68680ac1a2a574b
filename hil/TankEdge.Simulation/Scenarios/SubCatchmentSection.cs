using TankEdge.Coordinator.Networks;
using TankEdge.Files.Yaml;
using TankEdge.Process;
using TankEdge.Process.Sewer;

namespace TankEdge.Simulation.Scenarios;

/// <summary>Reads what a scenario adds to one of the network's catchments.</summary>
internal static class SubCatchmentSection
{
    public static SubCatchmentDesign Read(YamlMap map, string id, string[] taken)
    {
        SubCatchmentDesign usual = new();
        YamlMap losses = map.Section("losses", "The rain on paved ground that does not run off. By default all does.");
        double spread =
            losses.Number(
                "spreadPercent",
                new Limits(0, 100),
                "The most by which an event's runoff differs at random.",
                0
            ) / 100;
        SubCatchmentDesign design = new()
        {
            People = map.OptionalNumber(
                "people",
                new Limits(0, 1e7),
                "Population equivalents. They replace the network's dry flow and pattern."
            ),
            SummerPeople = map.OptionalNumber(
                "summerPeople",
                new Limits(0, 1e7),
                "With tourists, from mid-June to mid-September. Then 'people' are those of winter."
            ),
            Losses = LossSection.Read(losses) is { } mean ? mean with { Spread = spread } : null,
            IndustryDay = ReadIndustry(map.Section("industry", "What industry discharges on a working day.")),
            Noise =
                map.Number("noisePercent", new Limits(0, 30), "The standard deviation of each hour's sewage.", 0) / 100,
            PerviousHa = map.Number("perviousHa", new Limits(0, 1e5), "Ground into which rain soaks.", 0),
            GroundwaterM3s =
                map.Number(
                    "groundwaterLps",
                    new Limits(0, 1e4),
                    "The mean flow into the soil. About two thirds leak into the sewer.",
                    0
                ) / 1000,
            BuildUpKgPerHaDay = map.Number(
                "buildUpKgPerHaDay",
                new Limits(0, 100),
                "The particulate COD that gathers on paved ground.",
                usual.BuildUpKgPerHaDay
            ),
            DecayPerDay = map.Number(
                "decayPerDay",
                new Limits(0.001, 10),
                "The share of that dirt that disappears.",
                usual.DecayPerDay
            ),
            WashOffPerMm = map.Number(
                "washOffPerMm",
                new Limits(0, 10),
                "The share of it that runoff takes.",
                usual.WashOffPerMm
            ),
            WashOffExponent = map.Number(
                "washOffExponent",
                new Limits(1, 8),
                "Above 1, the share grows with the runoff's rate in mm/h.",
                1
            ),
            Reservoirs = map.WholeNumber(
                "reservoirs",
                new Limits(0, 100),
                "Linear reservoirs in series that stand for the sewer.",
                0
            ),
            ReservoirS = map.Number(
                "reservoirS",
                new Limits(10, 86400),
                "The time constant of each.",
                usual.ReservoirS
            ),
            SedimentMaxKg = map.Number(
                "sedimentMaxKg",
                new Limits(0, 1e7),
                "The most particulate COD that settles, for a first flush.",
                0
            ),
            FlushFlowM3s =
                map.OptionalNumber(
                    "flushFlowLps",
                    new Limits(0.1, 1e6),
                    "The flow that flushes it out. By default, five times the domestic flow."
                ) / 1000,
            StormOutfall = map.Flag("separate", "Its runoff goes straight to the river, at a location called ID-storm.")
                ? $"{id}-storm"
                : null,
        };
        if (design is { SummerPeople: not null, People: null or 0 })
            map.Refuse("summerPeople", "There are no people in winter to add them to.", "Give 'people' too.");
        if (taken.Contains(design.StormOutfall))
        {
            map.Refuse(
                "separate",
                $"A tank or overflow has the outfall's name, '{design.StormOutfall}'.",
                "Rename it."
            );
        }

        return design;
    }

    private static Parcel ReadIndustry(YamlMap map)
    {
        double Grams(string key, string about) => map.Number(key, new Limits(0, 1e6), about, 0) * 1000;
        double volumeM3 = map.Number("flowLps", new Limits(0.01, 1e5), "The mean flow.") * 86.4;
        Parcel day = Parcel.Of(
            volumeM3,
            Grams("solubleCodKgPerDay", "Dissolved COD."),
            Grams("particulateCodKgPerDay", "Particulate COD."),
            Grams("ammoniumKgPerDay", "Ammonium, as nitrogen."),
            Grams("organicNitrogenKgPerDay", "TKN less the ammonium."),
            Grams("nitrateKgPerDay", "Nitrate, as nitrogen."),
            Grams("phosphateKgPerDay", "Phosphate, as phosphorus.")
        );
        return map.IsPresent ? day : default;
    }
}
