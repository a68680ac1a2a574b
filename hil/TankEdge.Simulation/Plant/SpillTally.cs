namespace TankEdge.Simulation.Plant;

/// <summary>Counts one location's true spills as regulators do. It shares no code with the edge's own count.</summary>
internal sealed class SpillTally
{
    private static readonly TimeSpan FirstBlock = TimeSpan.FromHours(12);
    private static readonly TimeSpan LaterBlock = TimeSpan.FromHours(24);

    private double notedOverflowS;
    private DateTime? countedUntil;
    private DateTime firstUncountedDay;

    /// <summary>
    /// England's 12/24 count: one for the 12 hours from a first discharge, and one for each following 24 hours with any
    /// discharge, until 24 such hours have none.
    /// </summary>
    public int Spills { get; private set; }

    /// <summary>The calendar days, in UTC, with any overflow.</summary>
    public int Days { get; private set; }

    /// <summary>Takes one step, which is shorter than a block.</summary>
    /// <param name="overflowS">All the time that the location has spilled, this step included.</param>
    public void Note(double overflowS, DateTime start, DateTime end)
    {
        if (overflowS > notedOverflowS)
            Count(start, end);
        notedOverflowS = overflowS;
    }

    private void Count(DateTime start, DateTime end)
    {
        if (countedUntil is not { } until || start - until >= LaterBlock)
        {
            countedUntil = start + FirstBlock;
            Spills++;
        }
        else if (end > until)
        {
            countedUntil = until + LaterBlock;
            Spills++;
        }

        for (DateTime day = start.Date; day < end; day = day.AddDays(1))
        {
            if (day < firstUncountedDay)
                continue;
            firstUncountedDay = day.AddDays(1);
            Days++;
        }
    }
}
