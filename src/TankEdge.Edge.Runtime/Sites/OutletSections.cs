using TankEdge.Control;
using TankEdge.Control.Actuators;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Outlets;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>
/// Reads how a site's outlets are driven. The keys of a tank's only outlet stand at the top of the file, and those of
/// each of several under <c>outlets</c>.
/// </summary>
internal sealed class OutletSections
{
    private const string Key = "outlets";
    private const string About = "For a tank with several outlets: how each is driven and wired, by its id.";

    private static readonly Limits Seconds = new(0, 86400);

    private readonly Tank tank;

    public OutletSections(YamlMap site, Tank tank)
    {
        this.tank = tank;
        Maps = tank.Outlet.Parts.Count == 0 ? [site] : Open(site, tank.Outlet.Parts);
        if (site.IsBlank)
        {
            ForSchema = site.NamedSections(Key, About)[0].Section;
            Read(ForSchema, tank);
        }
        else if (tank.Outlet.Parts.Count == 0 && site.Has(Key))
        {
            site.Section(Key, About).Abandon();
            site.Refuse(Key, "The tank has one outlet.", "List several under the tank's 'outlets', or remove this.");
        }
    }

    /// <summary>Where each outlet's keys stand.</summary>
    public IReadOnlyList<YamlMap> Maps { get; }

    /// <summary>While a schema is being made, the section that stands for any of several outlets.</summary>
    public YamlMap? ForSchema { get; }

    public ControlSettings ReadInto(ControlSettings control)
    {
        if (tank.Outlet.Parts.Count > 0)
            return control with { Outlets = [.. Maps.Zip(tank.Outlet.Parts.Select(tank.Through), Read)] };

        OutletSettings only = Read(Maps[0], tank);
        return control with
        {
            FlowIntegralS = only.FlowIntegralS,
            Valve = only.Valve,
            Pumps = only.Pumps,
            Interlocks = only.Interlocks,
        };
    }

    private static YamlMap[] Open(YamlMap site, IReadOnlyList<TankOutlet> outlets)
    {
        // A limit up here might be taken for one on all outlets together, so it is no default for each.
        site.OptionalNumber("flowIntegralS", Limits.Any, "");
        foreach (string key in (string[])["valve", "pumps", "interlocks"])
            site.Section(key, "").Abandon();
        foreach (string key in ((string[])["flowIntegralS", "valve", "pumps", "interlocks"]).Where(site.Has))
            site.Refuse(key, "The tank has several outlets.", $"Move it under '{Key}', to each one that it is for.");

        static bool IsPumped(TankOutlet outlet) => outlet.Outlet.Kind == OutletKind.Pumps;
        YamlMap all = site.Section(Key, About, required: outlets.Any(IsPumped));
        return [.. outlets.Select(outlet => all.Section(outlet.Id, "Its pumps go there.", IsPumped(outlet)))];
    }

    private static OutletSettings Read(YamlMap map, Tank tank) =>
        new()
        {
            FlowIntegralS = map.Number(
                "flowIntegralS",
                Seconds,
                "How slowly the flow meter trims the outlet's curve; 0 for no trim.",
                new OutletSettings().FlowIntegralS
            ),
            Valve = ReadValve(map.Section("valve", "How the valve moves.")),
            Pumps = PumpSection.Read(map, tank),
            Interlocks = ReadInterlocks(
                map.Section("interlocks", "Limits that no strategy, plan or remote operator can pass.")
            ),
        };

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
            StartsPerHourMax = map.WholeNumber(
                "startsPerHourMax",
                new Limits(0, 3600),
                "How often the motor may start for a strategy or a plan; 0 for no limit.",
                defaults.StartsPerHourMax
            ),
            FlushS = map.Number(
                "flushS",
                new Limits(0, 3600),
                "How long a blocked valve stays fully open; 0 for no flushing.",
                defaults.FlushS
            ),
            IsOnRelays = map.Flag("relays", "True for a gate on the outputs valveOpen and valveClose."),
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
