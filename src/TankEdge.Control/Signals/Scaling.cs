using System.Runtime.CompilerServices;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>
/// From a device's number to a measurement: raw × factor + offset, and then the current loop, if any.
/// </summary>
public sealed record Scaling
{
    // NAMUR NE 43: between the inner pair is a measurement; at or beyond the outer pair the transmitter has failed.
    private const double FailureLowMilliamps = 3.6;
    private const double MeasurementLowMilliamps = 3.8;
    private const double MeasurementHighMilliamps = 20.5;
    private const double FailureHighMilliamps = 21;

    public double Factor { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>If set, raw × factor + offset is a current in mA, and these are the measurements at its ends.</summary>
    public (double At4mA, double At20mA)? Loop { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reading Apply(Reading raw)
    {
        if (!raw.TryGet(out double number))
            return raw;
        double scaled = (number * Factor) + Offset;
        return Loop is var (low, high) ? FromCurrent(scaled, low, high) : Reading.Of(scaled);
    }

    /// <summary>
    /// The number that a sound device would give for a measurement. A transmitter saturates at its ends.
    /// </summary>
    public double ToRaw(double measurement)
    {
        double scaled = Loop is var (low, high)
            ? Math.Clamp(4 + (16 * (measurement - low) / (high - low)), 3.85, 20.45)
            : measurement;
        return (scaled - Offset) / Factor;
    }

    /// <summary>
    /// The measurement that a saturated loop stands for, by the nearer end of its range. Null for any other.
    /// </summary>
    internal double? Saturated(Reading raw) =>
        Loop is var (low, high) && Apply(raw).Quality == Quality.OutOfRange
            ? (raw.OrNull() * Factor) + Offset > MeasurementHighMilliamps
                ? high
                : low
            : null;

    private static Reading FromCurrent(double milliamps, double low, double high) =>
        milliamps switch
        {
            >= MeasurementLowMilliamps and <= MeasurementHighMilliamps => Reading.Of(
                low + ((high - low) * (milliamps - 4) / 16)
            ),
            > FailureLowMilliamps and < FailureHighMilliamps => Reading.Bad(Quality.OutOfRange),
            _ => Reading.Bad(Quality.Failed),
        };
}
