using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>The water that enters a part of the model, in dry weather and in heavy rain.</summary>
internal readonly record struct Load(double DryM3s, double WetM3s)
{
    // 60 L/s per hectare, about half of what sewers are built for: a pipe that cannot carry this is a throttle.
    private const double HeavyRainMs = 6e-6;

    public static Load operator +(Load left, Load right) => new(left.DryM3s + right.DryM3s, left.WetM3s + right.WetM3s);

    public static Load Of(Node node)
    {
        double dryM3s = Math.Max(node.DryFlows.Sum(flow => flow.MeanM3s), 0);
        return new Load(dryM3s, dryM3s + (node.Subcatchments.Sum(area => area.PavedM2) * HeavyRainMs));
    }
}
