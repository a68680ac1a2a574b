using TankEdge.Control;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads how one input or output is scaled, and when an input is believed.</summary>
internal static class PointSections
{
    public static SignalSettings ReadSignal(InputPoint point, YamlMap map, double cycleS)
    {
        SignalSettings defaults = new(point);
        SignalSettings signal = new(point)
        {
            Scaling = ReadScaling(map),
            Inverted = map.Flag("inverted", "For a contact that is closed when its condition is false."),
            StaleAfterS = map.OptionalNumber(
                "staleAfterS",
                Limits.Positive,
                "An older value is not used. By default, 10 s or three cycles."
            ) ?? Math.Max(defaults.StaleAfterS, 3 * cycleS),
            Min = map.OptionalNumber("min", Limits.Any, "A lower value is not believed. The default suits the tank."),
            Max = map.OptionalNumber("max", Limits.Any, "A higher value is not believed. The default suits the tank."),
            RateMaxPerS = map.OptionalNumber(
                "rateMaxPerSecond",
                Limits.Positive,
                "A faster change is a jump. The default suits the tank."
            ),
            FilterS = map.Number(
                "filterS",
                new Limits(0, 3600),
                "The filter's time constant; 0 for none.",
                point.IsOwn ? 0 : defaults.FilterS
            ),
            FrozenAfterS = map.Number(
                "frozenAfterS",
                new Limits(0, 1e7),
                "For a level: how long it may stand still in rain; 0 for ever.",
                defaults.FrozenAfterS
            ),
            FloatLevelM = map.OptionalNumber(
                "tipsAtM",
                Limits.Positive,
                "For the high float: the level at which it tips."
            ),
        };
        if (signal.Min >= signal.Max)
            map.Refuse("min", "It is not below max.", "Lower it, or raise max.");
        if (signal.StaleAfterS < 2 * cycleS)
            map.Refuse("staleAfterS", "A value would go stale between two cycles.", $"Give at least {2 * cycleS} s.");
        foreach (
            string key in (
                point.IsContact ? ["factor", "offset", "at4mA", "at20mA", "min", "max"] : (string[])["inverted"]
            ).Where(map.Has)
        )
        {
            map.Refuse(key, $"This has no meaning for {point}.", "Remove it.");
        }

        return signal;
    }

    public static OutputSettings ReadOutput(OutputPoint point, YamlMap map, ControlSettings control)
    {
        OutputSettings output = new(
            point,
            map.Number("rawAtZero", Limits.Any, "The number that means shut, off or standing still.", 0),
            map.Number("rawAtFull", Limits.Any, "The number that means fully open, on or full speed.", 1)
        );
        if (output.RawAtZero == output.RawAtFull)
            map.Refuse("rawAtFull", "It equals rawAtZero.", "Give the two ends of the actuator's range.");
        double? fullMgL = map.OptionalNumber(
            "fullMgL",
            new Limits(0.1, 1e5),
            "For oxygenSetPoint: what rawAtFull stands for. Without the two, mg/L are written as they are."
        );
        if (point.Kind != Output.OxygenSetPoint && map.Has("fullMgL"))
        {
            map.Refuse("fullMgL", $"This has no meaning for {point}.", "Remove it.");
        }
        else if (
            point.Kind == Output.OxygenSetPoint
            && (map.Has("rawAtZero") || map.Has("rawAtFull") || map.Has("fullMgL"))
        )
        {
            map.Require("rawAtFull", "fullMgL");
        }

        if (point.Kind == Output.OxygenSetPoint && fullMgL < control.Aeration?.MaxMgL)
            map.Refuse("fullMgL", "It is below aeration's maxMgL.", "Widen the output's range, or lower maxMgL.");
        return output with { FullMgL = fullMgL ?? output.FullMgL };
    }

    private static Scaling ReadScaling(YamlMap map)
    {
        double factor = map.Number(
            "factor",
            Limits.Any,
            "Multiplies the device's number: to the point's unit, or to mA for a current loop.",
            1
        );
        double offset = map.Number("offset", Limits.Any, "Is added after the factor.", 0);
        double? low = map.OptionalNumber(
            "at4mA",
            Limits.Any,
            "For a current loop, the measurement at 4 mA. Turns on NAMUR NE 43."
        );
        double? high = map.OptionalNumber("at20mA", Limits.Any, "For a current loop, the measurement at 20 mA.");
        if (map.Has("at4mA") || map.Has("at20mA"))
            map.Require("at4mA", "at20mA");
        if (factor == 0)
            map.Refuse("factor", "With 0 every reading would be the same.", "Give the size of one count.");
        if (low is not null && low == high)
            map.Refuse("at20mA", "It equals at4mA.", "Give the two ends of the transmitter's range.");
        return new Scaling
        {
            Factor = factor,
            Offset = offset,
            Loop = (low, high) is ({ } at4, { } at20) ? (at4, at20) : null,
        };
    }
}
