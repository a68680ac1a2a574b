using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Process;

namespace TankEdge.Simulation.Plant;

internal enum SensorState
{
    /// <summary>The device reports a failure.</summary>
    Dead,

    /// <summary>The device no longer answers, so its last value grows old.</summary>
    Silent,

    /// <summary>The transmitter repeats its last value, as if it were new.</summary>
    Frozen,
    Noisy,
    Drifting,

    /// <summary>
    /// The transmitter goes to the top of its range once the water passes a level, and tells no more.
    /// </summary>
    Saturated,

    /// <summary>The device gives a number that stands for a failure, as if it were a value.</summary>
    ErrorCode,

    /// <summary>Waves, or a drive's hum, lie on the value.</summary>
    Rippling,
}

/// <summary>Which sensors are broken at a simulated site.</summary>
internal sealed class SiteFaults(RandomSource random)
{
    private const double RipplePeriodS = 7.3;
    private readonly Dictionary<InputPoint, (SensorState State, double Size, double SinceS, double Value)> sensors = [];
    private readonly Dictionary<InputPoint, double> lastFaultyS = [];
    private readonly Dictionary<InputPoint, double> lastMisleadingS = [];
    private readonly Dictionary<InputPoint, RawInput> plcImage = [];

    /// <summary>A PLC in STOP still answers, with the inputs that it last read, and drops its outputs.</summary>
    public bool IsPlcStopped { get; set; }

    public SensorState? StateOf(InputPoint input) =>
        IsPlcStopped ? SensorState.Frozen
        : sensors.TryGetValue(input, out var fault) ? fault.State
        : null;

    /// <summary>When a sensor's present fault was first read.</summary>
    public double FaultySinceS(InputPoint input) => sensors[input].SinceS;

    /// <summary>When a sensor was last read with a fault.</summary>
    public double LastFaultyS(InputPoint input) => lastFaultyS.GetValueOrDefault(input, double.NegativeInfinity);

    /// <summary>When a sensor last gave a wrong value that looks like a right one.</summary>
    public double LastMisleadingS(InputPoint input) =>
        lastMisleadingS.GetValueOrDefault(input, double.NegativeInfinity);

    /// <param name="state">Null mends the sensor.</param>
    /// <param name="size">
    /// In the input's unit: the noise's standard deviation, the drift in an hour, the level of saturation or the
    /// ripple's height. Or the error code.
    /// </param>
    public void Set(InputPoint input, SensorState? state, double size = 0)
    {
        if (state is { } broken)
            sensors[input] = (broken, size, double.NaN, 0);
        else
            sensors.Remove(input);
    }

    /// <summary>The number that a device gives for a measurement, and how old that is. NaN is a failure.</summary>
    public RawInput Read(SignalSettings signal, double value, double nowS)
    {
        InputPoint input = signal.Point;
        if (sensors.Count == 0 || !sensors.TryGetValue(input, out var fault))
            return new RawInput(Reading.Of(Transmitter.NumberFor(value, signal.Scaling)));

        lastFaultyS[input] = nowS;
        bool isHonest =
            fault.State is SensorState.Dead or SensorState.Silent
            || (fault.State == SensorState.Saturated && signal.Scaling.Loop is not null);
        if (!isHonest && (fault.State != SensorState.ErrorCode || input.Kind != Input.Level))
            lastMisleadingS[input] = nowS;
        if (double.IsNaN(fault.SinceS))
            sensors[input] = fault = fault with { SinceS = nowS, Value = value };
        double shown = fault.State switch
        {
            SensorState.Silent or SensorState.Frozen => fault.Value,
            SensorState.Noisy => value + random.Noise(fault.Size),
            SensorState.Drifting => value + (fault.Size * (nowS - fault.SinceS) / 3600),
            SensorState.Rippling => value + (fault.Size * Math.Sin(Math.Tau * nowS / RipplePeriodS)),
            SensorState.Saturated => value < fault.Size ? value
            : signal.Scaling.Loop is null ? fault.Size
            : double.PositiveInfinity,
            _ => double.NaN,
        };
        double number =
            fault.State == SensorState.ErrorCode ? fault.Size : Transmitter.NumberFor(shown, signal.Scaling);
        return new RawInput(Reading.Of(number), fault.State == SensorState.Silent ? nowS - fault.SinceS : 0);
    }

    /// <summary>What the PLC passes on.</summary>
    public RawInput ThroughPlc(InputPoint input, RawInput read, double nowS)
    {
        if (!IsPlcStopped)
        {
            if (plcImage.Count > 0)
                plcImage.Clear();
            return read;
        }

        lastFaultyS[input] = lastMisleadingS[input] = nowS;
        return plcImage.TryAdd(input, read) ? read : plcImage[input];
    }
}
