using TankEdge.Control.Pumps;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads a site's pump station.</summary>
internal static class PumpSection
{
    private static readonly Limits Seconds = new(0, 86400);

    public static PumpSettings? Read(YamlMap site, Tank tank)
    {
        bool isPumped = tank.Outlet.Kind == OutletKind.Pumps;
        YamlMap map = site.Section("pumps", "The pump station, for an outlet of type pumps.", required: isPumped);
        if (map.IsPresent && !isPumped)
        {
            site.Refuse(
                "pumps",
                "The tank's outlet is not pumped.",
                "Set the outlet's type to pumps, or remove this section."
            );
        }

        double dryRunM = map.Number("dryRunLevelM", Limits.NotNegative, "At or below this level no pump runs.");
        PumpStage[] stages = ReadStages(map, map.AreSound("dryRunLevelM") ? dryRunM : -1, tank);
        int count = map.OptionalWholeNumber(
            "count",
            new Limits(1, FieldInputs.PumpsMax),
            "All pumps, standby included. By default, one for each stage."
        ) ?? stages.Length;
        if (count < stages.Length || count > FieldInputs.PumpsMax)
        {
            map.Refuse(
                "count",
                $"Each stage needs a pump, and a station has at most {FieldInputs.PumpsMax}.",
                "Correct it, or remove a stage."
            );
        }

        PumpSettings defaults = new()
        {
            Count = Math.Min(count, FieldInputs.PumpsMax),
            Stages = stages,
            DryRunLevelM = dryRunM,
        };
        PumpSettings settings = defaults with
        {
            SpeedMin = map.Number(
                "speedMin",
                new Limits(0.05, 1),
                "The least share of its flow that a pump may give; 1 for on/off.",
                1
            ),
            RampS = map.Number(
                "rampS",
                new Limits(0.1, 3600),
                "The time for the speed to cross its whole range.",
                defaults.RampS
            ),
            RunMinS = map.Number("runMinS", Seconds, "The shortest run.", defaults.RunMinS),
            RunMaxS = map.Number(
                "runMaxS",
                new Limits(0, 30 * 86400),
                "After so long a run, a standby takes over; 0 for never.",
                defaults.RunMaxS
            ),
            RestMinS = map.Number("restMinS", Seconds, "The shortest rest, also after a restart.", defaults.RestMinS),
            StartsPerHourMax = map.WholeNumber(
                "startsPerHourMax",
                new Limits(1, 60),
                "For each pump.",
                defaults.StartsPerHourMax
            ),
            StaggerS = map.Number("staggerS", Seconds, "The least time between any two starts.", defaults.StaggerS),
            StartTimeoutS = map.Number(
                "startTimeoutS",
                new Limits(1, 3600),
                "The time to report running.",
                defaults.StartTimeoutS
            ),
            RetryAfterS = map.Number(
                "retryAfterS",
                new Limits(1, 86400),
                "The rest after a failed start.",
                defaults.RetryAfterS
            ),
            ExerciseAfterS =
                map.Number("exerciseAfterDays", new Limits(0, 365), "An idle pump gets a short run; 0 for never.", 7)
                * 86400,
            FloatRunOnS = map.Number(
                "floatRunOnS",
                Seconds,
                "Without level or low float, the run after the high float drops.",
                defaults.FloatRunOnS
            ),
        };
        settings = ReadCleanOut(map, ReadSupply(map, settings with { Sizes = ReadSizes(map, settings, tank) }));
        return isPumped ? settings : null;
    }

