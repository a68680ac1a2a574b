namespace TankEdge.Process.Sewer;

/// <summary>
/// Groundwater and rain on pervious ground, leaking into the sewer (Saagi's equations 5 and 6). The coefficients are
/// the BSM2 influent generator's, scaled by the mean groundwater flow.
/// </summary>
internal sealed class Soil
{
    private const double InvertM = 2;
    private const double PermeabilityMPerS = 1.0 / 86400;
    private const double YearlySwing = 0.25;
    private const double LeakPerRootM = 10_000.0 / 7100;
    private const double DownPerM = 1000.0 / 7100;

    // Assumed: the water that a metre's rise of the water table stores in each m².
    private const double Porosity = 0.3;

    private readonly double areaM2;
    private readonly double groundwaterM3s;
    private double levelM;

    /// <summary>It starts at its dry steady state for the day.</summary>
    public Soil(double areaM2, double groundwaterM3s, int dayOfYear)
    {
        this.areaM2 = areaM2;
        this.groundwaterM3s = groundwaterM3s;
        levelM = InvertM + Math.Pow(RootOfHead(DownPerM, LeakPerRootM, Season(dayOfYear) - (DownPerM * InvertM)), 2);
    }

    /// <summary>What reaches the sewer in the step: infiltration, and rain that the ground cannot take.</summary>
    public double Step(double rainMm, int dayOfYear, double stepS)
    {
        double rainM3 = rainMm / 1000 * areaM2;
        double soakedM3 = Math.Min(rainM3, PermeabilityMPerS * areaM2 * stepS);
        if (groundwaterM3s == 0)
            return rainM3 - soakedM3;

        // Backward Euler, which is a quadratic in the root of the head and holds for ground of any size.
        double meanM3 = groundwaterM3s * stepS;
        double storageM2 = Porosity * areaM2;
        double spareM3 =
            (storageM2 * (levelM - InvertM)) + soakedM3 + (meanM3 * (Season(dayOfYear) - (DownPerM * InvertM)));
        double root = RootOfHead(storageM2 + (meanM3 * DownPerM), meanM3 * LeakPerRootM, spareM3);
        levelM = InvertM + (root * root);
        return rainM3 - soakedM3 + (meanM3 * LeakPerRootM * root);
    }

    // Highest in mid-February.
    private static double Season(int dayOfYear) => 1 + (YearlySwing * Math.Cos(Math.Tau * (dayOfYear - 46) / 365));

    private static double RootOfHead(double square, double linear, double sum) =>
        2 * sum / (linear + Math.Sqrt((linear * linear) + (4 * square * sum)));
}
