using TankEdge.Control.Cleaning;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads what keeps a tank clean.</summary>
internal static class CleaningSections
{
    public static MixerSettings? ReadMixer(YamlMap site)
    {
        YamlMap map = site.Section("mixer", "A mixer on the output 'mixer', which runs while it is under water.");
        MixerSettings mixer = new(
            map.Number("startLevelM", Limits.Positive, "It starts at this level."),
            map.Number("stopLevelM", Limits.Positive, "It stops at this level.")
        );
        if (map.IsPresent && map.AreSound("startLevelM", "stopLevelM") && mixer.StopLevelM >= mixer.StartLevelM)
            map.Refuse("stopLevelM", "It is not below startLevelM.", "Lower it.");
        return map.IsPresent ? mixer : null;
    }

    public static FlushingGateSettings? ReadFlushingGate(YamlMap site)
    {
        YamlMap map = site.Section(
            "flushingGate",
            "A gate on the output 'flushingGate', which flushes the emptied tank."
        );
        FlushingGateSettings gate = new(
            map.Number("filledLevelM", Limits.Positive, "A filling to this level calls for a flush."),
            map.Number("emptyLevelM", Limits.Positive, "The flush waits until the level is down to this."),
            map.Number("durationS", new Limits(1, 3600), "How long the output stays on.", 30)
        );
        if (map.IsPresent && map.AreSound("filledLevelM", "emptyLevelM") && gate.EmptyLevelM >= gate.FilledLevelM)
            map.Refuse("emptyLevelM", "It is not below filledLevelM.", "Lower it.");
        return map.IsPresent ? gate : null;
    }
}
