using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>Watches one level sensor's own values, before the filter has hidden their noise and their steps.</summary>
internal sealed class LevelWatch
{
    // Noise of less than this share of the depth does no harm, whatever the sensor should achieve.
    private const double HarmlessNoiseShare = 1.0 / 300;
    private const double NoiseMargin = 1.6;

    private readonly SignalSettings signal;
    private readonly StorageCurve storage;
    private readonly RecentFlows flows;
    private readonly NoiseCheck noise;
    private readonly StillnessCheck stillness;

    public LevelWatch(SignalSettings signal, ControlSettings site, RecentFlows flows)
    {
        this.signal = signal;
        this.flows = flows;
        storage = site.Tank.Storage;
        noise = new NoiseCheck(
            Math.Max(NoiseMargin * site.Estimation.LevelNoiseM, HarmlessNoiseShare * storage.DepthM)
        );
        stillness = new StillnessCheck(site.Tank, noise, flows);
    }

    public bool IsFrozen => stillness.IsFrozen;

    public bool IsNoisy => noise.IsNoisy;

    /// <summary>True while it may yet turn out to be frozen or noisy.</summary>
    public bool IsSuspect => stillness.IsStill || noise.IsSuspect;

    /// <inheritdoc cref="StillnessCheck.Update"/>
    public void Update(FieldInputs inputs, Period period, bool isSoaked, bool isContradicted)
    {
        RawInput raw = inputs[signal.Point];
        double? freshM = raw.AgeS <= signal.StaleAfterS ? signal.Scaling.Apply(raw.Reading).OrNull() : null;

        // What is this far out is an error code, and has an alarm of its own.
        double readingM = freshM is { } valueM && Math.Abs(valueM) < 3 * storage.DepthM ? valueM : double.NaN;
        double areaM2 = storage.AreaM2At(period.LevelM.OrNull() ?? storage.DepthM);
        noise.Update(readingM, period, switchedM: flows.SwitchedM3s * period.DurationS / areaM2);
        if (signal.FrozenAfterS > 0)
            stillness.Update(readingM, period, isSoaked, isContradicted);
    }

    public void KeepDurable(StateArchive archive) => stillness.KeepDurable(archive.Part(signal.Point.ToString()));

    public void KeepTransient(StateArchive archive)
    {
        archive = archive.Part(signal.Point.ToString());
        noise.Keep(archive.Part("noise"));
        stillness.KeepTransient(archive);
    }
}
