namespace TankEdge.Process.Sewer;

/// <summary>Particulate COD that builds up on paved ground and is washed off by rain (Saagi's equation 4).</summary>
/// <param name="exponent">
/// Above 1, a millimetre takes more the faster it runs off (Regneri's equation 6-36, in mm/h).
/// </param>
internal sealed class StreetDirt(
    double areaHa,
    double buildUpKgPerHaDay,
    double decayPerDay,
    double washOffPerMm,
    double exponent = 1
)
{
    // Assumed: Saagi's dirt has no nitrogen, which no organic matter of the plant's or the river's model could match.
    private const double NitrogenPerCod = 0.04;

    // Event mean concentrations of runoff.
    private static readonly Parcel RunoffM3 = Parcel.Of(volumeM3: 1, solubleCodG: 9, ammoniumG: 0.56);

    private readonly double buildUpGPerDay = buildUpKgPerHaDay * 1000 * areaHa;

    /// <summary>It starts at its ceiling, as after a long dry spell.</summary>
    public double MassG { get; private set; } = buildUpKgPerHaDay * 1000 * areaHa / decayPerDay;

    /// <summary>
    /// The step's runoff with all that it carries. Dirt leaves with the runoff, not with the rain before it.
    /// </summary>
    public Parcel WashOff(double runoffM3, double stepS)
    {
        double days = stepS / 86400;
        double washing = areaHa > 0 ? washOffPerMm * runoffM3 / (areaHa * 10) : 0;
        if (exponent != 1 && washing > 0)
            washing *= Math.Pow(runoffM3 / (areaHa * 10) * 3600 / stepS, exponent - 1);
        double leaving = (decayPerDay * days) + washing;
        double ceilingG = buildUpGPerDay * days / leaving;
        double nextG = ceilingG + ((MassG - ceilingG) * Math.Exp(-leaving));
        double washedG = Math.Max(MassG + (buildUpGPerDay * days) - nextG, 0) * washing / leaving;
        MassG = nextG;
        return (RunoffM3 * runoffM3) + Parcel.OfParticles(washedG, washedG * NitrogenPerCod);
    }
}
