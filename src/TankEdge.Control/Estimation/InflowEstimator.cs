using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Estimation;

/// <summary>
/// Finds the inflow from the tank's own water balance with a Kalman filter. The inflow is a gain times the runoff
/// model's flow, plus a rest: sewage, other tanks' outflow, and all the rain where there is no gauge. The filter's
/// states are the volume, the rest and the gain.
/// </summary>
internal sealed class InflowEstimator(Tank tank, EstimationSettings settings)
{
    // In half an hour the rest may wander by this share of the rated outflow, and this share of the storm flow.
    private const double WanderS = 1800;
    private const double CalmWander = 0.03;
    private const double StormWander = 0.35;

    // The gain may wander by a third in a day of rain.
    private const double GainVariancePerS = 0.1 / 86400;
    private const double GainVarianceMax = 0.05;

    // A level that is five deviations off is a sudden change of inflow, not noise.
    private const double SurpriseMin = 25;
    private const double CrestMarginM = 0.03;

    private readonly RunoffModel runoff = new(settings.Areas);

    // The covariances of volume (v), rest (r) and gain (g).
    private double vv,
        vr,
        vg,
        rr,
        rg,
        gg = GainVarianceMax;
    private double volumeM3;
    private double restM3s;
    private double gain = 1;
    private double baseM3s;
    private double lastOutflowM3s;
    private bool isTracking;
    private bool hasModel;

    public double VolumeM3 => Math.Max(volumeM3, 0);

    public double RainMmPerS => runoff.RainMmPerS;

    /// <summary>The runoff model's own flow, which no level has corrected.</summary>
    public double RunoffM3s => runoff.FlowM3s;

    /// <summary>Unknown until two levels in a row have been seen.</summary>
    public Reading InflowM3s { get; private set; }

    /// <summary>From the level over a weir; without one, what the balance cannot store.</summary>
    public double OverflowM3s { get; private set; }

    public void Update(Situation seen)
    {
        hasModel = seen.RainMm.TryGet(out double rainMm) && settings.Areas.Count > 0;
        runoff.Advance(seen.RainMm.IsGood ? rainMm : 0, seen.StepS);
        bool wasTracking = isTracking;
        isTracking = seen.LevelM.TryGet(out double levelM) & seen.OutflowM3s.TryGet(out double outflowM3s);
        if (!isTracking || !wasTracking)
        {
            InflowM3s = default;
            OverflowM3s = 0;
            if (isTracking)
                Restart(levelM, outflowM3s);
            return;
        }

        OverflowM3s = tank.Weir?.FlowM3sAt(levelM - tank.Storage.DepthM) ?? 0;

        // Pumps switch at the start of a step and then hold; a valve's flow glides with the level.
        double leftM3s =
            tank.Outlet.Kind == OutletKind.Pumps && tank.Controlled ? outflowM3s : (outflowM3s + lastOutflowM3s) / 2;
        lastOutflowM3s = outflowM3s;
        Predict(leftM3s + OverflowM3s, seen.StepS);
        if (tank.Weir is null && levelM > tank.Storage.DepthM - CrestMarginM && volumeM3 > tank.Storage.CapacityM3)
            Spill(seen.StepS);
        else
            Correct(levelM, seen.StepS);
        baseM3s += (Math.Max(restM3s, 0) - baseM3s) * Math.Min(seen.StepS / (restM3s < baseM3s ? 3600 : 12 * 3600), 1);
        InflowM3s = Reading.Of(Math.Max((gain * runoff.FlowM3s) + restM3s, 0));
    }

    /// <summary>Fills in the inflow of each coming step of <see cref="Prediction.StepS"/>.</summary>
    public void Forecast(Span<double> inflowsM3s)
    {
        runoff.Forecast(inflowsM3s);
        double excessM3s = restM3s - baseM3s;
        double fade = Math.Exp(-Prediction.StepS / RestFadeS(excessM3s));
        foreach (ref double inflowM3s in inflowsM3s)
            inflowM3s = Math.Max((gain * inflowM3s) + baseM3s + (excessM3s *= fade), 0);
    }

