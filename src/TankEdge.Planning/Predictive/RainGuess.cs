namespace TankEdge.Planning.Predictive;

/// <summary>
/// The rain to plan with where no forecast tells it. The present rain at a gauge dies away, and in its place comes more
/// of what the whole network has had in the last hour. The guess is high on purpose: a plan takes its rain as certain,
/// and room that is missing costs more than room that stays unused.
/// </summary>
internal sealed class RainGuess
{
    private const double ShowerFadeS = 2400;
    private const double SpellFadeS = 10800;
    private const double SpellMemoryS = 3600;
    private const double Caution = 2.7;

    // Below a hundredth of a millimetre in an hour, the spell is over.
    private const double DryMmPerS = 0.01 / 3600;

    private double spellMmPerS;

    /// <param name="meanMm">The rain of the step just past, over all gauges.</param>
    public void Advance(double meanMm, double stepS)
    {
        if (stepS <= 0)
            return;
        spellMmPerS += ((meanMm / stepS) - spellMmPerS) * Math.Min(stepS / SpellMemoryS, 1);
        if (meanMm == 0 && spellMmPerS < DryMmPerS)
            spellMmPerS = 0;
    }

    /// <summary>Fills in the rain of each coming step, at a gauge with this present intensity.</summary>
    public void Fill(Span<double> rainMm, double stepS, double presentMmPerS)
    {
        double showerFade = Math.Exp(-stepS / ShowerFadeS);
        double spellFade = Math.Exp(-stepS / SpellFadeS);
        double showerShare = Math.Sqrt(showerFade);
        double comingMmPerS = Caution * spellMmPerS * Math.Sqrt(spellFade);
        for (int step = 0; step < rainMm.Length; step++)
        {
            rainMm[step] = stepS * double.Lerp(comingMmPerS, presentMmPerS, showerShare);
            showerShare *= showerFade;
            comingMmPerS *= spellFade;
        }
    }
}
