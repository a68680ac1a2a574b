using TankEdge.Control.Estimation;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Planning;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Acceptance;

/// <summary>Builds a simulated sewer around the files that run in the field.</summary>
internal static class TestSewer
{
    private const double CycleS = 10;
    private const string Gauge = "gauge";

    /// <summary>A network in dry weather, with default settings at each tank that has no site file.</summary>
    public static Scenario Of(CoordinatorSettings coordinator, IReadOnlyList<Site> sites, Place namedAt) =>
        new()
        {
            Coordinator = coordinator,
            Sites =
            [
                .. coordinator.Network.Tanks.Select(node =>
                    sites.FirstOrDefault(site => site.Id == node.Id) ?? Usual(coordinator.Network, node, namedAt)
                ),
            ],
            CycleS = CycleS,
            StormMm = 0,
        };

    /// <summary>
    /// The site's tank, its catchments, and the next tank if it describes one. Only a site with a link gets plans.
    /// </summary>
    /// <param name="areaM2">Replaces the site's catchments.</param>
    public static Scenario Around(Site site, double? areaM2, Place namedAt)
    {
        DownstreamSettings? below = site.Control.Estimation.Downstream;
        string belowId =
            below is null ? Network.Plant
            : below.Id == site.Id || below.Id is Network.Plant or "" ? $"{site.Id}-next"
            : below.Id;
        List<NetworkNode> nodes =
        [
            new()
            {
                Id = site.Id,
                DrainsTo = belowId,
                Tank = site.Control.Tank,
                Gauge = Gauge,
            },
        ];
        List<Catchment> catchments =
        [
            .. Draining(
                site.Id,
                areaM2 is { } given
                    ? [new DrainedArea(new RunoffSurface(given, 2 * Math.Sqrt(given), 0.005, 0.012))]
                    : site.Control.Estimation.Areas
            ),
        ];
        if (below is not null)
        {
            nodes.Add(
                new()
                {
                    Id = belowId,
                    DrainsTo = Network.Plant,
                    Tank = below.Tank with { Controlled = false },
                    Gauge = Gauge,
                }
            );
            catchments.AddRange(Draining(belowId, below.Areas));
        }

        return Of(
            new CoordinatorSettings(new Network("test", nodes, catchments))
            {
                Strategy = site.Link is null ? NetworkStrategy.None : NetworkStrategy.EqualFilling,
            },
            [site],
            namedAt
        );
    }

    /// <summary>
    /// The scenario with a site file at its tank. The file's description of that tank replaces the network's.
    /// </summary>
    /// <exception cref="InputException">The network has no such tank.</exception>
    public static Scenario With(Scenario scenario, Site site, Place namedAt)
    {
        Network network = scenario.Network;
        if (!network.Tanks.Any(node => node.Id == site.Id))
        {
            throw new InputException(
                namedAt,
                $"The network has no tank {Problem.Quote(site.Id)}.",
                Spelling.Suggest(site.Id, network.Tanks.Select(node => node.Id))
            );
        }

        IEnumerable<NetworkNode> nodes = network.Nodes.Select(node =>
            node is { Tank: { } tank } && node.Id == site.Id
                ? node with
                {
                    Tank = site.Control.Tank with { OutletIds = tank.OutletIds },
                    Gauge = node.Gauge ?? network.Catchments.FirstOrDefault(area => area.DrainsTo == node.Id)?.Gauge,
                }
                : node
        );
        return scenario with
        {
            Coordinator = scenario.Coordinator with
            {
                Network = new Network(network.Id, nodes, network.Catchments) { PlantLimitM3s = network.PlantLimitM3s },
            },
            Sites = [.. scenario.Sites.Select(other => other.Id == site.Id ? site : other)],
        };
    }

    private static Site Usual(Network network, NetworkNode node, Place namedAt)
    {
        try
        {
            return YamlDocument.Read(SourceFile.FromText(node.Id, "strategy: constant-flow"), new ProblemList(), map =>
                node.Tank is { } tank ? SiteFile.ReadSimulated(map, network, node, tank) : null
            );
        }
        catch (InputException refused)
        {
            throw new InputException(
                namedAt,
                $"{Problem.Quote(node.Id)} cannot run on default settings. {refused.Problems[0].Cause}",
                "Add a line 'site FILE' for it."
            );
        }
    }

    private static IEnumerable<Catchment> Draining(string tankId, IEnumerable<DrainedArea> areas) =>
        areas.Select(
            (area, index) =>
                new Catchment
                {
                    Id = $"{tankId}-{index + 1}",
                    DrainsTo = tankId,
                    Gauge = Gauge,
                    Surface = area.Surface,
                }
        );
}
