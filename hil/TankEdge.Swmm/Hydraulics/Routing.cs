using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>A model's options for routing, and where they make SWMM keep the water of its pipes.</summary>
internal sealed class Routing
{
    public const double Gravity = 9.81;

    private const double ManholeM2 = 1.167;

    // SWMM never takes a closed pipe's surface to be narrower than at this share of its height.
    private const double CrownShare = 0.96;

    // The least fall that SWMM gives a pipe.
    private const double FallMinM = 0.0003;

    // SWMM lets a pump, a dummy or a divider take all that arrives at a node without depth. Here that needs some.
    private const double SumpM = 0.1;

    private readonly double surfaceMinM2;
    private readonly double slopeMin;
    private readonly double lengtheningS;

    public Routing(InpModel model)
    {
        InpFile file = model.File;
        IsDynamic = model.IsDynamic;
        HasSlot = file.Says("SURCHARGE_METHOD", "SLOT");
        LimitsAtCriticalFlow = !file.Says("NORMAL_FLOW_LIMITED", "SLOPE") && !file.Says("NORMAL_FLOW_LIMITED", "NONE");
        InertiaShare =
            file.Says("INERTIAL_DAMPING", "NONE") ? 1
            : file.Says("INERTIAL_DAMPING", "FULL") ? 0
            : null;
        surfaceMinM2 = file.Option("MIN_SURFAREA")?.Number(1, "area", 0) is > 0 and var area
            ? area * model.Units.AreaM2
            : ManholeM2;
        slopeMin = (file.Option("MIN_SLOPE")?.Number(1, "slope", 0) ?? 0) / 100;

        lengtheningS = Math.Min(file.StepS("LENGTHENING_STEP") ?? 0, file.StepS("ROUTING_STEP") ?? 20);
    }

    /// <summary>False for the kinematic wave, in which nothing backs up and no pipe runs under pressure.</summary>
    public bool IsDynamic { get; }

    /// <summary>True if a full pipe has Preissmann's slot on top.</summary>
    public bool HasSlot { get; }

    /// <summary>True if no more enters a pipe than its normal or its critical flow, whichever is more.</summary>
    public bool LimitsAtCriticalFlow { get; }

    /// <summary>How much of the change in velocity head counts; null if that goes by the Froude number.</summary>
    public double? InertiaShare { get; }

    /// <summary>The difference between the levels of a pipe's ends, as its normal flow goes by it.</summary>
    public double FallMOf(Conduit pipe) =>
        Math.Max(Math.Max(Math.Abs(pipe.InletM - pipe.OutletM), FallMinM), slopeMin * pipe.LengthM);

    /// <summary>The level above which a manhole is under pressure.</summary>
    public double CrownMOf(Node node) =>
        (IsDynamic ? node.Exits.Concat(node.Entries) : node.Exits)
            .Select(node.CrownMOf)
            .Append(node.FloorM + (Sumps(node) ? SumpM : 0))
            .Max();

    public double RimMOf(Node node) =>
        IsDynamic || node is StorageUnit
            ? Math.Max(node.RimM, node.FloorM + (Sumps(node) ? SumpM : 0))
            : CrownMOf(node);

    /// <summary>A manhole without a depth of its own starts at the mean of what its pipes' first flows need.</summary>
    public double StartMOf(Node node)
    {
        double LevelM(Passage link) =>
            link is Conduit { Section: { } section, StartM3s: not 0 } pipe
                ? node.CrownMOf(pipe)
                    - section.HeightM
                    + section.DepthMFor(
                        Math.Abs(pipe.StartM3s)
                            / pipe.Barrels
                            * pipe.Roughness
                            / Math.Sqrt(FallMOf(pipe) / pipe.LengthM)
                    )
                : node.FloorM;
        return node is StorageUnit or Outfall || node.InitialDepthM > 0
            ? node.FloorM + node.InitialDepthM
            : node.Exits.Concat(node.Entries).Select(LevelM).DefaultIfEmpty(node.FloorM).Average();
    }

    /// <summary>The water's surface in the node, and in the parts of the pipes that rise and fall with it.</summary>
    public double SurfaceM2At(Node node, double levelM)
    {
        double areaM2 = (node as StorageUnit)?.AreaM2At(levelM - node.FloorM) ?? 0;
        foreach (Conduit pipe in node.Exits.Concat(node.Entries).OfType<Conduit>())
        {
            if (pipe.Section is { } section)
                areaM2 += pipe.Barrels * LentM2(pipe, section, node, levelM);
        }

        return Math.Max(areaM2, IsDynamic ? surfaceMinM2 : 0.01);
    }

    private bool Sumps(Node node) =>
        (node is Divider && !IsDynamic) || node.Exits.Exists(link => link is PumpLink or Conduit { Section: null });

    // The dynamic wave gives a node the nearer half of each pipe, from the widths at its end and in its middle. On a
    // long, steep pipe that comes to more than the pipe holds.
    private double LentM2(Conduit pipe, CrossSection section, Node node, double levelM)
    {
        (double nearM, Node far, double farM) =
            pipe.From == node ? (pipe.InletM, pipe.To, pipe.OutletM) : (pipe.OutletM, pipe.From, pipe.InletM);
        double depthM = levelM - nearM;
        if (!IsDynamic)
            return pipe.From == node && node is not StorageUnit ? pipe.LengthM * section.WidthMAt(depthM) : 0;

        bool isUpper = nearM > farM || (nearM == farM && pipe.From == node);
        double lengthM = LengthenedM(pipe, section);

        // A pipe that ends in a drop flows freely, and all of it follows its upper end.
        bool Drops(Node lower, double endM) => endM - lower.FloorM > (lower is Outfall ? 0 : section.HeightM);
        if (isUpper)
            return lengthM * WidthM(section, depthM) * (Drops(far, farM) ? 1 : 0.5);
        if (Drops(node, nearM) && node is not StorageUnit)
            return 0;
        double Clipped(double atM) => Math.Clamp(atM, 0, HasSlot ? double.MaxValue : section.HeightM);
        return lengthM
            / 4
            * (WidthM(section, depthM) + WidthM(section, (Clipped(depthM) + Clipped(levelM - farM)) / 2));
    }

    private double WidthM(CrossSection section, double depthM)
    {
        double share = depthM / section.HeightM;
        if (!section.IsClosed || share < CrownShare)
            return section.WidthMAt(depthM);

        // Sjöberg's width of the slot.
        return HasSlot
            ? section.WidthMAt(section.HeightM / 2) * Math.Max(0.5423 * Math.Exp(-Math.Pow(share, 2.4)), 0.01)
            : section.WidthMAt(CrownShare * section.HeightM);
    }

    // A model may have SWMM stretch each pipe until a wave takes one time step through it.
    private double LengthenedM(Conduit pipe, CrossSection section)
    {
        if (lengtheningS == 0)
            return pipe.LengthM;
        double depthM = section.IsClosed ? section.HeightM : section.AreaM2 / section.WidthMAt(section.HeightM);
        double speedMs = section.FullFactor / section.AreaM2 * Math.Sqrt(FallMOf(pipe) / pipe.LengthM) / pipe.Roughness;
        return Math.Max(pipe.LengthM, (Math.Sqrt(Gravity * depthM) + speedMs) * lengtheningS);
    }
}
