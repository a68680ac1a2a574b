using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;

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

    /// <summary>
    /// By gauge, the rain of each step that the forecast covers. A gauge that it lacks gets the mean of those it has.
    /// </summary>
    public double[][] Unfold(RainSeries forecast, DateTime utc, double stepS, int stepsMax)
    {
        int steps = (int)Math.Clamp((forecast.LastStart + forecast.Interval - utc).TotalSeconds / stepS, 0, stepsMax);
        double[][] totalsMm = [.. Enumerable.Range(0, steps + 1).Select(_ => new double[forecast.Gauges.Count])];
        for (int step = 0; step <= steps; step++)
            forecast.TotalsMmBefore(utc.AddSeconds(step * stepS), totalsMm[step]);
        return
        [
            .. network.Gauges.Select(gauge =>
            {
                int column = forecast
                    .Gauges.ToList()
                    .FindIndex(name => name.Equals(gauge, StringComparison.OrdinalIgnoreCase));
                double Before(int step) => column >= 0 ? totalsMm[step][column] : totalsMm[step].Average();
                return Enumerable
                    .Range(0, steps)
                    .Select(step => Math.Max(Before(step + 1) - Before(step), 0))
                    .ToArray();
            }),
        ];
    }
}
