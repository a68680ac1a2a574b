using System.Globalization;
using System.Runtime.CompilerServices;

namespace TankEdge.Core.Field;

/// <summary>Whether a value can be used, and if not, why. The numbers are stored in journals.</summary>
public enum Quality : byte
{
    /// <summary>Not wired, or not read yet.</summary>
    Missing = 0,
    Good = 1,

    /// <summary>The device or the transmitter reports a failure, or sent something that is not a number.</summary>
    Failed = 2,
    Stale = 3,
    OutOfRange = 4,
    Frozen = 5,
    Jumped = 6,
}

/// <summary>A value that may be unknown. The default is <see cref="Quality.Missing"/>.</summary>
public readonly record struct Reading
{
    private readonly double value;

    private Reading(double value, Quality quality)
    {
        this.value = value;
        Quality = quality;
    }

    public Quality Quality { get; }

    public bool IsGood => Quality == Quality.Good;

    /// <summary>True for a contact that is known to be closed.</summary>
    public bool IsOn => IsGood && value != 0;

    /// <summary>True for a contact that is known to be open.</summary>
    public bool IsOff => IsGood && value == 0;

    /// <summary>A good reading, or a failed one for NaN and the infinities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Reading Of(double value) => double.IsFinite(value) ? new(value, Quality.Good) : Bad(Quality.Failed);

    public static Reading Of(bool on) => new(on ? 1 : 0, Quality.Good);

    public static Reading Bad(Quality quality) =>
        quality != Quality.Good
            ? new(0, quality)
            : throw new ArgumentOutOfRangeException(nameof(quality), "A good reading needs a value.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(out double known)
    {
        known = IsGood ? value : double.NaN;
        return IsGood;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double? OrNull() => IsGood ? value : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reading Times(double factor) => IsGood ? Of(value * factor) : this;

    public override string ToString() => IsGood ? value.ToString(CultureInfo.InvariantCulture) : Quality.ToString();
}
