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
            string user = point.Kind == Output.OxygenSetPoint ? "aeration" : point.Owner?.Name ?? "this outlet";
            string path = point.Owner is { } owner ? $"outlets.{owner.Name}.outputs" : "outputs";
            Lacks(MapOf(point), path, $"There is no '{point with { Owner = null }}', which {user} needs.");
        }

        foreach (OutputPoint point in wired.Except(needed).Where(point => point.Kind != Output.Heartbeat))
        {
            if (point.Kind == Output.OxygenSetPoint)
            {
                site.Refuse("outputs", $"'{point}' has no value to write.", "Add 'aeration', or remove it.");
            }
            else
            {
                string cause = $"'{point}' is not used by this tank's outlet.";
                MapOf(point).Refuse("outputs", cause, "Remove it, or correct the outlet.");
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
                    Output.Valve => outlet.Settings.Pumps is null,
                    Output.PumpRun => true,
                    Output.PumpSpeed => outlet.Settings.Pumps?.SpeedMin < 1,
                    _ => false,
                }
            select point with
            {
                Owner = outlet.Owner,
            };
        return control.Aeration is null ? ofOutlets : ofOutlets.Append(new OutputPoint(Output.OxygenSetPoint));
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
