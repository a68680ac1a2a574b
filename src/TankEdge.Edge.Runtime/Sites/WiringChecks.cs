using TankEdge.Control;
using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Checks that a site's wiring lacks nothing, and that its limits let its pumps run.</summary>
internal static class WiringChecks
{
    /// <param name="outletMaps">Where each outlet's keys stand.</param>
    public static void Run(YamlMap site, IReadOnlyList<YamlMap> outletMaps, ControlSettings control)
    {
        IReadOnlyList<SiteOutlet> outlets = control.AllOutlets();
        YamlMap MapOf(OutputPoint point) => point.Owner is { } owner ? outletMaps[owner.Index] : site;

        if (!control.Has(Input.Level))
            Lacks(site, "inputs", "There is no 'level'.");
        if (NeedsDownstreamLevel(outlets) && !control.Has(Input.DownstreamLevel))
            Lacks(site, "inputs", "There is no 'downstreamLevel', which an interlock needs.");

        OutputPoint[] wired = [.. control.Outputs.Select(output => output.Point)];
        OutputPoint[] needed = [.. NeededOutputs(control, outlets)];
        foreach (OutputPoint point in needed.Except(wired))
        {
            string user = SectionOf(point.Kind) ?? point.Owner?.Name ?? "this outlet";
            string path = point.Owner is { } owner ? $"outlets.{owner.Name}.outputs" : "outputs";
            Lacks(MapOf(point), path, $"There is no '{point with { Owner = null }}', which {user} needs.");
        }

        foreach (
            OutputPoint point in wired
                .Except(needed)
                .Where(point => point.Kind is not (Output.Heartbeat or Output.PumpReset))
        )
        {
            if (SectionOf(point.Kind) is { } section)
            {
                site.Refuse("outputs", $"'{point}' has no value to write.", $"Add '{section}', or remove it.");
            }
            else
            {
                string cause = $"'{point}' is not used by this tank's outlet.";
                bool isRelay = point.Kind is Output.ValveOpen or Output.ValveClose;
                MapOf(point)
                    .Refuse(
                        "outputs",
                        cause,
                        isRelay ? "Add 'relays: true' under 'valve'." : "Remove it, or correct the outlet."
                    );
            }
        }

        foreach ((YamlMap map, SiteOutlet outlet) in outletMaps.Zip(outlets))
        {
            CheckLeastFlow(map, outlet);
            if (outlet.Tank.Controlled && NeedsDownstreamLevel(outlets) && !NeedsDownstreamLevel([outlet]))
            {
                map.Warn(
                    "interlocks",
                    "Another outlet spares the sewer downstream, and this one would then send that outlet's share.",
                    "Give it a downstreamLevelMaxM too."
                );
            }
        }

        bool hasPumps = outlets.Any(outlet => outlet.Settings.Pumps is not null);
        if (hasPumps && control.Has(Input.HighFloat) && !control.Has(Input.LowFloat))
        {
            site.Warn(
                "inputs",
                "If the level fails, only a timer keeps the pumps from running dry.",
                "Add a lowFloat."
            );
        }
    }

    public static bool NeedsDownstreamLevel(IEnumerable<SiteOutlet> outlets) =>
        outlets.Any(outlet => outlet.Settings.Interlocks.DownstreamLevelMaxM is not null);

    public static IEnumerable<OutputPoint> NeededOutputs(ControlSettings control, IEnumerable<SiteOutlet> outlets)
    {
        IEnumerable<OutputPoint> ofOutlets =
            from outlet in outlets
            where outlet.Tank.Controlled
            from point in OutputPoint.All(outlet.Settings.Pumps?.Count ?? 0)
            where
                point.Kind switch
                {
                    Output.Valve => outlet.Settings is { Pumps: null, Valve.IsOnRelays: false },
                    Output.ValveOpen or Output.ValveClose => outlet.Settings is { Pumps: null, Valve.IsOnRelays: true },
                    Output.PumpRun => true,
                    Output.PumpSpeed => outlet.Settings.Pumps?.SpeedMin < 1,
                    _ => false,
                }
            select point with
            {
                Owner = outlet.Owner,
            };
        (object? Section, Output Kind)[] ofSite =
        [
            (control.Aeration, Output.OxygenSetPoint),
            (control.Mixer, Output.Mixer),
            (control.FlushingGate, Output.FlushingGate),
        ];
        return ofOutlets.Concat(ofSite.Where(one => one.Section is not null).Select(one => new OutputPoint(one.Kind)));
    }

    // The section of the site file that gives an output its value, for those that belong to no outlet.
    private static string? SectionOf(Output kind) =>
        kind switch
        {
            Output.OxygenSetPoint => "aeration",
            Output.Mixer => "mixer",
            Output.FlushingGate => "flushingGate",
            _ => null,
        };

    /// <summary>Warns of what a real site should have, and a simulated one can do without.</summary>
    public static void WarnOfGaps(YamlMap site, ControlSettings control)
    {
        bool drivesPumps = control
            .AllOutlets()
            .Any(outlet => outlet is { Settings.Pumps: not null, Tank.Controlled: true });
        if (drivesPumps && !control.Has(Input.HighFloat) && !control.Has(Input.LowFloat))
        {
            site.Warn(
                "inputs",
                "The station has no floats. "
                    + "If the level fails, the edge cannot run the pumps, and stops its heartbeat.",
                "Add a highFloat and a lowFloat, or let a watchdog relay hand the pumps to floats of their own."
            );
        }

        bool limitsPumps = control.AllOutlets().Any(outlet => outlet.Settings.Pumps?.CountOnGenerator is not null);
        if (limitsPumps && !control.Has(Input.MainsFailure) && !control.Has(Input.GeneratorRunning))
        {
            site.Warn(
                "inputs",
                "Nothing tells when countOnGenerator applies.",
                "Add mainsFailure or generatorRunning."
            );
        }
    }

    private static void Lacks(YamlMap map, string path, string cause) =>
        map.Problems.Error(map.PlaceOf(path.Split('.')[^1]), $"{path}: {cause}", $"Add it under '{path}'.");

    private static void CheckLeastFlow(YamlMap map, SiteOutlet outlet)
    {
        double?[] limitsM3s =
        [
            outlet.Settings.Interlocks.OutflowMaxM3s,
            outlet.Tank.BypassM3s,
            outlet.Settings.Interlocks.OpeningMax * outlet.Tank.Outlet.RatedFlowM3s,
        ];
        double mostLps = 1000 * limitsM3s.Min() ?? 0;
        double leastLps = 1000 * outlet.LeastFlowM3s;
        if (mostLps < leastLps * (1 - 1e-9) && map.Problems.ErrorCount == 0)
        {
            map.Refuse(
                "interlocks",
                $"The limits allow {mostLps:0.#} L/s, less than one pump's {leastLps:0.#}, so none would ever run.",
                "Raise the limit."
            );
        }
    }
}
