using TankEdge.Control;
using TankEdge.Control.Alarms;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads the parts of a site that say how it is controlled, apart from its wiring.</summary>
internal static class ControlSections
{
    private static readonly Limits Seconds = new(0, 86400);

    public static ControlSettings Read(YamlMap site, string id, Tank tank, OutletSections outlets)
    {
        ControlSettings defaults = new()
        {
            TankId = id,
            Tank = tank,
            Signals = [],
            Outputs = [],
        };
        YamlMap limits = site.Section("commands", "Limits on what the coordinator and its operators can ask.");
        return outlets.ReadInto(StrategySections.Read(site, defaults)) with
        {
            Shadow = site.Flag("shadow", "Decide and record, but write no output: for a site's first weeks."),
            Alarms = ReadAlarms(site.Section("alarms", "When alarms are raised.")),
            Aeration = AerationSection.Read(site),
            Mixer = CleaningSections.ReadMixer(site),
            FlushingGate = CleaningSections.ReadFlushingGate(site),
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
        string[] names = [.. AlarmCatalogue.OfTank.Select(Names.Of)];
        foreach (
            (string name, YamlMap entry) in map.NamedSections(
                "delays",
                "By alarm: delays other than its usual ones.",
                names: names
            )
        )
        {
            bool isKnown = Names.TryParse(name, out AlarmKind kind) && AlarmCatalogue.OfTank.Contains(kind);
            if (name.StartsWith($"{OwnPoint.Group}.", StringComparison.Ordinal))
                entry.RefuseSection("A point's alarm has its own delays.", $"Move them to '{name}.alarm'.");
            else if (!isKnown)
                entry.RefuseSection("There is no such alarm.", Spelling.Suggest(name, names));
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
}
