using TankEdge.Control.Signals;

namespace TankEdge.Simulation.Plant;

/// <summary>
/// Makes a device's number of a measurement. It shares no code with the edge's reading of that number.
/// </summary>
internal static class Transmitter
{
    // Real transmitters saturate a little off the 3.8 and 20.5 mA of NAMUR NE 43.
    private const double LeastMilliamps = 3.81;
    private const double MostMilliamps = 20.6;

    /// <param name="measurement">Infinite for water in the sensor's dead zone, which only a loop can tell.</param>
    public static double NumberFor(double measurement, Scaling wiring)
    {
        if (wiring.Loop is var (at4mA, at20mA))
        {
            double share = (measurement - at4mA) / (at20mA - at4mA);
            measurement = Math.Clamp(4 + (16 * share), LeastMilliamps, MostMilliamps);
        }

        return (measurement - wiring.Offset) / wiring.Factor;
    }
}
