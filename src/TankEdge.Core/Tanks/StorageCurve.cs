using System.Runtime.CompilerServices;

namespace TankEdge.Core.Tanks;

/// <summary>Stored volume against water level, linear between points and continued beyond the last.</summary>
public sealed class StorageCurve
{
    private readonly double[] levelsM;
    private readonly double[] volumesM3;
    private readonly double[] areasM2;

    /// <param name="points">
    /// Rising in level and in volume. The floor, (0, 0), is implied; the last is the weir crest.
    /// </param>
    public StorageCurve(IEnumerable<(double LevelM, double VolumeM3)> points)
    {
        (double LevelM, double VolumeM3)[] all = [(0, 0), .. points.SkipWhile(point => point == (0, 0))];
        if (all.Length < 2)
            throw new ArgumentException("Expected a point above the floor.", nameof(points));
        levelsM = [.. all.Select(point => point.LevelM)];
        volumesM3 = [.. all.Select(point => point.VolumeM3)];
        areasM2 =
        [
            .. all.Zip(all.Skip(1), (low, high) =>
                Guard.Positive(high.VolumeM3 - low.VolumeM3) / Guard.Positive(high.LevelM - low.LevelM)
            ),
        ];
        (DepthM, CapacityM3) = all[^1];
    }

    /// <summary>The level of the weir crest above the floor.</summary>
    public double DepthM { get; }

    /// <summary>The volume at the weir crest.</summary>
    public double CapacityM3 { get; }

    public IEnumerable<(double LevelM, double VolumeM3)> Points => levelsM.Zip(volumesM3);

    /// <summary>A tank with upright walls.</summary>
    public static StorageCurve Prismatic(double depthM, double capacityM3) => new([(depthM, capacityM3)]);

    /// <summary>
    /// The volume at a level; negative for a level below the floor, so that sensor noise averages out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VolumeM3At(double levelM)
    {
        int segment = Segment(levelsM, levelM);
        return volumesM3[segment] + ((levelM - levelsM[segment]) * areasM2[segment]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LevelMAt(double volumeM3)
    {
        int segment = Segment(volumesM3, volumeM3);
        return levelsM[segment] + ((volumeM3 - volumesM3[segment]) / areasM2[segment]);
    }

    public double AreaM2At(double levelM) => areasM2[Segment(levelsM, levelM)];

    /// <summary>The filling degree by volume: 0 when empty, 1 at the crest and above.</summary>
    public double FillingAt(double levelM) => Math.Clamp(VolumeM3At(levelM) / CapacityM3, 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Segment(double[] bounds, double value)
    {
        int segment = 0;
        while (segment < bounds.Length - 2 && value > bounds[segment + 1])
            segment++;
        return segment;
    }
}
