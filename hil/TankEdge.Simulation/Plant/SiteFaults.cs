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

/// <summary>What is broken at a simulated site.</summary>
internal sealed class SiteFaults(RandomSource random)
{
    private readonly Dictionary<Input, (SensorState State, double Size, double SinceS, double Value)> sensors = [];
    private readonly Dictionary<Input, double> lastFaultyS = [];

    /// <summary>The valve stays where it is, and no pump runs.</summary>
    public bool IsOutletJammed { get; set; }

    /// <summary>Counted from 0.</summary>
    public HashSet<int> TrippedPumps { get; } = [];

    public SensorState? StateOf(Input input) => sensors.TryGetValue(input, out var fault) ? fault.State : null;

    /// <summary>When a sensor's present fault was first read.</summary>
    public double FaultySinceS(Input input) => sensors[input].SinceS;

    /// <summary>When a sensor was last read with a fault.</summary>
    public double LastFaultyS(Input input) => lastFaultyS.GetValueOrDefault(input, double.NegativeInfinity);

    /// <param name="state">Null mends the sensor.</param>
    /// <param name="size">In the input's unit: the noise's standard deviation, or the drift in an hour.</param>
    public void Set(Input input, SensorState? state, double size = 0)
    {
        if (state is { } broken)
            sensors[input] = (broken, size, double.NaN, 0);
        else
            sensors.Remove(input);
    }

    /// <summary>What a sensor makes of a value, and how old that is. NaN is a failure.</summary>
    public (double Value, double AgeS) Read(Input input, double value, double nowS)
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
