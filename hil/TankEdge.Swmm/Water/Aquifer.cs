using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Water;

/// <summary>
/// The groundwater under one subcatchment: a moist upper zone above a saturated one, as in chapter 5 of SWMM's
/// Reference Manual, volume I. Rates are for each m² of the subcatchment.
/// </summary>
/// <param name="unsealedShare">Of the subcatchment, where water can soak in and evaporate.</param>
internal sealed class Aquifer(Groundwater ground, double unsealedShare)
{
    // Keeps the table below the surface, and the upper zone short of saturation.
    private const double MarginM = 0.0003;
    private const double MoistureMargin = 0.001;

    private const int PartsMax = 200;

    private double moisture = Math.Min(ground.StartMoisture, ground.Porosity - MoistureMargin);
    private double tableM = Math.Max(Math.Min(ground.StartTableM, ground.ThicknessM - MarginM), 0);

    // What holds throughout the present step.
    private double soakedMs;
    private double upperEvaporationMs;
    private double lowerEvaporationMs;
    private double evaporationLeftMs;
    private double percolationMaxMs;
    private double lateralMinMs;
    private double lateralMaxMs;
    private double sewerM;

    public Node Node => ground.Node;

    /// <summary>How much more can soak into the unsealed ground.</summary>
    public double RoomM => (ground.ThicknessM - tableM) * (ground.Porosity - moisture) / unsealedShare;

    /// <param name="evaporatedMs">What has evaporated from the surface already.</param>
    /// <returns>The flow into the node at the step's end.</returns>
    public double Step(in RunoffStep step, double infiltrationMs, double evaporatedMs, double nodeDepthM)
    {
        double stepS = step.LengthS;
        double upperM = ground.ThicknessM - tableM;
        double potentialMs = infiltrationMs > 0 ? 0 : step.EvaporationMs * unsealedShare;
        double upperShare = ground.UpperEvaporationShare * (ground.EvaporationPattern?.InMonth(step.Month) ?? 1);
        soakedMs = infiltrationMs;
        evaporationLeftMs = Math.Max(potentialMs - evaporatedMs, 0);
        upperEvaporationMs = Math.Min(upperShare * potentialMs, evaporationLeftMs);
        lowerEvaporationMs = (1 - upperShare) * potentialMs;
        percolationMaxMs = Math.Max(upperM * (moisture - ground.FieldCapacity), 0) / stepS;
        lateralMaxMs = tableM * ground.Porosity / stepS;
        lateralMinMs = nodeDepthM > 0 ? -upperM * (ground.Porosity - moisture) / stepS : 0;
        sewerM = ground.NodeFloorM + (ground.FixedDepthM > 0 ? ground.FixedDepthM : nodeDepthM);

        // Heun's method, in parts that are halved until Euler's agrees with it.
        double partS = stepS;
        for (double leftS = stepS; leftS > 0; )
        {
            (double wetsPerS, double risesMs) = Change(moisture, tableM);
            (double thenPerS, double thenMs) = Change(moisture + (wetsPerS * partS), tableM + (risesMs * partS));
            bool isRough = Math.Abs(thenPerS - wetsPerS) * partS > 1e-4 || Math.Abs(thenMs - risesMs) * partS > 1e-3;
            if (isRough && partS > stepS / PartsMax)
            {
                partS /= 2;
                continue;
            }

            Settle(moisture + ((wetsPerS + thenPerS) / 2 * partS), tableM + ((risesMs + thenMs) / 2 * partS));
            leftS -= partS;
            partS = Math.Min(2 * partS, leftS);
        }

        return LateralMs(tableM);
    }

    private void Settle(double newMoisture, double newTableM)
    {
        bool isFull = newMoisture >= ground.Porosity;
        moisture = isFull ? ground.Porosity - MoistureMargin : Math.Max(newMoisture, ground.WiltingPoint);
        tableM = Math.Max(isFull || newTableM >= ground.ThicknessM ? ground.ThicknessM - MarginM : newTableM, 0);
    }

    private double LateralMs(double atM) =>
        Math.Max(Math.Min(ground.LateralMs(atM, sewerM), lateralMaxMs), lateralMinMs);

    private (double WetsPerS, double RisesMs) Change(double atMoisture, double atM)
    {
        atM = Math.Clamp(atM, 0, ground.ThicknessM);
        double upperM = ground.ThicknessM - atM;
        double free = ground.Porosity - atMoisture;
        double upperLossMs = atMoisture > ground.WiltingPoint ? upperEvaporationMs : 0;
        double reach = ground.EvaporationDepthM > 0 ? Math.Max(1 - (upperM / ground.EvaporationDepthM), 0) : 0;
        double lowerLossMs =
            Math.Min(reach * lowerEvaporationMs, evaporationLeftMs - upperLossMs)
            + (ground.SeepageMs * atM / ground.ThicknessM)
            + LateralMs(atM);
        double percolationMs = 0;
        if (upperM > 0 && atMoisture > ground.FieldCapacity)
        {
            double gradient = 1 + (2 * ground.TensionSlopeM * (atMoisture - ground.FieldCapacity) / upperM);
            double conductivityMs = ground.ConductivityMs * Math.Exp(-Math.Max(free, 0) * ground.ConductivitySlope);
            percolationMs = Math.Min(conductivityMs * gradient, percolationMaxMs);
        }

        return (
            upperM > 0 ? (soakedMs - upperLossMs - percolationMs) / upperM : 0,
            free > 0 ? (percolationMs - lowerLossMs) / free : 0
        );
    }
}
