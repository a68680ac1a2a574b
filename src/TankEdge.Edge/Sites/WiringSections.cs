using TankEdge.Control;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads which inputs and outputs a site has and how they are scaled, and checks that none is lacking.</summary>
internal static class WiringSections
{
    public static ControlSettings Read(YamlMap site, ControlSettings control, DeviceSections devices, double cycleS)
    {
        List<SignalSettings> signals = [];
        foreach ((InputPoint point, YamlMap map) in Inputs(site, control))
        {
            signals.Add(ReadSignal(point, map, cycleS));
            devices.Wire(point, map);
        }

        List<OutputSettings> outputs = [];
        foreach (
            (OutputPoint point, YamlMap map) in Points(
                site,
                "outputs",
                "What the site drives.",
                OutputPoint.All,
                control
            )
        )
        {
            outputs.Add(ReadOutput(point, map, control));
            devices.Wire(point, map);
        }

        return Checked(site, control with { Signals = signals, Outputs = outputs });
    }

    /// <summary>A simulated site has the usual sensors and all the outputs that it needs. It may list further inputs.</summary>
    public static ControlSettings ReadSimulated(YamlMap site, ControlSettings control, bool hasGauge)
    {
        IEnumerable<InputPoint> usual = InputPoint
            .All(control.Pumps?.Count ?? 0)
            .Where(point =>
                point.Kind switch
                {
                    Input.Level or Input.Outflow or Input.PumpRunning => true,
                    Input.ValvePosition => control is { Tank.Controlled: true, Pumps: null },
                    Input.RainTotal => hasGauge,
                    Input.SewerFlow => control.Tank.BypassM3s is not null,
                    Input.DownstreamLevel => control.Interlocks.DownstreamLevelMaxM is not null,
                    _ => false,
                }
            );
        return Checked(
            site,
            control with
            {
                Signals =
                [
                    .. Inputs(site, control)
                        .Select(input => ReadSignal(input.Point, input.Map, 1))
                        .UnionBy(usual.Select(point => new SignalSettings(point)), signal => signal.Point),
                ],
                Outputs = [.. NeededOutputs(control).Select(point => new OutputSettings(point))],
            }
        );
    }

    private static List<(InputPoint Point, YamlMap Map)> Inputs(YamlMap site, ControlSettings control) =>
        Points(site, "inputs", "What the site measures.", InputPoint.All, control);

    private static List<(T Point, YamlMap Map)> Points<T>(
        YamlMap site,
        string key,
        string about,
        Func<int, IEnumerable<T>> all,
        ControlSettings control
    )
        where T : struct
    {
        var possible = all(control.Pumps?.Count ?? 0).ToDictionary(point => $"{point}");
        List<(T, YamlMap)> points = [];
        foreach (
            (string name, YamlMap map) in site.NamedSections(
                key,
                about,
                names: [.. all(FieldInputs.PumpsMax).Select(point => $"{point}")]
            )
        )
        {
            if (possible.TryGetValue(name, out T point))
            {
                points.Add((point, map));
                continue;
            }

            map.RefuseSection("This site has no such point.", Spelling.Suggest(name, possible.Keys));
            map.Abandon();
        }

        return points;
    }

    private static SignalSettings ReadSignal(InputPoint point, YamlMap map, double cycleS)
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
                defaults.FilterS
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

    private static Scaling ReadScaling(YamlMap map)
    {
        double factor = map.Number(
            "factor",
            Limits.Any,
            "Multiplies the device's number: to m, L/s, mm, mg/L, °C, 0 to 1, or mA.",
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

    private static OutputSettings ReadOutput(OutputPoint point, YamlMap map, ControlSettings control)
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

    private static IEnumerable<OutputPoint> NeededOutputs(ControlSettings control) =>
        OutputPoint
            .All(control.Pumps?.Count ?? 0)
            .Where(point =>
                point.Kind switch
                {
                    Output.Valve => control.Tank.Controlled && control.Pumps is null,
                    Output.PumpRun => control.Tank.Controlled,
                    Output.PumpSpeed => control.Tank.Controlled && control.Pumps?.SpeedMin < 1,
                    Output.OxygenSetPoint => control.Aeration is not null,
                    _ => false,
                }
            );

    private static ControlSettings Checked(YamlMap site, ControlSettings control)
    {
        void Lacks(string key, string cause) =>
            site.Problems.Error(site.PlaceOf(key), $"{key}: {cause}", $"Add it under '{key}'.");
        if (!control.Has(Input.Level))
            Lacks("inputs", "There is no 'level'.");
        if (control.Interlocks.DownstreamLevelMaxM is not null && !control.Has(Input.DownstreamLevel))
            Lacks("inputs", "There is no 'downstreamLevel', which an interlock needs.");
        OutputPoint[] wired = [.. control.Outputs.Select(output => output.Point)];
        foreach (OutputPoint point in NeededOutputs(control).Except(wired))
        {
            Lacks(
                "outputs",
                $"There is no '{point}', which {(point.Kind == Output.OxygenSetPoint ? "aeration" : "this outlet")} needs."
            );
        }

        foreach (
            OutputPoint point in wired.Except(NeededOutputs(control)).Where(point => point.Kind != Output.Heartbeat)
        )
        {
            if (point.Kind == Output.OxygenSetPoint)
            {
                site.Refuse("outputs", $"'{point}' has no value to write.", "Add 'aeration', or remove it.");
            }
            else
            {
                site.Refuse(
                    "outputs",
                    $"'{point}' is not used by this tank's outlet.",
                    "Remove it, or correct the outlet."
                );
            }
        }

        double mostM3s = (
            (double?[])
                [
                    control.Interlocks.OutflowMaxM3s,
                    control.Tank.BypassM3s,
                    control.Interlocks.OpeningMax * control.Tank.Outlet.RatedFlowM3s,
                ]
        ).Min() ?? 0;
        if (mostM3s < control.LeastFlowM3s * (1 - 1e-9) && site.Problems.ErrorCount == 0)
        {
            site.Refuse(
                "interlocks",
                $"The limits allow {mostM3s * 1000:0.#} L/s, less than one pump's {control.LeastFlowM3s * 1000:0.#}, so none would ever run.",
                "Raise the limit."
            );
        }

        if (control.Pumps is not null && control.Has(Input.HighFloat) && !control.Has(Input.LowFloat))
        {
            site.Warn(
                "inputs",
                "If the level fails, only a timer keeps the pumps from running dry.",
                "Add a lowFloat."
            );
        }

        return control;
    }
}
