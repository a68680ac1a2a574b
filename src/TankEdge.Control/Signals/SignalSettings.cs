using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>
/// How one input is scaled and judged. Values are in the input's unit in the site file: m for levels, L/s for flows,
/// 0 to 1 for a position, mm for rain, mg/L for concentrations.
/// </summary>
public sealed record SignalSettings(InputPoint Point)
{
    public Scaling Scaling { get; init; } = new();

    /// <summary>For a contact: true if it is closed when its condition is false.</summary>
    public bool Inverted { get; init; }

    public double StaleAfterS { get; init; } = 10;

    /// <summary>Null takes a bound that suits the input and the tank; so do the other nulls.</summary>
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>The fastest believable change.</summary>
    public double? RateMaxPerS { get; init; }

    /// <summary>The time constant of the filter; 0 turns it off.</summary>
    public double FilterS { get; init; } = 5;

    /// <summary>How long a level may stand perfectly still while it should be moving; 0 turns the check off.</summary>
    public double FrozenAfterS { get; init; } = 3600;

    /// <summary>For the high float: the level at which it tips, so that it can vouch for the level sensor.</summary>
    public double? FloatLevelM { get; init; }
}

/// <summary>How one output is scaled: the raw values for off or shut, and for on or fully open.</summary>
public sealed record OutputSettings(OutputPoint Point, double RawAtZero = 0, double RawAtFull = 1)
{
    /// <summary>For the oxygen set point: the value that <see cref="RawAtFull"/> stands for.</summary>
    public double FullMgL { get; init; } = 1;

    public double ToRaw(double fraction) => RawAtZero + ((RawAtFull - RawAtZero) * fraction);

    public double ToFraction(double raw) => (raw - RawAtZero) / (RawAtFull - RawAtZero);
}