    public void Keep(StateArchive archive)
    {
        runoff.Keep(archive.Part("runoff"));
        Span<double> filter = [volumeM3, restM3s, gain, baseM3s, lastOutflowM3s, vv, vr, vg, rr, rg, gg];
        archive.Keep("filter", filter);
        volumeM3 = filter[0];
        restM3s = filter[1];
        gain = filter[2];
        baseM3s = filter[3];
        lastOutflowM3s = filter[4];
        vv = filter[5];
        vr = filter[6];
        vg = filter[7];
        rr = filter[8];
        rg = filter[9];
        gg = filter[10];
        archive.Keep("isTracking", ref isTracking);
    }

    // Beside a runoff model the rest is mostly other tanks emptying, which lasts for hours. Otherwise it is the rain.
    private double RestFadeS(double excessM3s) =>
        excessM3s < 0 || excessM3s > tank.Outlet.RatedFlowM3s ? 1800
        : hasModel ? 4 * 3600
        : 2 * 3600;

    private void Restart(double levelM, double outflowM3s)
    {
        volumeM3 = tank.Storage.VolumeM3At(levelM);
        lastOutflowM3s = outflowM3s;
        vv = NoiseVariance(levelM);
        vr = 0;
        vg = 0;
        rr = tank.Outlet.RatedFlowM3s * tank.Outlet.RatedFlowM3s;
        rg = 0;
    }

    private double NoiseVariance(double levelM)
    {
        double noiseM3 = tank.Storage.AreaM2At(levelM) * settings.LevelNoiseM;
        return noiseM3 * noiseM3;
    }

    private void Predict(double leavingM3s, double stepS)
    {
        // In dry weather these decay toward denormal numbers, which are slow.
        (vg, rg) = Math.Abs(vg) + Math.Abs(rg) < 1e-30 ? (0, 0) : (vg, rg);
        double modelM3 = runoff.FlowM3s * stepS;
        volumeM3 += (gain * modelM3) + ((restM3s - leavingM3s) * stepS);
        double wanderM3s =
            (CalmWander * tank.Outlet.RatedFlowM3s) + (StormWander * (Math.Abs(restM3s - baseM3s) + runoff.FlowM3s));
        rr += wanderM3s * wanderM3s * stepS / WanderS;
        gg += modelM3 > 0 && gg < GainVarianceMax ? GainVariancePerS * stepS : 0;
        double newVr = vr + (stepS * rr) + (modelM3 * rg);
        double newVg = vg + (stepS * rg) + (modelM3 * gg);
        vv = vv + (stepS * (vr + newVr)) + (modelM3 * (vg + newVg));
        vr = newVr;
        vg = newVg;
    }

    private void Correct(double levelM, double stepS)
    {
        double errorM3 = tank.Storage.VolumeM3At(levelM) - volumeM3;
        double noise = NoiseVariance(levelM);
        if (errorM3 * errorM3 > SurpriseMin * (vv + noise))
        {
            double jumpM3s = errorM3 / Math.Max(stepS, 120);
            vv = vv + (errorM3 * errorM3);
            vr = vr + (errorM3 * jumpM3s);
            rr = rr + (2 * jumpM3s * jumpM3s);
        }

        double weight = 1 / (vv + noise);
        double toVolume = vv * weight;
        double toRest = vr * weight;
        double toGain = vg * weight;
        volumeM3 = volumeM3 + (toVolume * errorM3);
        restM3s = restM3s + (toRest * errorM3);
        gain = Math.Clamp(gain + (toGain * errorM3), 0.2, 3);
        rr = rr - (toRest * vr);
        rg = rg - (toRest * vg);
        gg = gg - (toGain * vg);
        vv = vv * noise * weight;
        vr = vr * noise * weight;
        vg = vg * noise * weight;
    }

    // At the crest the level says only that the inflow exceeds the outflow, so the model runs on by itself.
    private void Spill(double stepS)
    {
        OverflowM3s = stepS > 0 ? (volumeM3 - tank.Storage.CapacityM3) / stepS : 0;
        restM3s += (baseM3s - restM3s) * Math.Min(stepS / RestFadeS(restM3s - baseM3s), 1);
        Restart(tank.Storage.DepthM, lastOutflowM3s);
    }
}
