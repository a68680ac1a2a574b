using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// The water that stands in the pipes and side basins above a tank, up to the next tank, overflow, pump or gate.
/// </summary>
internal sealed class Backwater
{
    private const int Slices = 16;

    // SWMM never takes a closed pipe's surface to be narrower than at this share of its height.
    private const double CrownShare = 0.96;

    private readonly List<(Conduit Pipe, CrossSection Section)> pipes = [];
    private readonly List<StorageUnit> basins = [];
    private readonly Node tank;
    private readonly bool followsSwmm;

    /// <param name="levelPool">Counts only what the pipes' geometry holds.</param>
    public Backwater(
        Location location,
        Drainage drainage,
        Dictionary<Node, Location> locations,
        InpModel model,
        bool levelPool
    )
    {
        tank = location.Node;
        followsSwmm = !levelPool && model.IsDynamic && !model.File.Says("SURCHARGE_METHOD", "SLOT");
        Stack<Node> flooded = new([tank]);
        while (flooded.TryPop(out Node? node))
        {
            foreach (Conduit pipe in node.Entries.OfType<Conduit>().Where(pipe => pipe.OutletM < location.CrestM))
            {
                if (pipe.Section is { } section)
                    pipes.Add((pipe, section));
                if (
                    pipe.InletM < location.CrestM
                    && !locations.ContainsKey(pipe.From)
                    && drainage.MainExit(pipe.From) == pipe
                )
                {
                    flooded.Push(pipe.From);
                    if (pipe.From is StorageUnit basin)
                        basins.Add(basin);
                }
            }
        }
    }

    /// <summary>Under a level surface, beyond what stands there when the tank is empty.</summary>
    public double PoolM3At(double levelM) =>
        BasinsM3At(levelM) + pipes.Sum(entry => PoolM3(entry.Pipe, entry.Section, levelM));

    /// <summary>What the model stores.</summary>
    public double VolumeM3At(double levelM) =>
        BasinsM3At(levelM)
        + pipes.Sum(entry =>
            Math.Max(
                PoolM3(entry.Pipe, entry.Section, levelM),
                followsSwmm && entry.Pipe.To == tank ? LentM3(entry.Pipe, entry.Section, levelM) : 0
            )
        );

    private static double Mean(Func<double, double> valueAt, int slices) =>
        Enumerable.Range(0, slices).Average(slice => valueAt((slice + 0.5) / slices));

    private double BasinsM3At(double levelM) =>
        basins.Sum(basin =>
        {
            double depthM = Math.Clamp(levelM - basin.FloorM, 0, basin.DepthM);
            return depthM * Mean(share => basin.AreaM2At(share * depthM), Slices);
        });

    private double PoolM3(Conduit pipe, CrossSection section, double levelM) =>
        pipe.Barrels
        * pipe.LengthM
        * Mean(
            along =>
            {
                double invertM = double.Lerp(pipe.OutletM, pipe.InletM, along);
                return section.AreaM2At(levelM - invertM) - section.AreaM2At(tank.FloorM - invertM);
            },
            Slices
        );

    // The dynamic wave adds to a node the surface of the nearer half of each pipe, from the widths at its end and
    // middle. On a long, steep pipe that comes to more than the pipe holds.
    private static double LentM3(Conduit pipe, CrossSection section, double levelM)
    {
        double depthM = Math.Max(levelM - pipe.OutletM, 0);
        double Width(double atM) =>
            section.WidthMAt(Math.Min(atM, section.HeightM * (section.IsClosed ? CrownShare : 1)));
        return pipe.Barrels
            * pipe.LengthM
            / 4
            * depthM
            * Mean(
                share =>
                {
                    double nearM = Math.Min(share * depthM, section.HeightM);
                    double farM = Math.Clamp(pipe.OutletM + (share * depthM) - pipe.InletM, 0, section.HeightM);
                    return Width(nearM) + Width((nearM + farM) / 2);
                },
                4 * Slices
            );
    }
}
