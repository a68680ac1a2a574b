using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>The flow in one barrel where nothing backs it up.</summary>
internal static class FreeFlow
{
    /// <summary>Infinite in a closed pipe that is full.</summary>
    public static double CriticalM3sAt(this CrossSection section, double depthM)
    {
        double areaM2 = section.AreaM2At(depthM);
        return section.IsClosed && depthM >= section.HeightM
            ? double.PositiveInfinity
            : areaM2 * Math.Sqrt(Routing.Gravity * areaM2 / section.WidthMAt(depthM));
    }

    /// <summary>The normal depth, or the critical one if that is less, by bisection.</summary>
    /// <param name="m3sPerFactor">The root of the slope over the roughness.</param>
    public static double BrinkM(
        this CrossSection section,
        double flowM3s,
        double m3sPerFactor,
        int halvings = 16,
        bool isAtNormalDepth = false
    )
    {
        double lowM = 0;
        double highM = section.HeightM;
        for (int halving = 0; halving < halvings; halving++)
        {
            double depthM = (lowM + highM) / 2;
            bool carries =
                m3sPerFactor * section.FactorAt(depthM) >= flowM3s
                || (!isAtNormalDepth && section.CriticalM3sAt(depthM) >= flowM3s);
            (lowM, highM) = carries ? (lowM, depthM) : (depthM, highM);
        }

        return highM;
    }
}
