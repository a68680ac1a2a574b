using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// A pump. Its start and stop depths act within a step, so that a small well does not overshoot them: it holds the
/// level there until it is switched.
/// </summary>
/// <param name="switchesItself">False if only its setting counts.</param>
internal sealed class PumpLaw(PumpLink pump, bool switchesItself) : StructureLaw(pump)
{
    private const double RampM = 0.02;

    public override double Setting { get; set; } = pump.StartsOn ? 1 : 0;

    public override FlowSlopes At(double fromM, double toM)
    {
        if (Setting > 0 || !switchesItself || pump.StartDepthM == 0 || fromM <= pump.From.FloorM + pump.StartDepthM)
            return base.At(fromM, toM);
        double perM = PumpedM3s(fromM, toM, 1) / RampM;
        double overM = fromM - pump.From.FloorM - pump.StartDepthM;
        return overM < RampM ? new(perM * overM, perM, 0) : new(perM * RampM, 0, 0);
    }

    protected override double FlowM3sAt(double fromM, double toM) =>
        PumpedM3s(fromM, toM, Setting)
        * (switchesItself ? Math.Clamp(1 + ((fromM - pump.From.FloorM - pump.StopDepthM) / RampM), 0, 1) : 1);

    private double PumpedM3s(double fromM, double toM, double speed)
    {
        double depthM = Math.Max(fromM - pump.From.FloorM, 0);
        double flowM3s = pump.CurveM3s(depthM, toM - fromM, speed);
        return double.IsFinite(flowM3s) ? flowM3s * Onset(depthM) : PassingLaw.ArrivingM3s(pump.From, fromM);
    }
}

/// <summary>A dummy conduit, or a divider's link under the kinematic wave: it takes its part of what arrives.</summary>
/// <param name="m3sPerM">The node's depth stands for the flow that arrives, at this scale.</param>
internal sealed class PassingLaw(Passage link, Func<double, double> partM3s, double m3sPerM = PassingLaw.AmpleM3sPerM)
    : StructureLaw(link)
{
    private const double AmpleM3sPerM = 10_000;

    public static double ArrivingM3s(Node node, double levelM, double m3sPerM = AmpleM3sPerM) =>
        m3sPerM * Math.Max(levelM - node.FloorM - node.InitialDepthM, 0);

    protected override double FlowM3sAt(double fromM, double toM) => partM3s(ArrivingM3s(Link.From, fromM, m3sPerM));
}

/// <summary>A conduit under the kinematic wave: normal flow at the depth of its inlet.</summary>
internal sealed class KinematicLaw(Conduit pipe, CrossSection section, double fullM3s) : StructureLaw(pipe)
{
    // The pipe that leaves a manhole takes all that arrives, whatever its offset.
    private readonly double inletM = pipe.From is StorageUnit ? pipe.InletM : pipe.From.FloorM;

    protected override double FlowM3sAt(double fromM, double toM) =>
        Math.Min(fullM3s * section.FactorAt(fromM - inletM) / section.FullFactor, pipe.FlowMaxM3s);
}
