using TankEdge.Core.Networks;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Reduction;
using static TankEdge.Swmm.Writing.Yaml;

namespace TankEdge.Swmm.Writing;

/// <summary>The lines of the network file and of the scenario.</summary>
internal static class NetworkText
{
    // Beyond this many tanks, a first run should not wait for a linear programme.
    private const int PredictiveTanksMax = 50;

    public static IEnumerable<string> OfNetwork(ImportedNetwork network, Notes notes)
    {
        IdList ids = new(notes, []);
        var patterns = network
            .Catchments.Select(area => area.Sewage?.Pattern)
            .OfType<HourlyPattern>()
            .Distinct()
            .ToDictionary(pattern => pattern, pattern => Text(ids.Take(pattern.Name)));
        string? losses = network.Catchments.Any()
            ? Losses(Surface.Join([.. network.Catchments.Select(area => area.Surface)]), network.DryingMmPerDay)
            : null;
        string Catchment(Location location, ImportedCatchment area) =>
            $"{Text(area.Id)}: {{drainsTo: {Text(location.Id)}, gauge: {Text(area.Gauge)}, {SurfaceKeys(area.Surface)}"
            + (
                area.Pervious is { } ground
                    ? $", perviousHa: {Number(ground.AreaM2 / 10_000)}, infiltrationMmPerHour: "
                        + $"{Number(ground.MmPerHour)}"
                    : ""
            )
            + (area.Sewage is { } sewage ? $", dryFlowLps: {Lps(sewage.MeanM3s)}" : "")
            + (area.Sewage?.Pattern is { } pattern ? $", pattern: {patterns[pattern]}}}" : "}");
        return
        [
            network.Origin,
            $"# This is what the controllers believe. The sewer that is simulated is {Remark(network.ModelName)}.",
            "# A tank's size and outlet also stand in its site file, and under 'downstream' in those above it.",
            "kind: network",
            "version: 1",
            $"id: {Text(network.Id)}",
            "",
            .. Section(
                "tanks",
                network.Tanks.SelectMany(tank =>
                    Section(
                        Text(tank.Id),
                        [
                            .. WayOn(tank),
                            .. TankKeys(tank),
                            .. If(tank.Gauge is not null, $"gauge: {Text(tank.Gauge ?? "")}"),
                        ]
                    )
                )
            ),
            .. Spaced(
                "overflows",
                network
                    .Locations.Where(location => !location.IsTank)
                    .Select(overflow =>
                        $"{Text(overflow.Id)}: {{{string.Join(", ", WayOn(overflow))}, {PassOn(overflow)}}}"
                    )
            ),
            .. Spaced(
                "patterns",
                patterns.Select(pattern =>
                    $"{pattern.Value}: "
                    + $"[{string.Join(", ", pattern.Key.Factors.Select(factor => Number(Math.Min(factor, 100))))}]"
                )
            ),
            .. Spaced(
                "catchments",
                network.Locations.SelectMany(location => location.Catchments.Select(area => Catchment(location, area)))
            ),
            .. Spaced(
                "control",
                [
                    $"strategy: {(network.Tanks.Count() <= PredictiveTanksMax ? "predictive" : "equal-filling")}",
                    .. If(
                        network.HasRules,
                        $"# rules: {Text(network.RulesName)}   # lets network-rules run them at the coordinator"
                    ),
                    .. If(losses is not null, $"runoffLosses: {losses}"),
                ]
            ),
        ];
    }

    public static IEnumerable<string> OfScenario(ImportedNetwork network, IEnumerable<string> notImported) =>
        [
            network.Origin,
            "kind: scenario",
            "version: 1",
            "",
            $"network: {Text(network.NetworkName)}",
            .. Spaced(
                "sites",
                network.Tanks.Select(tank => $"{Text(tank.Id)}: {{file: {Text(network.SiteName(tank))}}}")
            ),
            "",
            .. ModelSectionText.Of(network),
            "",
            "# Left out or simplified:",
            .. notImported.Select(note => $"# - {Remark(note)}"),
        ];

    private static IEnumerable<string> Spaced(string key, IEnumerable<string> lines) =>
        Section(key, lines).ToArray() is [_, ..] section ? section.Prepend("") : [];

    private static string PassOn(Location overflow) =>
        overflow.PassOnShare > 0
            ? $"passOnPercent: {Number(100 * overflow.PassOnShare)}"
            : $"passOnLps: {Lps(overflow.PassOnM3s)}";

    private static IEnumerable<string> WayOn(Location location) =>
        [
            $"drainsTo: {Text(location.Next?.Id ?? Network.Plant)}",
            .. If(location.PipeLimitM3s is not null, $"pipeLimitLps: {Lps(location.PipeLimitM3s ?? 0)}"),
            .. If(location.TravelS >= 1, $"travelS: {Number(Math.Round(Math.Min(location.TravelS, 86400)))}"),
            .. If(location.IsDiverted, $"overflowsTo: {Text(location.Side?.Id ?? Network.Plant)}"),
            .. location is { IsDiverted: false, Water: { } water }
                ? [$"spillsTo: {Text(IdList.Clean(water.Name))}"]
                : Array.Empty<string>(),
        ];
}
