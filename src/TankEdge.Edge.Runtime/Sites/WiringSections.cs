using TankEdge.Control;
using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads which inputs and outputs a site has: the tank's, each outlet's, and its own points.</summary>
internal sealed class WiringSections(YamlMap site, OutletSections sections, ControlSettings control)
{
    private readonly IReadOnlyList<SiteOutlet> outlets = control.AllOutlets();

    public ControlSettings Read(DeviceSections devices, double cycleS)
    {
        List<SignalSettings> signals = [];
        List<OwnPointSettings> own = [];
        foreach ((InputPoint point, YamlMap map) in Inputs(own))
        {
            signals.Add(PointSections.ReadSignal(point, map, cycleS));
            if (point is { IsOwn: true, IsContact: false, Owner: { } owner })
                OwnPointSection.WarnOfUnreachableLimit(map, own[owner.Index], signals[^1]);
            devices.Wire(point, map);
        }

        List<OutputSettings> outputs = [];
        foreach ((OutputPoint point, YamlMap map) in Points("outputs", "What is driven.", OutputsOf))
        {
            outputs.Add(PointSections.ReadOutput(point, map, control));
            devices.Wire(point, map);
        }

        ControlSettings wired = Checked(control with { Signals = signals, Outputs = outputs, OwnPoints = own });
        if (site.Problems.ErrorCount == 0)
            WiringChecks.WarnOfGaps(site, wired);
        return wired;
    }

    /// <summary>
    /// A simulated site has the usual sensors and all the outputs that it needs. It may list more inputs.
    /// </summary>
    public ControlSettings ReadSimulated(bool hasGauge)
    {
        bool IsUsual(InputPoint point) =>
            point.Kind switch
            {
                Input.Level or Input.PumpRunning => true,
                Input.Outflow => outlets.Count == 1 || point.Owner is not null,
                Input.ValvePosition => outlets[point.Owner?.Index ?? 0]
                    is { Tank.Controlled: true, Settings.Pumps: null },
                Input.RainTotal => hasGauge,
                Input.SewerFlow => control.Tank.BypassM3s is not null,
                Input.DownstreamLevel => WiringChecks.NeedsDownstreamLevel(outlets),
                _ => false,
            };

        List<OwnPointSettings> own = [];
        SignalSettings[] listed = [.. Inputs(own).Select(input => PointSections.ReadSignal(input.Point, input.Map, 1))];
        IEnumerable<SignalSettings> usual = Places()
            .SelectMany(place => InputsOf(place.Outlet, PumpsOf(place.Outlet)))
            .Where(IsUsual)
            .Select(point => new SignalSettings(point));
        return Checked(
            control with
            {
                Signals = [.. listed.UnionBy(usual, signal => signal.Point)],
                Outputs = [.. WiringChecks.NeededOutputs(control, outlets).Select(point => new OutputSettings(point))],
                OwnPoints = own,
            }
        );
    }

    private static int PumpsOf(SiteOutlet? outlet) => outlet?.Settings.Pumps?.Count ?? 0;

    // A tank's only outlet shares the top of the file with the tank.
    private static bool Belongs(PointScope scope, SiteOutlet? outlet) =>
        outlet is { Owner: null } || scope == PointScope.Site == outlet is null;

    // Beside the outlets' own meters, there may be one behind them all.
    private static IEnumerable<InputPoint> InputsOf(SiteOutlet? outlet, int pumps) =>
        InputPoint
            .All(pumps)
            .Where(point => Belongs(PointCatalogue.Of(point.Kind).Scope, outlet) || point.Kind == Input.Outflow)
            .Select(point => point with { Owner = outlet?.Owner });

    private static IEnumerable<OutputPoint> OutputsOf(SiteOutlet? outlet, int pumps) =>
        OutputPoint
            .All(pumps)
            .Where(point => Belongs(PointCatalogue.Of(point.Kind).Scope, outlet))
            .Select(point => point with { Owner = outlet?.Owner });

    /// <summary>The sections that may list points, each with its outlet. Null is a tank without its outlets.</summary>
    private IEnumerable<(YamlMap Map, SiteOutlet? Outlet)> Places()
    {
        if (outlets.Count > 1)
            yield return (site, null);
        foreach ((YamlMap map, SiteOutlet outlet) in sections.Maps.Zip(outlets))
            yield return (map, outlet);
        if (sections.ForSchema is { } any)
            yield return (any, outlets[0] with { Owner = new PointOwner(0, "ID") });
    }

    /// <param name="own">Gets the settings of the site's own points.</param>
    private List<(InputPoint Point, YamlMap Map)> Inputs(List<OwnPointSettings> own)
    {
        List<(InputPoint, YamlMap)> inputs = Points("inputs", "What is measured.", InputsOf);
        foreach ((OwnPointSettings settings, InputPoint point, YamlMap map) in OwnPointSection.Read(site))
        {
            own.Add(settings);
            inputs.Add((point, map));
        }

        return inputs;
    }

    private List<(T Point, YamlMap Map)> Points<T>(string key, string about, Func<SiteOutlet?, int, IEnumerable<T>> of)
        where T : struct
    {
        static string NameOf(T point) => $"{point}".Split('.')[^1];

        string[] anywhere = [.. of(outlets[0] with { Owner = null }, FieldInputs.PumpsMax).Select(NameOf)];
        List<(T, YamlMap)> points = [];
        foreach ((YamlMap place, SiteOutlet? outlet) in Places())
        {
            var possible = of(outlet, PumpsOf(outlet)).ToDictionary(NameOf);
            string[] offered = [.. of(outlet, FieldInputs.PumpsMax).Select(NameOf)];
            foreach ((string name, YamlMap map) in place.NamedSections(key, about, names: offered))
            {
                if (possible.TryGetValue(name, out T point))
                {
                    points.Add((point, map));
                    continue;
                }

                if (anywhere.Except(offered).Contains(name))
                {
                    map.RefuseSection(
                        outlet is null ? "This point belongs to one outlet." : "This point belongs to the whole tank.",
                        outlet is null ? $"Move it to that outlet's '{key}'." : $"Move it to the site's '{key}'."
                    );
                }
                else
                {
                    bool mayBeOwn = key == "inputs" && Spelling.Nearest(name, possible.Keys) is null;
                    string cure = Spelling.Suggest(name, possible.Keys);
                    map.RefuseSection(
                        "This site has no such point.",
                        mayBeOwn ? $"{cure} A point of your own goes under 'points'." : cure
                    );
                }

                map.Abandon();
            }
        }

        return points;
    }

    private ControlSettings Checked(ControlSettings wired)
    {
        WiringChecks.Run(site, sections.Maps, wired);
        return wired;
    }
}
