using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Signals;

/// <summary>
/// One level sensor, watched for a frozen value. Stillness alone proves nothing: a dry tank, a tank at its weir and a
/// shut tank in dry weather all stand still. So a level is frozen only when something should have moved it.
/// </summary>
internal sealed class LevelSensor(SignalSettings settings, Tank tank)
{
    private const double DryShare = 0.04;
    private const double FullShare = 0.98;
    private const double RainThatShowsMm = 2;

    // Outflow may match inflow for a while, but no inflow stays the same for this many times the allowed stillness.
    private const double SteadyFlowPatience = 6;

    private readonly AnalogSignal signal = new(settings, PlausibleFor(tank.Storage.DepthM));
    private double stillS;
    private double rainMm;
    private double drainedM3;

    public static Plausible PlausibleFor(double depthM) =>
        new(-0.3, depthM + Math.Max(2, depthM / 2), RateMaxPerS: Math.Max(0.05, depthM / 100), NoiseBand: 0.05);

    /// <param name="seen">Has this cycle's rain, and still the previous cycle's outflow.</param>
    public Reading Update(FieldInputs inputs, Situation seen)
    {
        Reading level = signal.Update(inputs, seen.StepS);
        if (!level.TryGet(out double levelM))
            return level;
        double share = levelM / tank.Storage.DepthM;
        bool hasPumped = tank.Outlet.Kind == OutletKind.Pumps && (drainedM3 > 0 || seen.Opening > 0);

        // A full tank may stand at its crest for hours. Only a high float that is down shows that it does not.
        bool mayRest = share > FullShare ? !seen.HighFloat.IsOff : share < DryShare && !hasPumped;
        if (!signal.IsUnchanged || settings.FrozenAfterS == 0 || mayRest)
        {
            stillS = rainMm = drainedM3 = 0;
            return level;
        }

        stillS += seen.StepS;
        rainMm += seen.RainMm.OrNull() ?? 0;
        drainedM3 += seen.Opening * tank.Outlet.CapacityM3sAt(levelM) * seen.StepS;
        return ShouldHaveMoved(levelM) ? Reading.Bad(Quality.Frozen) : level;
    }

    public void Keep(StateArchive archive)
    {
        signal.Keep(archive);
        archive.Keep("stillS", ref stillS);
        archive.Keep("rainMm", ref rainMm);
        archive.Keep("drainedM3", ref drainedM3);
    }

    private bool ShouldHaveMoved(double levelM)
    {
        // Pumps cannot wait for a timer: by then they would have run dry.
        if (
            tank is { Outlet.Kind: OutletKind.Pumps, Controlled: true }
            && drainedM3 > Math.Max(tank.Storage.VolumeM3At(levelM) / 2, 1)
        )
        {
            return true;
        }

        bool rainReaches = rainMm >= RainThatShowsMm && tank.BypassM3s is null;
        bool drainedLong =
            stillS >= settings.FrozenAfterS * SteadyFlowPatience && drainedM3 > tank.Storage.CapacityM3 / 20;
        return (stillS >= settings.FrozenAfterS && rainReaches) || drainedLong;
    }
}
