using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// How SWMM's steady flow through a conduit differs from Manning's at the inlet depth: by the depths further along, by
/// local losses, and by the change of speed. Equations: SWMM's reference manual, volume II, chapter 3.
/// </summary>
internal sealed class PipeRegime(Conduit pipe, CrossSection section, Routing routing, double roughness)
{
    // Each step goes this far toward the new regime, so that it cannot swing.
    private const double Pace = 0.4;
    private const double SettledShare = 0.004;
    private const double UsualBrinkShare = 0.7;
    private const double FilmShare = 0.002;

    private readonly End upper = EndOf(pipe, isInlet: pipe.InletM >= pipe.OutletM);
    private readonly End lower = EndOf(pipe, isInlet: pipe.InletM < pipe.OutletM);
    private readonly double normalM3sPerFactor = Math.Sqrt(routing.FallMOf(pipe) / pipe.LengthM) / roughness;
    private double downBrinkShare = UsualBrinkShare;
    private double upBrinkShare = UsualBrinkShare;

    /// <summary>The flow downhill as a share of Manning's.</summary>
    public double DownShare { get; private set; } = 1;

    public double UpShare { get; private set; } = 1;

    /// <summary>The depth at a free lower end as a share of that at the upper one; 0 unless it is free.</summary>
    public double DownBrinkShare => lower.IsFree ? downBrinkShare : 0;

    public double UpBrinkShare => upper.IsFree ? upBrinkShare : 0;

    /// <summary>The fall of the surface at which the flow at the inlet turns critical.</summary>
    public double DropMaxM { get; private set; } = double.PositiveInfinity;

    /// <summary>Moves toward the regime of a flow downhill and two depths. True if it was there already.</summary>
    public bool Follow(double downM3s, double upperM, double lowerM)
    {
        bool isDown = downM3s >= 0;
        double flowM3s = Math.Abs(downM3s) / pipe.Barrels;
        double filmM = FilmShare * section.HeightM;
        double nearM = Math.Max(isDown ? upperM : lowerM, filmM);
        double farM = Math.Max(isDown ? lowerM : upperM, filmM);
        End far = isDown ? lower : upper;
        ref double brinkShare = ref isDown ? ref downBrinkShare : ref upBrinkShare;
        double brinkGap = 0;
        if (far.IsFree && flowM3s > 0)
        {
            double brinkM = section.BrinkM(flowM3s, normalM3sPerFactor, halvings: 10, far.IsAtNormalDepth);
            brinkGap = Math.Min(brinkM / nearM, 1) - brinkShare;
            brinkShare += Pace * brinkGap;
        }

        bool falls = far.IsFree && farM < brinkShare * nearM;
        farM = falls ? Math.Max(brinkShare * nearM, filmM) : farM;
        double gap = ShareOf(flowM3s, nearM, farM, isDown) - (isDown ? DownShare : UpShare);
        DownShare += isDown ? Pace * gap : 0;
        UpShare += isDown ? 0 : Pace * gap;
        DropMaxM =
            routing.LimitsAtCriticalFlow && !falls && !upper.IsOutfall && !lower.IsOutfall
                ? pipe.LengthM * Math.Pow(section.CriticalM3sAt(nearM) * roughness / section.FactorAt(nearM), 2)
                : double.PositiveInfinity;
        return Math.Abs(gap) < SettledShare && Math.Abs(brinkGap) < SettledShare;
    }

    private static End EndOf(Conduit pipe, bool isInlet)
    {
        Node node = isInlet ? pipe.From : pipe.To;
        bool isRaised = (isInlet ? pipe.InletM : pipe.OutletM) > node.FloorM;
        return new End(
            IsFree: isRaised || node is Outfall,
            IsOutfall: node is Outfall,
            IsAtNormalDepth: !isRaised && node is Outfall { IsAtNormalDepth: true },
            isInlet ? pipe.LocalLosses.Entry : pipe.LocalLosses.Exit
        );
    }

    private double ShareOf(double flowM3s, double nearM, double farM, bool isDown)
    {
        double middleM = (nearM + farM) / 2;
        double nearM2 = section.AreaM2At(nearM);
        double middleM2 = section.AreaM2At(middleM);
        double farM2 = section.AreaM2At(farM);

        // Fast water is governed from upstream, and SWMM damps its inertia.
        double calm = Math.Clamp(2 * (1 - (flowM3s / section.CriticalM3sAt(middleM))), 0, 1);
        double weight = isDown ? calm : 1;
        double radiusM = double.Lerp(section.RadiusMAt(nearM), section.RadiusMAt(middleM), weight);
        double friction =
            Routing.Gravity * roughness * roughness * pipe.LengthM / (middleM2 * radiusM * Math.Cbrt(radiusM));
        (End near, End far) = isDown ? (upper, lower) : (lower, upper);
        double losses =
            ((near.Loss / nearM2) + (far.Loss / Math.Max(farM2, nearM2 / 20)) + (pipe.LocalLosses.Along / middleM2))
            / 2;
        double speeding = (routing.InertiaShare ?? calm) * (nearM2 - farM2) / (middleM2 * middleM2);
        double resistance = Math.Max(friction + losses + speeding, friction / 3);
        double conveyance = Math.Sqrt(Routing.Gravity * double.Lerp(nearM2, middleM2, weight) / resistance);
        return Math.Clamp(conveyance * roughness * Math.Sqrt(pipe.LengthM) / section.FactorAt(nearM), 0.02, 3);
    }

    /// <param name="IsFree">True if the water can fall out of it.</param>
    private readonly record struct End(bool IsFree, bool IsOutfall, bool IsAtNormalDepth, double Loss);
}
