using System.Runtime.CompilerServices;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// A conduit under the dynamic wave. The flow is Manning's, from the depth where the water enters and the fall of its
/// surface, with the inertia of the water. <see cref="PipeRegime"/> corrects that from step to step.
/// </summary>
internal sealed class PipeLaw : LinkLaw
{
    // Over this share of the height above the crown, the limit at the inlet gives way by its own size.
    private const double ReleaseShare = 0.02;

    // The regime is found anew when the flow or a depth has changed by this share.
    private const double DriftShare = 0.03;

    private readonly PipeRegime regime;
    private readonly CulvertInlet? culvert;
    private readonly double[] factors;
    private readonly bool runsUphill;
    private readonly bool flowsDown;
    private readonly bool flowsUp;
    private readonly double upperM;
    private readonly double lowerM;
    private readonly double heightM;
    private readonly double slicesPerM;
    private readonly double fallM;
    private readonly double conveyance;
    private readonly double flowMaxM3s;
    private readonly double inertiaTimesS;
    private double inertia;
    private double momentumM;
    private (double FlowM3s, double UpperM, double LowerM) judgedAt;
    private bool isSettled;

    public PipeLaw(Conduit pipe, CrossSection section, Routing routing, double roughness)
        : base(pipe)
    {
        runsUphill = pipe.InletM < pipe.OutletM;
        (flowsDown, flowsUp) = runsUphill ? (FlowsBack, FlowsForward) : (FlowsForward, FlowsBack);
        upperM = Math.Max(pipe.InletM, pipe.OutletM);
        lowerM = Math.Min(pipe.InletM, pipe.OutletM);
        factors = section.RisingFactors;
        heightM = section.HeightM;
        slicesPerM = CrossSection.Slices / heightM;
        fallM = routing.FallMOf(pipe);
        conveyance = pipe.Barrels / roughness / Math.Sqrt(pipe.LengthM);
        flowMaxM3s = pipe.FlowMaxM3s * pipe.Barrels;
        inertiaTimesS = pipe.LengthM / (Routing.Gravity * section.AreaM2 * pipe.Barrels);
        regime = new PipeRegime(pipe, section, routing, roughness);
        culvert = CulvertInlet.Of(pipe, section);
    }

    public override void Begin(double fromM, double toM, double flowM3s, double stepS)
    {
        (double aboveM, double belowM, double downM3s) = runsUphill ? (toM, fromM, -flowM3s) : (fromM, toM, flowM3s);
        inertia = inertiaTimesS / stepS;
        momentumM = inertia * downM3s;
        double upperDepthM = Math.Min(Math.Max(aboveM - upperM, 0), heightM);
        double lowerDepthM = Math.Min(Math.Max(belowM - lowerM, 0), heightM);
        static bool IsNear(double now, double before, double least) =>
            Math.Abs(now - before) <= (DriftShare * Math.Abs(before)) + least;
        if (
            isSettled
            && IsNear(downM3s, judgedAt.FlowM3s, 1e-3)
            && IsNear(upperDepthM, judgedAt.UpperM, 0.01)
            && IsNear(lowerDepthM, judgedAt.LowerM, 0.01)
        )
        {
            return;
        }

        judgedAt = (downM3s, upperDepthM, lowerDepthM);
        isSettled = regime.Follow(downM3s, upperDepthM, lowerDepthM);
    }

    public override FlowSlopes At(double fromM, double toM) =>
        Setting == 0 ? default
        : runsUphill ? Downhill(toM, fromM).Reversed
        : Downhill(fromM, toM);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private FlowSlopes Downhill(double aboveM, double belowM)
    {
        double pushM = (aboveM > upperM ? aboveM : upperM) - belowM + momentumM;
        if (pushM > 0)
            return flowsDown ? Leaving(aboveM, upperM, belowM, lowerM, momentumM, isDownhill: true) : default;
        return flowsUp ? Leaving(belowM, lowerM, aboveM, upperM, -momentumM, isDownhill: false).Reversed : default;
    }

    // The flow from one end, where the water stands at a level over the pipe's invert, to the other.
    private FlowSlopes Leaving(double nearM, double inletM, double farM, double outletM, double keptM, bool isDownhill)
    {
        double depthM = nearM - inletM;
        if (!(depthM >= 0))
            return default;
        (double factor, double factorPerM) = FactorAt(depthM);

        // Water that falls out of the pipe does not feel the level below.
        double brinkShare = isDownhill ? regime.DownBrinkShare : regime.UpBrinkShare;
        double brinkM = outletM + (brinkShare * (depthM < heightM ? depthM : heightM));
        (double dropM, double dropByNear, double dropByFar) =
            farM >= brinkM ? (nearM - farM, 1, -1) : (nearM - brinkM, depthM < heightM ? 1 - brinkShare : 1, 0.0);
        double pushM = dropM + keptM;
        if (pushM <= 0)
            return default;

        // The root of (flow / k)² + inertia × flow = push.
        double scale = conveyance * (isDownhill ? regime.DownShare : regime.UpShare);
        double k = scale * factor;
        double root = Math.Sqrt((inertia * k * inertia * k) + (4 * pushM));
        double perK = 2 * pushM / ((inertia * k) + root);
        double flowM3s = k * perK;
        double perRoot = 1 / root;
        FlowSlopes flow = new(
            flowM3s,
            ((k * dropByNear) + (2 * perK * perK * scale * factorPerM)) * perRoot,
            k * dropByFar * perRoot
        );
        if (
            isDownhill && (culvert is not null || flowM3s * flowM3s > conveyance * factor * conveyance * factor * fallM)
        )
        {
            FlowSlopes most = culvert?.At(depthM) ?? InletLimit(depthM, dropM, dropByNear, dropByFar);
            flow = most.FlowM3s < flowM3s ? most : flow;
        }

        return flow.FlowM3s > flowMaxM3s ? new(flowMaxM3s, 0, 0) : flow;
    }

    // Until its inlet is covered, a pipe takes more than its normal flow only as far as the surface falls more steeply.
    private FlowSlopes InletLimit(double depthM, double dropM, double dropByNear, double dropByFar)
    {
        (double factor, double factorPerM) = FactorAt(depthM);
        double countedM = Math.Max(Math.Min(dropM, regime.DropMaxM), fallM);
        double perFactor = conveyance * Math.Sqrt(countedM);
        double byDrop = countedM == dropM ? factor * perFactor / (2 * countedM) : 0;
        double release = depthM > heightM ? factor * perFactor / (ReleaseShare * heightM) : 0;
        return new(
            (factor * perFactor) + (release * (depthM - heightM)),
            (factorPerM * perFactor) + (byDrop * dropByNear) + release,
            byDrop * dropByFar
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Factor, double PerM) FactorAt(double depthM)
    {
        double at = depthM * slicesPerM;
        if (at >= CrossSection.Slices)
            return (factors[CrossSection.Slices], 0);
        int slice = double.ConvertToIntegerNative<int>(at);
        double rise = factors[slice + 1] - factors[slice];
        return (factors[slice] + (rise * (at - slice)), rise * slicesPerM);
    }
}
