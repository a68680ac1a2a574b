namespace TankEdge.Planning.Forecasts;

/// <summary>How one source's forecasts have done against the gauges, for one range of lead times.</summary>
internal sealed class LeadScore
{
    // Old results fade with the rain that is scored after them, so that a dry month changes nothing.
    private const double MemoryMm = 40;

    // What is assumed beforehand counts as much as this much rain.
    private const double PriorMm = 0.5;

    // Rain of another time is right this often by chance, and a gauge's tips make a perfect forecast this wrong.
    private const double Margin = 0.1;

    private double claimedMm;
    private double confirmedMm;
    private double fallenMm;
    private double foretoldMm;

    /// <summary>Spreads a score so that chance gives 0, and the best that gauges can confirm gives 1.</summary>
    public static double BeyondChance(double score) => Math.Clamp((score - Margin) / (1 - (2 * Margin)), 0, 1);

    /// <summary>Where the forecast differed from what was expected without it, the share that came true.</summary>
    public double Confirmed(double prior) =>
        Math.Clamp((confirmedMm + (prior * PriorMm)) / (claimedMm + PriorMm), 0, 1);

    /// <summary>The share of the rain that the forecast had foretold.</summary>
    public double Foretold(double prior) => (foretoldMm + (prior * PriorMm)) / (fallenMm + PriorMm);

    /// <param name="unaidedMm">What was expected without the forecast.</param>
    /// <param name="share">Below 1 where the same rain is scored several times.</param>
    public void Add(double forecastMm, double unaidedMm, double measuredMm, double share)
    {
        double claimMm = forecastMm - unaidedMm;
        double kept = Math.Exp(-share * Math.Max(forecastMm, measuredMm) / MemoryMm);
        claimedMm = (kept * claimedMm) + (share * Math.Abs(claimMm));

        // Rain beyond twice the claim earns no more, or one cloudburst would excuse many false alarms.
        double cameTrueMm = Math.Sign(claimMm) * (measuredMm - unaidedMm);
        confirmedMm = (kept * confirmedMm) + (share * Math.Min(cameTrueMm, 2 * Math.Abs(claimMm)));
        fallenMm = (kept * fallenMm) + (share * measuredMm);
        foretoldMm = (kept * foretoldMm) + (share * Math.Min(forecastMm, measuredMm));
    }
}
