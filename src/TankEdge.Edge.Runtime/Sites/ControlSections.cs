using TankEdge.Control;
using TankEdge.Control.Actuators;
using TankEdge.Control.Alarms;
using TankEdge.Control.Interlocks;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads the parts of a site that say how it is controlled, apart from its wiring.</summary>
internal static class ControlSections
{
    private static readonly Limits Seconds = new(0, 86400);

    public static ControlSettings Read(YamlMap site, string id, Tank tank)
    {
        ControlSettings defaults = new()
        {
            TankId = id,
            Tank = tank,
            Signals = [],
            Outputs = [],
        };
        YamlMap limits = site.Section("commands", "Limits on what the coordinator and its operators can ask.");
        return StrategySections.Read(site, defaults) with
        {
            Shadow = site.Flag("shadow", "Decide and record, but write no output: for a site's first weeks."),
            Alarms = ReadAlarms(site.Section("alarms", "When alarms are raised.")),
            FlowIntegralS = site.Number(
                "flowIntegralS",
                Seconds,
                "How slowly the flow meter trims the outlet's curve; 0 for no trim.",
                defaults.FlowIntegralS
            ),
            Valve = ReadValve(site.Section("valve", "How the valve moves.")),
            Pumps = PumpSection.Read(site, tank),
            Aeration = AerationSection.Read(site),
            Interlocks = ReadInterlocks(
                site.Section("interlocks", "Limits that no strategy, plan or remote operator can pass.")
            ),
            LeaseMaxS = limits.Number(
                "leaseMaxS",
                new Limits(10, 86400),
                "The longest that a plan holds.",
                defaults.LeaseMaxS
            ),
            ManualMaxS = limits.Number(
                "manualMaxS",
                new Limits(1, 30 * 86400),
                "The longest that a manual command holds.",
                defaults.ManualMaxS
            ),
        };
    }

    private static AlarmSettings ReadAlarms(YamlMap map)
    {
        AlarmSettings defaults = new();
        Dictionary<AlarmKind, AlarmDelays> delays = [];
        foreach (
            (string name, YamlMap entry) in map.NamedSections(
                "delays",
                "By alarm: delays other than its usual ones.",
                names: [.. Names.All<AlarmKind>()]
            )
        )
        {
            if (!Names.TryParse(name, out AlarmKind kind))
                entry.RefuseSection("There is no such alarm.", Spelling.Suggest(name, Names.All<AlarmKind>()));
            delays[kind] = new AlarmDelays(
                entry.OptionalNumber("onS", Seconds, "How long the condition must last.")
                    ?? AlarmSettings.DefaultDelays(kind).OnS,
                entry.OptionalNumber("offS", Seconds, "How long it must be gone.")
                    ?? AlarmSettings.DefaultDelays(kind).OffS
            );
        }

        return new AlarmSettings
        {
            HighLevelM = map.OptionalNumber("highLevelM", Limits.Positive, "By default, nine tenths of the depth."),
            DeadBandM = map.Number(
                "deadBandM",
                new Limits(0, 5),
                "How far the level must fall for that alarm to end.",
                defaults.DeadBandM
            ),
            ShelveMaxS = map.Number(
                "shelveMaxS",
                new Limits(1, 365 * 86400),
                "The longest that an alarm can be shelved.",
                defaults.ShelveMaxS
            ),
            Delays = delays,
        };
    }

    private static ValveSettings ReadValve(YamlMap map)
    {
        ValveSettings defaults = new();
        return new ValveSettings
        {
            SafeOpening = map.OptionalNumber(
                "safeOpening",
                Limits.Fraction,
                "The opening on start, on stop and in safe mode. By default, the fixed opening."
            ),
            StrokeS = map.Number("strokeS", new Limits(0.1, 3600), "The time from shut to open.", defaults.StrokeS),
            DeadBand = map.Number(
                "deadBand",
                new Limits(0, 0.2),
                "The least change of opening worth a move.",
                defaults.DeadBand
            ),
            TransferS = map.Number(
                "transferS",
                Seconds,
                "The time to pass between strategy and plan.",
                defaults.TransferS
            ),
            PositionTolerance = map.Number(
                "positionTolerance",
                new Limits(0.005, 1),
                "A valve that stays further off its command is stuck.",
                defaults.PositionTolerance
            ),
        };
    }

    private static InterlockSettings ReadInterlocks(YamlMap map)
    {
        InterlockSettings settings = new()
        {
            OpeningMin = map.Number("openingMin", Limits.Fraction, "The valve never closes further.", 0),
            OpeningMax = map.Number("openingMax", Limits.Fraction, "The valve never opens further.", 1),
            OutflowMaxM3s =
                map.OptionalNumber("outflowMaxLps", Limits.NotNegative, "The most that may ever leave.") / 1000,
            HighLevelM = map.OptionalNumber(
                "highLevelM",
                Limits.Positive,
                "At this level the outlet opens, against flooding."
            ),
            HighLevelOpening = map.Number(
                "highLevelOpening",
                Limits.Fraction,
                "The least opening at the high level.",
                1
            ),
            DownstreamLevelMaxM = map.OptionalNumber(
                "downstreamLevelMaxM",
                Limits.Positive,
                "At this level downstream, the outflow is cut. Needs the downstreamLevel input."
            ),
            SurchargedOutflowM3s =
                map.Number("surchargedOutflowLps", Limits.NotNegative, "The outflow that it is cut to.", 0) / 1000,
            ReleaseM = map.Number(
                "releaseM",
                new Limits(0, 5),
                "How far a level must fall for its interlock to let go.",
                0.1
            ),
        };
        if (settings.OpeningMin <= settings.OpeningMax)
            return settings;
        map.Refuse("openingMin", "It lies above openingMax.", "Lower it, or raise openingMax.");
        return new InterlockSettings();
    }
}
