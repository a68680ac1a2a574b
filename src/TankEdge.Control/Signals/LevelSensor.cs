using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Signals;

/// <summary>
/// One level sensor, watched for a frozen value. Stillness alone proves nothing: a dry tank, a tank at its weir and a
/// shut tank in dry weather all stand still. So a level is frozen only when something should have moved it.
/// </summary>
internal sealed class LevelSensor(SignalSettings settings, Tank tank, IReadOnlyList<SiteOutlet> outlets)
{
    private const double DryShare = 0.04;
    private const double FullShare = 0.98;
    private const double RainThatShowsMm = 2;
    private const double FallThatShowsM = 0.02;

    // Outflow may match inflow for a while, but no inflow stays the same for this many times the allowed stillness.
    private const double SteadyFlowPatience = 6;

    private readonly AnalogSignal signal = new(settings, PlausibleFor(tank.Storage.DepthM));
    private readonly Tank[] throughOutlets = [.. outlets.Select(outlet => outlet.Tank)];
    private readonly bool drivesPumps = outlets.Any(outlet =>
        outlet.Tank is { Outlet.Kind: OutletKind.Pumps, Controlled: true }
    );
    private double stillS;
    private double rainMm;
    private double drainedM3;

    // The part of it that went by gravity.
    private double unpumpedM3;

    /// <summary>The level that the water has passed, while the sensor is saturated.</summary>
    public double? OverRangeM { get; private set; }

    /// <summary>True if the latest level is the one before it, where the water has no cause to rest.</summary>
    public bool IsStill { get; private set; }

    public static PointRange PlausibleFor(double depthM) =>
        new(-0.3, depthM + Math.Max(2, depthM / 2), RateMaxPerS: Math.Max(0.05, depthM / 100), NoiseBand: 0.05);

    /// <param name="seen">Has this cycle's rain, and still the previous cycle's outflow.</param>
    public Reading Update(FieldInputs inputs, Situation seen)
    {
        Reading level = signal.Update(inputs, seen.StepS);
        OverRangeM = level.Quality == Quality.OutOfRange && signal.HasRisenPastTop(inputs) ? signal.Top : null;
        IsStill = false;
        if (!level.TryGet(out double levelM))
            return level;
        double share = levelM / tank.Storage.DepthM;

        // A full tank may stand at its crest for hours. Only a high float that is down shows that it does not.
        // So may a level beyond the end of the sensor's range.
        bool isAtTop = share > FullShare || levelM >= signal.Top - FallThatShowsM;
        bool mayRest = isAtTop ? !IsBelowHighFloat(seen, levelM) : share < DryShare && !HasPumped(seen);
        if (!signal.IsUnchanged || settings.FrozenAfterS == 0 || mayRest)
        {
            stillS = rainMm = drainedM3 = unpumpedM3 = 0;
            return level;
        }

        IsStill = true;
        stillS += seen.StepS;
        rainMm += seen.RainMm.OrNull() ?? 0;
        for (int index = 0; index < throughOutlets.Length; index++)
        {
            Outlet outlet = throughOutlets[index].Outlet;
            double leftM3 = seen.Outlets[index].Opening * outlet.CapacityM3sAt(levelM) * seen.StepS;
            drainedM3 += leftM3;
            unpumpedM3 += outlet.Kind == OutletKind.Pumps ? 0 : leftM3;
        }
        return ShouldHaveMoved(levelM) ? Reading.Bad(Quality.Frozen) : level;
    }

    public void Keep(StateArchive archive)
    {
        signal.Keep(archive);
        archive.Keep("stillS", ref stillS);
        archive.Keep("rainMm", ref rainMm);
        archive.Keep("drainedM3", ref drainedM3);
        archive.Keep("unpumpedM3", ref unpumpedM3);
    }

    private bool IsBelowHighFloat(Situation seen, double levelM) =>
        seen.HighFloat.IsOff && (levelM / tank.Storage.DepthM > FullShare || seen.LevelAtMostM < levelM);

    private bool HasPumped(Situation seen)
    {
        for (int index = 0; index < throughOutlets.Length; index++)
        {
            bool hasRun = drainedM3 > unpumpedM3 || seen.Outlets[index].Opening > 0;
            if (throughOutlets[index].Outlet.Kind == OutletKind.Pumps && hasRun)
                return true;
        }

        return false;
    }

    private bool ShouldHaveMoved(double levelM)
    {
        // Pumps cannot wait for a timer: by then they would have run dry. What a throttle beside them has let out
        // counts too, once the pumps alone should have moved the level.
        double halfM3 = Math.Max(tank.Storage.VolumeM3At(levelM) / 2, 1);
        double showsM3 = Math.Min(tank.Storage.AreaM2At(levelM) * FallThatShowsM, halfM3);
        if (drivesPumps && drainedM3 > halfM3 && drainedM3 - unpumpedM3 > showsM3)
            return true;

        bool rainReaches = rainMm >= RainThatShowsMm && tank.BypassM3s is null;
        bool drainedLong =
            stillS >= settings.FrozenAfterS * SteadyFlowPatience && drainedM3 > tank.Storage.CapacityM3 / 20;
        return (stillS >= settings.FrozenAfterS && rainReaches) || drainedLong;
    }
}
