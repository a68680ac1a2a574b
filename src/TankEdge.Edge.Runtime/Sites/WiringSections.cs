using TankEdge.Control;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads which inputs and outputs a site has, and checks that none is lacking.</summary>
internal static class WiringSections
{
    public static ControlSettings Read(YamlMap site, ControlSettings control, DeviceSections devices, double cycleS)
    {
        List<SignalSettings> signals = [];
        foreach ((InputPoint point, YamlMap map) in Inputs(site, control))
        {
            signals.Add(PointSections.ReadSignal(point, map, cycleS));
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
            outputs.Add(PointSections.ReadOutput(point, map, control));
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
                        .Select(input => PointSections.ReadSignal(input.Point, input.Map, 1))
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
