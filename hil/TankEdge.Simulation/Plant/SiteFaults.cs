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
}

/// <summary>Which sensors are broken at a simulated site.</summary>
internal sealed class SiteFaults(RandomSource random)
{
    private readonly Dictionary<InputPoint, (SensorState State, double Size, double SinceS, double Value)> sensors = [];
    private readonly Dictionary<InputPoint, double> lastFaultyS = [];

    public SensorState? StateOf(InputPoint input) => sensors.TryGetValue(input, out var fault) ? fault.State : null;

    /// <summary>When a sensor's present fault was first read.</summary>
    public double FaultySinceS(InputPoint input) => sensors[input].SinceS;

    /// <summary>When a sensor was last read with a fault.</summary>
    public double LastFaultyS(InputPoint input) => lastFaultyS.GetValueOrDefault(input, double.NegativeInfinity);

    /// <param name="state">Null mends the sensor.</param>
    /// <param name="size">In the input's unit: the noise's standard deviation, or the drift in an hour.</param>
    public void Set(InputPoint input, SensorState? state, double size = 0)
    {
        if (state is { } broken)
            sensors[input] = (broken, size, double.NaN, 0);
        else
            sensors.Remove(input);
    }

    /// <summary>What a sensor makes of a value, and how old that is. NaN is a failure.</summary>
    public (double Value, double AgeS) Read(InputPoint input, double value, double nowS)
    {
        if (sensors.Count == 0 || !sensors.TryGetValue(input, out var fault))
            return (value, 0);
        lastFaultyS[input] = nowS;
        if (double.IsNaN(fault.SinceS))
            sensors[input] = fault = fault with { SinceS = nowS, Value = value };
        return fault.State switch
        {
            SensorState.Dead => (double.NaN, 0),
            SensorState.Silent => (fault.Value, nowS - fault.SinceS),
            SensorState.Frozen => (fault.Value, 0),
            SensorState.Noisy => (value + random.Noise(fault.Size), 0),
            _ => (value + (fault.Size * (nowS - fault.SinceS) / 3600), 0),
        };
    }
}
