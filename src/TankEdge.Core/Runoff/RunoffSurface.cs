using System.Runtime.CompilerServices;

namespace TankEdge.Core.Runoff;

/// <summary>
/// A surface as a nonlinear reservoir, as in SWMM: flow = width × √slope / roughness × depth^(5/3).
/// Immutable: whoever steps it keeps the depth.
/// </summary>
public sealed class RunoffSurface
{
    private const double StepMaxS = 60;

    // Below this film the reservoir is linear, so that it runs dry in finite time and dry days cost no roots.
    private const double FilmM = 1e-5;
    private const double DryM = 1e-7;

    private readonly double conveyance;
    private readonly double filmRatePerS;

    /// <param name="slope">Metres per metre.</param>
    /// <param name="roughness">Manning's n.</param>
    public RunoffSurface(double areaM2, double widthM, double slope, double roughness)
    {
        AreaM2 = Guard.Positive(areaM2);
        conveyance = Guard.Positive(widthM) * Math.Sqrt(Guard.Positive(slope)) / Guard.Positive(roughness) / areaM2;
        WidthM = widthM;
        Slope = slope;
        Roughness = roughness;
        filmRatePerS = conveyance * Math.Cbrt(FilmM * FilmM);
    }

    public double AreaM2 { get; }

    public double WidthM { get; }

    public double Slope { get; }

    public double Roughness { get; }

    /// <summary>The rate at which the ground soaks up the water on it; 0 where it is paved.</summary>
    public double InfiltrationMs
    {
        get;
        init => field = Guard.NotNegative(value);
    }

    /// <summary>Lets <paramref name="rainMm"/> fall evenly over the step, and returns the m³ that ran off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(ref double depthM, double rainMm, double stepS) =>
        rainMm == 0 && depthM == 0 ? 0 : StepWet(ref depthM, rainMm, stepS);

    /// <summary>A strip of it, which sheds that share of its flow.</summary>
    internal RunoffSurface Part(double share) =>
        new(share * AreaM2, share * WidthM, Slope, Roughness) { InfiltrationMs = InfiltrationMs };

    // Math.Cbrt would take a fifth of a simulation's time. This guesses x^(-1/3) from the exponent's bits, and refines
    // it twice by the series of (1 - e)^(-1/3), which makes it right to the last digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double TwoThirdsPower(double positive)
    {
        double root = BitConverter.UInt64BitsToDouble(
            0x553EF0FF289DD796 - (BitConverter.DoubleToUInt64Bits(positive) / 3)
        );
        for (int pass = 0; pass < 2; pass++)
        {
            double miss = 1 - (positive * root * (root * root));
            double squared = miss * miss;
            root += root * ((miss * (1.0 / 3)) + (squared * ((2.0 / 9) + (miss * (14.0 / 81)))));
        }

        return positive * root;
    }

    private double StepWet(ref double depthM, double rainMm, double stepS)
    {
        double startM = depthM;
        int parts = stepS <= StepMaxS ? 1 : (int)Math.Min(Math.Ceiling(stepS / StepMaxS), 1440);
        double fallenM = rainMm / 1000 / parts;
        double rainM = fallenM;
        double partS = stepS / parts;
        for (int part = 0; part < parts; part++)
        {
            if (InfiltrationMs > 0)
            {
                // It soaks up the rain first, and then what stands on it.
                double soakedM = Math.Min(InfiltrationMs * partS, depthM + fallenM);
                rainM = Math.Max(fallenM - soakedM, 0);
                depthM = Math.Max(depthM - Math.Max(soakedM - fallenM, 0), 0);
                startM -= soakedM;
            }

            // The trapezoidal rule, linearised about the present depth.
            double drained = partS * (depthM > FilmM ? conveyance * TwoThirdsPower(depthM) : filmRatePerS);
            double riseM = (rainM - (drained * depthM)) / (1 + (drained * 5 / 6));
            depthM = depthM + riseM > (rainM > 0 ? 0 : DryM) ? depthM + riseM : 0;
        }

        return Math.Max(startM + (rainMm / 1000) - depthM, 0) * AreaM2;
    }
}
