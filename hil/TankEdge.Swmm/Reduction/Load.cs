using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>The water that enters a part of the model, in dry weather and in heavy rain.</summary>
internal readonly record struct Load(double DryM3s, double WetM3s)
{
    // 60 L/s per hectare, about half of what sewers are built for: a pipe that cannot carry this is a throttle.
    private const double HeavyRainMs = 6e-6;

    // Unpaved ground is seldom soaked, and sheds its rain slowly.
    private const double PerviousShare = 0.25;

    public static Load operator +(Load left, Load right) => new(left.DryM3s + right.DryM3s, left.WetM3s + right.WetM3s);

    /// <summary>A time series counts with its highest value.</summary>
    public static Dictionary<Node, Load> ByNode(InpModel model)
    {
        Dictionary<Node, Load> loads = model.Nodes.All.ToDictionary(node => node, Of);
        foreach (SeriesFlow flow in model.Loads.Series)
            loads[flow.Node] += new Load(0, flow.Series.Values.Select(value => value * flow.UnitM3s).Append(0).Max());
        return loads;
    }

    private static Load Of(Node node)
    {
        double dryM3s = node.DryFlows.Sum(flow => flow.MeanM3s);
        double runoffM3s = node.Subcatchments.Sum(area =>
            (area.PavedM2 * HeavyRainMs)
            + (area.PerviousM2 * Math.Max(HeavyRainMs - area.InfiltrationMs, 0) * PerviousShare)
        );
        return new Load(dryM3s, dryM3s + runoffM3s);
    }
}
