using TankEdge.Control.State;

namespace TankEdge.Control.Spills;

/// <summary>
/// Counts spills by England's 12/24 method. The first discharge opens a block of 12 hours, which counts one. Each
/// following block of 24 hours with any discharge adds one, and an empty block ends the sequence.
/// </summary>
public sealed class SpillCounter
{
    private const double FirstBlockS = 12 * 3600;
    private const double BlockS = 24 * 3600;

    private double blockEndS = double.NegativeInfinity;
    private long count;

    public long Count => count;

    /// <summary>Until then, more discharge adds nothing to the count.</summary>
    public double CountedUntilS => blockEndS;

    /// <summary>Takes a stretch of discharge. Stretches come in order, and may touch.</summary>
    public void Add(double startS, double endS)
    {
        if (startS >= blockEndS + BlockS)
        {
            blockEndS = startS + FirstBlockS;
            count = count + 1;
        }
        for (; endS > blockEndS; count++)
            blockEndS += BlockS;
    }

    internal void Keep(StateArchive archive)
    {
        archive.Keep("blockEndS", ref blockEndS);
        archive.Keep("count", ref count);
    }
}
