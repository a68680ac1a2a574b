using TankEdge.Control.State;

namespace TankEdge.Control.Actuators;

/// <summary>Says when a blocked valve is to open fully, so that the rags wash through.</summary>
internal sealed class BlockageFlush(ValveSettings settings)
{
    // The pause doubles after each flush, since a meter that reads too little looks just the same.
    private const double PauseMinS = 900;
    private const double PauseMaxS = 4 * 3600;

    private double leftS;
    private double pauseS;
    private double sinceFlushS = double.PositiveInfinity;

    /// <param name="isAllowed">False while a person has control, or the level is unknown.</param>
    /// <returns>True while it flushes.</returns>
    public bool Update(bool isBlocked, bool isAllowed, double stepS)
    {
        leftS = isAllowed ? Math.Max(leftS - stepS, 0) : 0;
        sinceFlushS = leftS > 0 ? 0 : sinceFlushS + stepS;
        if (!isBlocked && sinceFlushS > PauseMinS)
            pauseS = 0;
        if (isBlocked && isAllowed && leftS == 0 && settings.FlushS > 0 && sinceFlushS >= Math.Max(pauseS, PauseMinS))
        {
            leftS = settings.StrokeS + settings.FlushS;
            pauseS = Math.Clamp(2 * pauseS, PauseMinS, PauseMaxS);
        }

        return leftS > 0;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("leftS", ref leftS);
        archive.Keep("pauseS", ref pauseS);
        archive.Keep("sinceFlushS", ref sinceFlushS);
    }
}
