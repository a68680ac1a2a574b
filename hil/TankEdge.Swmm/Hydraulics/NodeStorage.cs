using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// A node's water against its level, with its share of the pipes around it. It remembers the slice that was last asked
/// for, since levels move slowly.
/// </summary>
internal sealed class NodeStorage
{
    private const int ManholeSlices = 16;
    private const int TankSlices = 64;
    private const int Samples = 4;

    // A tank that must never flood is often given a depth such as 9999. It gets a slice for each metre.
    private const int TankSlicesMax = 10_000;

    // A manhole under pressure stores next to nothing.
    private const double SurchargedM2 = 0.1;

    // Above the rim the level hardly rises, and what stands there is taken away after each step.
    private const double FloodM2 = 1e6;

    // Each slice holds from its level up to the next. The first reaches down without end, and the last up.
    private readonly (double LevelM, double VolumeM3, double AreaM2)[] slices;
    private int at;

    public NodeStorage(Node node, Routing routing)
    {
        FloorM = node.FloorM;
        bool isTank = node is StorageUnit;
        double rimM = routing.RimMOf(node);
        double openM = Math.Min(isTank ? node.TopM : routing.CrownMOf(node), rimM);
        int count = isTank ? (int)Math.Clamp(openM - FloorM, TankSlices, TankSlicesMax) : ManholeSlices;
        List<(double LevelM, double VolumeM3, double AreaM2)> all = [];
        double volumeM3 = 0;
        void Add(double fromM, double toM, Func<double, double> areaM2At)
        {
            if (toM - fromM < 1e-6)
                return;
            double areaM2 = 0;
            for (int sample = 0; sample < Samples; sample++)
                areaM2 += areaM2At(double.Lerp(fromM, toM, (sample + 0.5) / Samples)) / Samples;
            all.Add((fromM, volumeM3, areaM2));
            volumeM3 += areaM2 * (toM - fromM);
        }

        // The slices are thinner near the floor, where sewage flows in dry weather.
        double LevelM(int slice) => double.Lerp(FloorM, openM, Math.Pow((double)slice / count, 1.5));
        for (int slice = 0; slice < count; slice++)
            Add(LevelM(slice), LevelM(slice + 1), levelM => routing.SurfaceM2At(node, levelM));
        Add(openM, rimM, levelM => routing.HasSlot ? routing.SurfaceM2At(node, levelM) : SurchargedM2);
        FullM3 = node.Ponds ? double.PositiveInfinity : volumeM3;
        RimM = rimM;
        all.Add((rimM, volumeM3, node.Ponds ? node.PondM2 + routing.SurfaceM2At(node, rimM) : FloodM2));
        slices = [.. all];
    }

    public double FloorM { get; }

    public double RimM { get; }

    /// <summary>What it holds before it floods.</summary>
    public double FullM3 { get; }

    public (double VolumeM3, double AreaM2) At(double levelM)
    {
        while (at > 0 && levelM < slices[at].LevelM)
            at--;
        while (at + 1 < slices.Length && levelM > slices[at + 1].LevelM)
            at++;
        ref var slice = ref slices[at];
        return (slice.VolumeM3 + ((levelM - slice.LevelM) * slice.AreaM2), slice.AreaM2);
    }

    /// <summary>
    /// The level at which it has taken up some more water, if each metre of rise also passes some on. The level before
    /// must be the one that <see cref="At"/> was last given.
    /// </summary>
    /// <param name="riseM">The rise that this water would give if the walls were upright.</param>
    public double LevelMAfter(double levelM, double riseM, double passedM3PerM)
    {
        while (true)
        {
            int next = riseM > 0 ? at + 1 : at - 1;
            if (next < 0 || next == slices.Length)
                return levelM + riseM;
            double edgeM = slices[Math.Max(at, next)].LevelM;
            double beyondM = levelM + riseM - edgeM;
            if (!(beyondM * riseM > 0))
                return levelM + riseM;
            riseM = beyondM * (slices[at].AreaM2 + passedM3PerM) / (slices[next].AreaM2 + passedM3PerM);
            levelM = edgeM;
            at = next;
        }
    }
}
