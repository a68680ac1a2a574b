using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>Finds a rain gauge that counts nothing while the tank takes in a storm.</summary>
/// <param name="areaM2">Of the catchments; 0 if they are not known.</param>
internal sealed class GaugeCheck(Tank tank, double areaM2)
{
    // Sewage and other tanks' outflow stay under the ceiling. The rest of this allows for the model's error.
    private const double StormCeilings = 1.5;
    private const double StormCapacityShare = 0.25;
    private const double StormRainM = 0.001;
    private const double RainlessMinS = 6 * 3600;

    // A level that leaps has been set anew, and says little of the inflow.
    private const double PeriodShareMax = 0.1;

    private readonly double calmM3s = tank.BypassM3s is null ? StormCeilings * tank.AutonomousCeilingM3s : 0;
    private readonly double stormM3 = Math.Max(StormCapacityShare * tank.Storage.CapacityM3, StormRainM * areaM2);
    private double excessM3;
    private bool isDead;

    /// <summary>It holds until the gauge counts again.</summary>
    public bool IsDead => isDead;

    public void Update(Period period, RainMemory rain, bool isLevelSound)
    {
        isDead &= rain.RainlessS > 0;
        bool isJudged = isLevelSound && period.RainMm.IsGood && rain.IsDry && rain.RainlessS >= RainlessMinS;
        if (!isJudged || !period.InflowM3s.TryGet(out double inflowM3s))
        {
            excessM3 = 0;
            return;
        }

        double usualM3s = Math.Max(calmM3s, (StormCeilings * period.OutflowM3s.OrNull()) ?? 0);
        double addedM3 = Math.Min((inflowM3s - usualM3s) * period.DurationS, PeriodShareMax * stormM3);
        excessM3 = Math.Max((excessM3 * (1 - period.ShareOf(RainlessMinS))) + addedM3, 0);

        // A storm ends and a burst main does not, so the verdict waits until the tank has stopped filling fast.
        isDead |= excessM3 >= stormM3 && addedM3 < 0;
    }

    public void KeepDurable(StateArchive archive) => archive.KeepIfSet("isDead", ref isDead);

    public void KeepTransient(StateArchive archive) => archive.Keep("excessM3", ref excessM3);
}
