using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>A link that holds no water, and whose flow is a function of the two levels alone.</summary>
internal abstract class StructureLaw(Passage link) : LinkLaw(link)
{
    /// <summary>A flow that would start at once rises over this much depth or head instead.</summary>
    protected const double OnsetM = 0.005;

    private const double NudgeM = 1e-4;

    public override FlowSlopes At(double fromM, double toM)
    {
        if (Setting == 0)
            return default;
        double flowM3s = FlowM3sAt(fromM, toM);
        return new(
            flowM3s,
            Math.Max(FlowM3sAt(fromM + NudgeM, toM) - flowM3s, 0) / NudgeM,
            Math.Min(FlowM3sAt(fromM, toM + NudgeM) - flowM3s, 0) / NudgeM
        );
    }

    protected static double Onset(double heightM) => Math.Clamp(heightM / OnsetM, 0, 1);

    protected abstract double FlowM3sAt(double fromM, double toM);
}

/// <summary>An opening with a crest, through which water runs from the higher side to the lower.</summary>
internal abstract class OpeningLaw(Passage link, Routing routing) : StructureLaw(link)
{
    protected sealed override double FlowM3sAt(double fromM, double toM)
    {
        toM = routing.IsDynamic ? toM : Link.From.FloorM;
        if (Math.Max(fromM, toM) <= Link.InletM || !(fromM >= toM ? FlowsForward : FlowsBack))
            return 0;

        // The root's slope at no difference is infinite, which no iteration would settle on.
        double flowM3s = ThroughM3s(Math.Max(fromM, toM), Math.Min(fromM, toM), isForward: fromM >= toM);
        return Math.CopySign(flowM3s * Math.Sqrt(Onset(Math.Abs(fromM - toM))), fromM - toM);
    }

    /// <summary>Villemonte's share of a weir's free flow that passes when water stands behind it.</summary>
    protected static double Drowned(double headM, double tailM, double power) =>
        tailM > 0 ? Math.Pow(1 - Math.Pow(tailM / headM, power), 0.385) : 1;

    /// <summary>The head that is left after lifting a flap gate, by Armco's formula in SI units.</summary>
    protected double PastFlapM(double headM, double speedMs) =>
        Link.HasFlapGate && headM > 0 && double.IsFinite(speedMs)
            ? Math.Max(
                headM - (4 / Routing.Gravity * speedMs * speedMs * Math.Exp(-2.083 * speedMs / Math.Sqrt(headM))),
                0
            )
            : headM;

    protected abstract double ThroughM3s(double highM, double lowM, bool isForward);
}
