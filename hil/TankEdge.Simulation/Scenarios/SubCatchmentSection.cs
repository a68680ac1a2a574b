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
            PersonDay = ReadPerson(map.Section("person", "The loads in a person's 150 L of a working day.")),
            DailySwing =
                map.OptionalNumber(
                    "dailySwingPercent",
                    new Limits(0, 50),
                    "The standard deviation of the people's sewage over the day. By default about 23."
                ) / 100,
            Losses = LossSection.Read(losses) is { } mean ? mean with { Spread = spread } : null,
            IndustryDay = LoadSection.Read(map.Section("industry", "What industry discharges on a working day.")),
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
            StormTank = ReadStormTank(
                map.Section("stormTank", "A tank before that outfall. With 'separate: false' it is not used.")
            ),
        };
        if (design.StormTank is not null && !map.Has("separate"))
        {
            map.Refuse(
                "stormTank",
                "Only a separate sewer has one.",
                "Add 'separate: true', or use a tank of the network."
            );
        }

        if (design is { SummerPeople: not null, People: null or 0 })
            map.Refuse("summerPeople", "There are no people in winter to add them to.", "Give 'people' too.");
        if (design is { DailySwing: not null, People: null })
            map.Refuse("dailySwingPercent", "Without 'people', the network's pattern applies.", "Give 'people' too.");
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

    private static Parcel ReadPerson(YamlMap map)
    {
        Parcel usual = SewageCalendar.PersonDay;
        double Grams(string key, string about, double usualG) =>
            map.Number(key, new Limits(0, 1000), about, Math.Round(usualG, 6));
        Parcel day = Parcel.Of(
            usual.VolumeM3,
            Grams("solubleCodG", "Dissolved COD.", usual.SolubleCodG),
            Grams("particulateCodG", "Particulate COD.", usual.ParticulateCodG),
            Grams("ammoniumG", "Ammonium, as nitrogen.", usual.AmmoniumG),
            Grams("organicNitrogenG", "TKN less the ammonium.", usual.OrganicNitrogenG),
            phosphateG: Grams("phosphateG", "Phosphate, as phosphorus.", usual.PhosphateG)
        );
        return map.IsPresent ? day : usual;
    }

    private static StormTankDesign? ReadStormTank(YamlMap map)
    {
        StormTankDesign tank = new(
            map.Number("volumeM3", new Limits(0, 1e8), "Its volume. What it cannot hold spills at the same outfall."),
            map.Number("outflowLps", new Limits(0.01, 1e6), "What its throttle passes.") / 1000
        );
        return map.IsPresent ? tank : null;
    }
}
