using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Actuators;

/// <summary>
/// Turns an outflow into an opening: the outlet's curve as feed-forward, trimmed by the flow meter. The integral
/// action sits in the trim, the ratio of the metered flow to the curve's flow at the actual opening. That ratio
/// cannot wind up while the valve is saturated, rate-limited or overruled, and it is stable at any cycle time.
/// </summary>
internal sealed class FlowLoop(Tank tank, double integralS, OutletSituation own)
{
    private const double TrimMin = 0.5;
    private const double TrimMax = 2;

    // Below these, meter noise and a half-wetted outlet say more than the outlet's size.
    private const double FlowShareMin = 0.05;
    private const double HeadShareMin = 0.05;

    // An outlet that passes less than this share of its curve is shut, or its meter is dead. Neither tells its size.
    private const double FlowRatioMin = 0.03;

    // A trim below 1 opens the valve wider than its curve says. It fades while too little flows to confirm it, since it
    // may have come from a noisy level, or from rags that have gone.
    private const double ForgetS = 1800;

    // After so many time constants, 5 % are left of what a wrong sensor has taught.
    private const double RelearnConstants = 3;

    private double trim = 1;

    // How long sound sensors must still confirm the trim. Until then one above 1 fades too, since through the outflow
    // limit it would hold the valve against high water.
    private double relearnS;
    private bool isDoubted;

    /// <summary>The outlet's real capacity over its rated one, as learnt so far.</summary>
    public double Trim => trim;

    /// <summary>This cycle's metered flow over the curve's, where that can be judged.</summary>
    public double? FlowRatio { get; private set; }

    private bool IsValve => tank.Outlet.Kind != OutletKind.Pumps;

    /// <summary>
    /// Anything may have happened to a valve while the edge was off, so the meter's next word replaces the trim.
    /// </summary>
    public void Doubt() => isDoubted = IsValve;

    /// <summary>Learns from the meter, and returns the best knowledge of the outflow.</summary>
    public Reading Update(Situation seen)
    {
        FlowRatio = null;
        relearnS = seen.IsLevelOrMeterSuspected ? RelearnConstants * integralS : relearnS;
        bool isMetered = own.MeteredOutflowM3s.TryGet(out double meteredM3s);
        if (!seen.LevelM.TryGet(out double levelM))
            return isMetered ? own.MeteredOutflowM3s : seen.LevelM;
        double curveM3s = own.Opening * tank.Outlet.CapacityM3sAt(levelM);
        if (!isMetered)
            return Reading.Of(trim * curveM3s);
        if (
            curveM3s > tank.Outlet.RatedFlowM3s * FlowShareMin
            && levelM - tank.Outlet.InvertM > tank.Storage.DepthM * HeadShareMin
        )
        {
            FlowRatio = meteredM3s / curveM3s;
            relearnS = Math.Max(relearnS - seen.StepS, 0);
            double shown = FlowRatio < FlowRatioMin ? 1 : Math.Clamp(meteredM3s / curveM3s, TrimMin, TrimMax);
            if (integralS > 0)
                trim += (shown - trim) * ShareOf(seen.StepS, integralS);
        }
        else if ((trim < 1 || relearnS > 0) && IsValve)
        {
            trim += (1 - trim) * ShareOf(seen.StepS, ForgetS);
        }

        isDoubted = false;
        return own.MeteredOutflowM3s;
    }

    /// <summary>The opening for a flow. An unknown level counts as a full tank, so the flow is not exceeded.</summary>
    public double OpeningFor(double flowM3s, Situation seen) =>
        tank.Outlet.OpeningFor(flowM3s / trim, seen.LevelM.OrNull() ?? tank.Storage.DepthM);

    public double OpeningFor(in SetPoint setPoint, Situation seen) =>
        setPoint.Kind == SetPointKind.Opening ? setPoint.Value : OpeningFor(setPoint.Value, seen);

    public void Keep(StateArchive archive)
    {
        archive.Keep("trim", ref trim);
        archive.Keep("relearnS", ref relearnS);
        archive.Keep("isDoubted", ref isDoubted);
    }

    private double ShareOf(double stepS, double constantS) => isDoubted ? 1 : stepS / (stepS + constantS);
}
