using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>Scales one measured value, refuses it when it is stale, out of range or jumping, and filters it.</summary>
/// <param name="plausible">What is believed where the site file says nothing.</param>
internal sealed class AnalogSignal(SignalSettings settings, PointRange plausible)
{
    // A value that stays where it jumped to for this long is believed.
    private const double SettleS = 30;
    private const double JumpNoiseBands = 10;
    private const double NearTopShare = 0.25;

    private readonly double min = settings.Min ?? plausible.Min;
    private readonly double max = settings.Max ?? plausible.Max;
    private readonly double rateMaxPerS = settings.RateMaxPerS ?? plausible.RateMaxPerS;

    // The filter never lags by more than noise can explain. Of a site's own point, the noise is not known.
    private readonly double lagMax = settings.Point.IsOwn ? double.PositiveInfinity : plausible.NoiseBand;
    private bool hasValue;
    private double accepted;
    private double filtered;
    private double sinceAcceptedS;
    private double candidate;
    private double candidateHeldS = -1;

    /// <summary>With the catalogue's range. Without one, every value is believed.</summary>
    public AnalogSignal(SignalSettings settings)
        : this(settings, PointCatalogue.Of(settings.Point.Kind).Range ?? Unlimited) { }

    private static PointRange Unlimited => new(double.MinValue, double.MaxValue, double.MaxValue, NoiseBand: 0);

    public SignalSettings Settings => settings;

    /// <summary>True if the latest accepted value was the one before it, to the last digit.</summary>
    public bool IsUnchanged { get; private set; }

    /// <summary>The highest value that the signal can give.</summary>
    public double Top { get; } =
        Math.Min(
            settings.Max ?? plausible.Max,
            settings.Scaling.Loop is var (at4mA, at20mA) ? Math.Max(at4mA, at20mA) : double.MaxValue
        );

    /// <summary>
    /// True if a reading that is out of range lies just past <see cref="Top"/>, and got there by rising. One that leaps
    /// there is an error code or a short circuit.
    /// </summary>
    public bool HasRisenPastTop(FieldInputs inputs)
    {
        RawInput raw = inputs[settings.Point];
        double? value = settings.Scaling.Saturated(raw.Reading) ?? settings.Scaling.Apply(raw.Reading).OrNull();
        double nearby = NearTopShare * Math.Abs(Top);
        return raw.AgeS <= settings.StaleAfterS
            && value >= Top
            && value <= Top + nearby
            && (!hasValue || accepted >= Top - nearby);
    }

    public Reading Update(FieldInputs inputs, double stepS)
    {
        sinceAcceptedS += stepS;
        RawInput raw = inputs[settings.Point];
        Reading scaled = settings.Scaling.Apply(raw.Reading);
        if (!scaled.TryGet(out double value))
            return scaled;
        if (!(raw.AgeS <= settings.StaleAfterS))
            return Reading.Bad(Quality.Stale);
        if (value < min || value > max)
            return Reading.Bad(Quality.OutOfRange);
        if (hasValue && IsJump(value - accepted, sinceAcceptedS) && !HasSettled(value, stepS))
            return Reading.Bad(Quality.Jumped);
        filtered =
            hasValue && sinceAcceptedS < settings.FilterS
                ? Math.Clamp(
                    filtered + ((value - filtered) * sinceAcceptedS / settings.FilterS),
                    value - lagMax,
                    value + lagMax
                )
                : value;
        IsUnchanged = hasValue && value == accepted;
        hasValue = true;
        accepted = value;
        sinceAcceptedS = 0;
        candidateHeldS = -1;
        return Reading.Of(filtered);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("hasValue", ref hasValue);
        archive.Keep("accepted", ref accepted);
        archive.Keep("filtered", ref filtered);
        archive.Keep("sinceAcceptedS", ref sinceAcceptedS);
        archive.Keep("candidate", ref candidate);
        archive.Keep("candidateHeldS", ref candidateHeldS);
    }

    private bool IsJump(double change, double overS) =>
        Math.Abs(change) > (rateMaxPerS * overS) + (JumpNoiseBands * plausible.NoiseBand);

    private bool HasSettled(double value, double stepS)
    {
        candidateHeldS = candidateHeldS < 0 || IsJump(value - candidate, stepS) ? 0 : candidateHeldS + stepS;
        candidate = value;
        return candidateHeldS >= SettleS;
    }
}
