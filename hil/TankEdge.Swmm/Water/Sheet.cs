namespace TankEdge.Swmm.Water;

/// <summary>
/// The water on one subarea: depressions, and above them a sheet that runs off by Manning's formula. Rates are for each
/// m² of the subarea.
/// </summary>
internal struct Sheet
{
    /// <summary>The factor of Manning's formula in SI units, as it follows from SWMM's rounded 1.49.</summary>
    public const double Manning = 1.00275;

    // A thinner sheet is left to evaporation. It would run on for months.
    private const double FilmM = 1e-7;

    // How far the outflow's slope may change in one part of a step, times that part's length.
    private const double BendMax = 0.06;

    // A sheet this quick follows even drizzle within a second, so a quicker one would only take more parts.
    private const double ConveyanceMax = 1e4;

    private const int HalvingsMax = 24;

    // The derivative of the outflow by the depth.
    private double slopePerS;

    /// <summary>
    /// The outflow is this times the sheet's depth to the power of 5/3. Infinite if nothing delays it.
    /// </summary>
    public double Conveyance { get; private set; }

    public double DepressionM { get; private set; }

    public double DepthM { get; private set; }

    /// <summary>At the end of the last step.</summary>
    public double OutflowMs { get; private set; }

    public void Shape(double conveyance, double depressionM)
    {
        Conveyance = double.IsFinite(conveyance) ? Math.Min(conveyance, ConveyanceMax) : conveyance;
        DepressionM = depressionM;
        if (double.IsFinite(conveyance))
            (OutflowMs, slopePerS) = Law(DepthM - depressionM);
    }

    /// <param name="netMs">Rain and run-on, less infiltration.</param>
    /// <returns>What evaporated, in m/s. Only water that stood there at the step's start can.</returns>
    public double Step(double netMs, double evaporationMs, double stepS)
    {
        if (evaporationMs * stepS > DepthM)
            evaporationMs = DepthM > 0 ? DepthM / stepS : 0;
        netMs -= evaporationMs;
        double filledM = DepthM + (netMs * stepS);
        if (filledM <= DepressionM + FilmM)
        {
            // The sheet runs off until the losses have taken it.
            double lostM =
                filledM > 0 && OutflowMs > 0 && netMs < 0
                    ? Math.Min(0.375 * OutflowMs / -netMs, 1) * (DepthM - DepressionM)
                    : 0;
            DepthM = filledM - lostM > 1e-15 ? filledM - lostM : 0;
            OutflowMs = slopePerS = 0;
        }
        else if (double.IsInfinity(Conveyance))
        {
            // SWMM gives the full rate to the step in which the depressions fill.
            OutflowMs = DepthM < DepressionM ? netMs : (filledM - DepressionM) / stepS;
            DepthM = DepressionM;
        }
        else
        {
            Flow(netMs, DepthM < DepressionM ? (filledM - DepressionM) / netMs : stepS);
        }

        return evaporationMs;
    }

    // The power of -1/3: a guess from the number's bits, and two of Newton's steps. It is good to 3e-5, and several
    // times as fast as Math.Pow, where a year of a town's runoff would otherwise spend most of its time.
    private static double InverseCubeRoot(double value)
    {
        double root = BitConverter.UInt64BitsToDouble(
            0x553EF0FF289DD796 - (BitConverter.DoubleToUInt64Bits(value) / 3)
        );
        double third = value * (1.0 / 3);
        root *= (4.0 / 3) - (third * root * (root * root));
        return root * ((4.0 / 3) - (third * root * (root * root)));
    }

    private readonly (double OutflowMs, double SlopePerS) Law(double sheetM)
    {
        if (sheetM <= 1e-30)
            return (0, 0);
        double speedPerS = Conveyance * sheetM * InverseCubeRoot(sheetM);
        return (speedPerS * sheetM, 5.0 / 3 * speedPerS);
    }

    // Each part of the step follows the outflow's tangent exactly, so it is stable at any length. It is shortened until
    // the tangent holds, and then corrected for the bend that remains.
    private void Flow(double netMs, double leftS)
    {
        double sheetM = Math.Max(DepthM - DepressionM, 0);
        double partS = leftS;
        int halvings = 0;
        while (leftS > 0)
        {
            double decay = slopePerS * partS;
            double series = 1 + (decay * (0.5 + (decay * (1.0 / 6))));
            double actingS = partS * series / (1 + (decay * series));
            double riseM = (netMs - OutflowMs) * actingS;
            (double outflowMs, double endPerS) = Law(sheetM + riseM);
            double bend = (endPerS - slopePerS) * actingS;
            if (Math.Abs(bend) > BendMax && halvings++ < HalvingsMax)
            {
                partS /= 2;
                continue;
            }

            double correctionM = Math.Clamp(bend, -BendMax, BendMax) * riseM * (-1.0 / 6);
            sheetM += riseM + correctionM;
            OutflowMs = Math.Max(outflowMs + (endPerS * correctionM), 0);
            slopePerS = endPerS;
            leftS -= partS;
            partS = Math.Min(Math.Abs(bend) < BendMax / 3 ? 2 * partS : partS, leftS);
            halvings = 0;
        }

        DepthM = Math.Max(DepressionM + sheetM, 0);
    }
}
