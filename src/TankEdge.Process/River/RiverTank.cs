namespace TankEdge.Process.River;

/// <summary>A stretch of river with the wetted area a·h² + b·h and the flow α·(h − β)^γ at the depth h.</summary>
/// <param name="Tanks">How many well-mixed tanks in series stand for it.</param>
internal sealed record ReachDesign(
    double LengthM,
    int Tanks,
    double BankSlope,
    double BedWidthM,
    double RatingFactor,
    double SillM,
    double RatingExponent
)
{
    /// <summary>At 20 °C. Null takes it from the depth and the speed.</summary>
    public double? ReaerationPerDay { get; init; }

    /// <summary>What joins at its head, as clean as the water from upstream.</summary>
    public double SideFlowM3s { get; init; }
}

/// <summary>One well-mixed tank of a reach, whose volume follows the flow.</summary>
internal sealed class RiverTank
{
    private readonly ReachDesign reach;
    private readonly double lengthM;
    private readonly double[] gramsPerM3;
    private double depthM;

    public RiverTank(ReachDesign reach, double flowM3s, ReadOnlySpan<double> gramsPerM3)
    {
        this.reach = reach;
        lengthM = reach.LengthM / reach.Tanks;
        this.gramsPerM3 = [.. gramsPerM3];
        depthM = reach.SillM + Math.Pow(flowM3s / reach.RatingFactor, 1 / reach.RatingExponent);
        VolumeM3 = VolumeAt(depthM);
        FlowM3s = flowM3s;
    }

    public double VolumeM3 { get; private set; }

    public double FlowM3s { get; private set; }

    public ReadOnlySpan<double> GramsPerM3 => gramsPerM3;

    public Content Held => Rwqm1.ContentOf([.. gramsPerM3.Select(grams => grams * VolumeM3)], VolumeM3);

    /// <summary>Takes the step's inflow, and leaves the outflow in its place. Returns what went to the air.</summary>
    public Content Step(ref double flowM3, Span<double> flowG, RiverKinetics kinetics, double lightWM2, double stepS)
    {
        double allM3 = VolumeM3 + flowM3;
        for (int kind = 0; kind < Rwqm1.Count; kind++)
            gramsPerM3[kind] = ((gramsPerM3[kind] * VolumeM3) + flowG[kind]) / allM3;
        depthM = DepthAfter(allM3, stepS);
        VolumeM3 = Math.Min(VolumeAt(depthM), allM3);
        flowM3 = allM3 - VolumeM3;
        FlowM3s = flowM3 / stepS;
        for (int kind = 0; kind < Rwqm1.Count; kind++)
            flowG[kind] = gramsPerM3[kind] * flowM3;
        (double oxygen, double gas) = kinetics.React(
            gramsPerM3,
            lightWM2,
            ReaerationPerDay() * kinetics.ReaerationFactor,
            stepS / 86400
        );
        return Content.ToAir(oxygen * VolumeM3, gas * VolumeM3);
    }

    private double VolumeAt(double depth) => lengthM * depth * ((reach.BankSlope * depth) + reach.BedWidthM);

    // Backward Euler by Newton's method. Volume and flow are convex in the depth, so it converges from anywhere.
    private double DepthAfter(double allM3, double stepS)
    {
        double depth = depthM;
        double correction = 1;
        for (int iteration = 0; iteration < 50 && Math.Abs(correction) > 1e-6; iteration++)
        {
            double headM = Math.Max(depth - reach.SillM, 1e-9);
            double outM3 = reach.RatingFactor * Math.Pow(headM, reach.RatingExponent) * stepS;
            double slope =
                (lengthM * ((2 * reach.BankSlope * depth) + reach.BedWidthM)) + (reach.RatingExponent * outM3 / headM);
            depth -= correction = (VolumeAt(depth) + outM3 - allM3) / slope;
        }

        return depth;
    }

    // Owens and Gibbs for a shallow stream, otherwise O'Connor and Dobbins.
    private double ReaerationPerDay()
    {
        double areaM2 = VolumeM3 / lengthM;
        double speed = FlowM3s / areaM2;
        double meanDepthM = areaM2 / ((2 * reach.BankSlope * depthM) + reach.BedWidthM);
        return reach.ReaerationPerDay
            ?? (
                meanDepthM < 0.61
                    ? 5.32 * Math.Pow(speed, 0.67) / Math.Pow(meanDepthM, 1.85)
                    : 3.93 * Math.Sqrt(speed / meanDepthM) / meanDepthM
            );
    }
}
