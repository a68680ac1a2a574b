using TankEdge.Core.Tanks;
using TankEdge.Swmm.Reduction;
using static TankEdge.Swmm.Writing.Yaml;

namespace TankEdge.Swmm.Writing;

/// <summary>The lines of the site files.</summary>
internal sealed class SiteText
{
    // A site that lists more areas than this gets them as one.
    private const int AreasMax = 24;
    private const double HighFilling = 0.9;

    private readonly ImportedNetwork network;
    private readonly Dictionary<Location, Location?> tankBelow = [];
    private readonly Dictionary<Location, string[]> areas;
    private readonly ILookup<Location?, Location> feeders;

    public SiteText(ImportedNetwork network)
    {
        this.network = network;
        var reaching = network.Tanks.ToDictionary(tank => tank, _ => new List<(Surface Surface, double LimitM3s)>());
        foreach (Location location in network.Locations)
        {
            Location? at = location.Next;
            double limitM3s = location.IsTank ? double.PositiveInfinity : location.PassOnM3s;
            for (; at is { IsTank: false }; at = at.Next)
                limitM3s = Math.Min(limitM3s, at.PassOnM3s);
            tankBelow[location] = at;
            if ((location.IsTank ? location : at) is { } tank)
            {
                reaching[tank]
                    .AddRange(
                        location.Catchments.Select(area =>
                            (area.Surface, location.IsTank ? double.PositiveInfinity : limitM3s)
                        )
                    );
            }
        }

        areas = reaching.ToDictionary(tank => tank.Key, tank => AreaLines(tank.Value));
        feeders = network.Tanks.ToLookup(tank => tankBelow[tank]);
    }

    public IEnumerable<string> Of(Location location) =>
        [
            network.Origin,
            "kind: site",
            "version: 1",
            $"id: {Text(location.Id)}",
            "",
            .. Section("tank", TankKeys(location)),
            .. Pumps(location),
            .. Interlocks(location, location.Tank!),
            "",
            "# Without a plan: static, constant-flow, rules, fuzzy or local-predictive.",
            $"strategy: {(location.HasOwnRules ? "rules" : "local-predictive")}",
            .. If(location.HasOwnRules, $"rules: {Text(network.RulesName)}"),
            "",
            .. If(location.Gauge is not null, $"gauge: {Text(location.Gauge ?? "")}"),
            .. Section("catchments", areas[location]),
            .. Downstream(location),
            "",
            "# PLACEHOLDERS from here on: a model knows nothing of wiring. Enter the real device, addresses and",
            "# broker, check the interlocks, try them with 'tankedge probe', and start with 'shadow: true'.",
            "devices:",
            "  placeholder: {modbus: \"tcp://127.0.0.1:5020\", unit: 1}",
            .. Wiring(location, location.Tank!),
            "link:",
            "  broker: 127.0.0.1:1883",
            $"  network: {Text(network.Id)}",
        ];

    private static string[] AreaLines(List<(Surface Surface, double LimitM3s)> parts) =>
        [
            .. (
                parts.Count <= AreasMax
                    ? parts
                    : [(Surface.Join([.. parts.Select(part => part.Surface)]), parts.Sum(part => part.LimitM3s))]
            ).Select(part => $"- {{{SurfaceKeys(part.Surface)}{PassOnKey(part.LimitM3s)}}}"),
        ];

    private static string PassOnKey(double limitM3s) =>
        double.IsFinite(limitM3s) ? $", passOnLps: {Lps(limitM3s)}" : "";

    private static IEnumerable<string> Pumps(Location location) =>
        location.Stages is [var lowest, ..]
            ? Section(
                "pumps",
                [
                    .. Section(
                        "stages",
                        location.Stages.Select(stage =>
                            $"- {{startLevelM: {Number(stage.StartLevelM)}, stopLevelM: {Number(stage.StopLevelM)}}}"
                        )
                    ),
                    $"dryRunLevelM: {Number(lowest.StopLevelM / 2)}   # assumed",
                ]
            )
            : [];

    // Whatever the plan, a tank that is nearly full lets out no less than it does today.
    private static IEnumerable<string> Interlocks(Location location, Tank tank) =>
        If(
            location.OpensWhenHigh,
            $"interlocks: {{highLevelM: {Number(tank.Storage.LevelMAt(HighFilling * tank.Storage.CapacityM3))}, "
                + $"highLevelOpening: {Number(tank.StaticOpening)}}}"
        );

    private static IEnumerable<string> Wiring(Location location, Tank tank)
    {
        static string Number(string point, int address) =>
            $"{point}: {{device: placeholder, holding: {address}, type: float32}}";
        bool hasValve = tank.Controlled && location.Stages.Count == 0;
        int[] pumps = [.. Enumerable.Range(1, location.Stages.Count)];
        return
        [
            .. Section(
                "inputs",
                [
                    Number("level", 0),
                    Number("outflow", 2),
                    .. If(hasValve, Number("valvePosition", 4)),
                    .. If(location.Gauge is not null, Number("rainTotal", 6)),
                    .. pumps.Select(pump => $"pump{pump}Running: {{device: placeholder, discrete: {pump - 1}}}"),
                ]
            ),
            .. Section(
                "outputs",
                [
                    .. If(hasValve, Number("valve", 20)),
                    .. pumps
                        .Where(_ => tank.Controlled)
                        .Select(pump => $"pump{pump}Run: {{device: placeholder, coil: {pump - 1}}}"),
                ]
            ),
        ];
    }

    private IEnumerable<string> Downstream(Location location) =>
        tankBelow[location] is { } below
            ? Section(
                "downstream",
                [
                    $"id: {Text(below.Id)}",
                    .. TankKeys(below),
                    "otherFeedLps: " + Number(Math.Min(1000 * OtherFeedM3s(feeders[below], location), 1e8)),
                    .. Section("catchments", areas[below]),
                ]
            )
            : [];

    private static double OtherFeedM3s(IEnumerable<Location> feeders, Location location) =>
        feeders.Where(other => other != location).Sum(other => other.Tank!.AutonomousCeilingM3s);
}