    private static double[] ReadSizes(YamlMap map, PumpSettings station, Tank tank)
    {
        const string About = "For pumps of unequal size: each one's flow, beginning with those of the stages in order.";
        if (map.Numbers("flowsLps", Limits.Positive, About) is not { } flowsLps)
            return [];

        double dutyLps = flowsLps.Take(station.Stages.Count).Sum();
        double ratedLps = tank.Outlet.RatedFlowM3s * 1000;
        if (flowsLps.Length != station.Count || station.Count < station.Stages.Count)
        {
            map.Refuse(
                "flowsLps",
                $"The station has {station.Count} pumps.",
                "Give a flow for each, or correct 'count'."
            );
            return [];
        }

        // Pumps on one main deliver less together than each does alone.
        if (ratedLps < dutyLps / 2 || ratedLps > dutyLps * 1.5)
        {
            map.Warn(
                "flowsLps",
                $"The duty pumps add up to {dutyLps:0.#} L/s, far from the outlet's {ratedLps:0.#}.",
                "Check both. These flows only say how the pumps share the outlet's."
            );
        }

        return flowsLps;
    }

    private static PumpSettings ReadSupply(YamlMap map, PumpSettings station) =>
        station with
        {
            CountOnGenerator = map.OptionalWholeNumber(
                "countOnGenerator",
                new Limits(1, FieldInputs.PumpsMax),
                "The most pumps that run without the mains."
            ),
            ResetAfterS = map.Number(
                "resetAfterS",
                new Limits(10, 86400),
                "How long a tripped drive waits for its reset output.",
                station.ResetAfterS
            ),
            ResetsPerDayMax = map.WholeNumber(
                "resetsPerDayMax",
                new Limits(0, 100),
                "For each pump.",
                station.ResetsPerDayMax
            ),
        };

    private static PumpSettings ReadCleanOut(YamlMap pumps, PumpSettings station)
    {
        YamlMap map = pumps.Section("cleanOut", "Now and then a run goes on below the stop level, to clear the well.");
        double levelM = map.Number("levelM", Limits.Positive, "Where that run ends.");
        double everyDays = map.Number("everyDays", new Limits(0.01, 365), "The time from one to the next.", 1);
        if (!map.IsPresent)
            return station;
        if (map.AreSound("levelM") && (levelM <= station.DryRunLevelM || levelM >= station.Stages[0].StopLevelM))
            map.Refuse("levelM", "It must lie between dryRunLevelM and the lowest stopLevelM.", "Correct it.");
        return station with { CleanOutEveryS = everyDays * 86400, CleanOutLevelM = levelM };
    }

    private static PumpStage[] ReadStages(YamlMap station, double dryRunM, Tank tank)
    {
        List<PumpStage> stages = [];
        foreach (YamlMap map in station.Sections("stages", "One for each duty pump, from the lowest up."))
        {
            PumpStage stage = new(
                map.Number("startLevelM", Limits.Positive, "One more pump starts at this level."),
                map.Number("stopLevelM", Limits.Positive, "It stops at this level.")
            );
            if (map.AreSound("startLevelM", "stopLevelM"))
                Check(map, stage, stages.LastOrDefault(), dryRunM, tank);
            stages.Add(stage);
        }

        if (stages.Count > 0)
            return [.. stages];
        if (station.IsPresent)
        {
            station.Refuse(
                "stages",
                "A station needs at least one stage.",
                "Add 'stages: [{startLevelM: 1.5, stopLevelM: 0.6}]'."
            );
        }

        return [new PumpStage(2, 1)];
    }

    private static void Check(YamlMap map, PumpStage stage, PumpStage below, double dryRunM, Tank tank)
    {
        if (stage.StopLevelM >= stage.StartLevelM)
            map.Refuse("stopLevelM", "It is not below startLevelM.", $"Lower it below {stage.StartLevelM} m.");
        else if (stage.StopLevelM <= dryRunM)
            map.Refuse("stopLevelM", "It is not above dryRunLevelM.", $"Raise it above {dryRunM} m.");
        if (stage.StartLevelM > tank.Storage.DepthM)
        {
            map.Refuse(
                "startLevelM",
                "The tank spills before it gets there.",
                $"Lower it to {tank.Storage.DepthM} m or less."
            );
        }
        else if (stage.StartLevelM < below.StartLevelM || stage.StopLevelM < below.StopLevelM)
        {
            map.Refuse(
                "startLevelM",
                "This stage lies below the one before it.",
                "List the stages from the lowest up."
            );
        }
    }
}
