using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>How wet a soil is, by one of the methods in chapter 4 of SWMM's Reference Manual, volume I.</summary>
internal abstract class Infiltration
{
    /// <summary>A lesser supply counts as none.</summary>
    protected const double TraceMs = 3e-11;

    public static Infiltration Of(Soil soil) =>
        soil switch
        {
            HortonSoil horton => new Horton(horton),
            GreenAmptSoil greenAmpt => new GreenAmpt(greenAmpt),
            _ => new CurveNumber((CurveNumberSoil)soil),
        };

    /// <summary>Wets or dries the soil for one step, and returns the mean rate at which it took water in.</summary>
    /// <param name="factor">On the soil's conductivity.</param>
    public abstract double Take(double rainMs, double runOnMs, double pondedM, double factor, in RunoffStep step);
}
