namespace TankEdge.Process.Sewer;

/// <param name="WettingMm">Lost before anything runs off.</param>
/// <param name="DepressionMm">Lost while the puddles fill.</param>
/// <param name="StartShare">The share of the area that sheds rain before they have.</param>
/// <param name="Spread">The most by which an event's runoff is larger or smaller at random, as a share.</param>
internal sealed record LossDesign(double WettingMm, double DepressionMm, double StartShare, double Spread)
{
    public double DryingMmPerDay { get; init; } = 2;
}

/// <summary>
/// The part of the rain on paved ground that runs off, by the limiting-value method and Regneri's equation 7-4.
/// </summary>
/// <param name="fraction">Draws evenly from 0 to 1.</param>
internal sealed class RunoffLosses(LossDesign design, Func<double> fraction)
{
    // Rain after so long a pause is a new event, with a new random factor.
    private const double EventGapS = 4 * 3600;

    private double wettedMm;
    private double puddlesMm;
    private double dryS = EventGapS;
    private double factor = 1;

    public double NetRainMm(double rainMm, double stepS)
    {
        if (rainMm <= 0)
        {
            double driedMm = design.DryingMmPerDay * stepS / 86400;
            wettedMm = Math.Max(wettedMm - driedMm, 0);
            puddlesMm = Math.Max(puddlesMm - driedMm, 0);
            dryS += stepS;
            return 0;
        }

        if (dryS >= EventGapS)
            factor = 1 + (design.Spread * ((2 * fraction()) - 1));
        double wettingMm = Math.Min(rainMm, design.WettingMm - wettedMm);
        double roomMm = design.DepressionMm - puddlesMm;
        double pondedMm =
            roomMm > 0
                ? roomMm * (1 - Math.Exp(-(1 - design.StartShare) * (rainMm - wettingMm) / design.DepressionMm))
                : 0;
        wettedMm = wettedMm + wettingMm;
        puddlesMm = puddlesMm + pondedMm;
        dryS = 0;
        return Math.Max(rainMm - wettingMm - pondedMm, 0) * factor;
    }
}
