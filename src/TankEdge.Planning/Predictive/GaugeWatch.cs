using TankEdge.Core.Messages;
using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>The rain at each of the network's gauges, from the running totals that the tanks report.</summary>
internal sealed class GaugeWatch(Network network)
{
    private readonly (int Node, int Gauge)[] wired =
    [
        .. network
            .Nodes.Index()
            .Where(node => node.Item.Gauge is not null)
            .Select(node => (node.Index, network.Gauges.ToList().IndexOf(node.Item.Gauge ?? ""))),
    ];

    private readonly TankReport?[] previous = new TankReport?[network.Nodes.Count];

    /// <summary>
    /// By gauge, the rain since the previous call. A silent gauge gets the mean of the others; null if all are.
    /// </summary>
    public double[]? Read(IReadOnlyList<TankReport?> reports)
    {
        double?[] fallenMm = new double?[network.Gauges.Count];
        foreach ((int node, int gauge) in wired)
        {
            TankReport? before = previous[node];
            TankReport? now = previous[node] = reports[node];
            if (
                before?.Boot == now?.Boot
                && now?.RainTotalMm.OrNull() - before?.RainTotalMm.OrNull() is >= 0 and < 500 and var mm
            )
            {
                fallenMm[gauge] ??= mm;
            }
        }

        return fallenMm.Average() is { } meanMm ? [.. fallenMm.Select(mm => mm ?? meanMm)] : null;
    }
}
