namespace TankEdge.Core.Runoff;

/// <summary>Rain at one or more gauges in intervals of one length. Intervals that are not listed are dry.</summary>
public sealed class RainSeries
{
    private readonly long[] startTicks;

    // Per gauge, the rain that fell before each listed interval, and last the total.
    private readonly double[][] runningMm;

    /// <param name="starts">The starts of the listed intervals, in order and at least one interval apart.</param>
    /// <param name="depthsMm">Per gauge, the rain in each listed interval.</param>
    public RainSeries(
        IReadOnlyList<string> gauges,
        TimeSpan interval,
        IReadOnlyList<DateTime> starts,
        IReadOnlyList<IReadOnlyList<double>> depthsMm
    )
    {
        Guard.Positive(interval.TotalSeconds);
        if (starts.Count == 0 || depthsMm.Count != gauges.Count || depthsMm.Any(mm => mm.Count != starts.Count))
            throw new ArgumentException("Expected one depth for each gauge and interval.", nameof(depthsMm));
        if (starts.Zip(starts.Skip(1)).Any(pair => pair.Second - pair.First < interval))
            throw new ArgumentException("Expected intervals in order, without overlap.", nameof(starts));
        Gauges = gauges;
        Interval = interval;
        startTicks = [.. starts.Select(start => start.Ticks)];
        runningMm = [.. depthsMm.Select(Accumulate)];
    }

    public IReadOnlyList<string> Gauges { get; }

    public TimeSpan Interval { get; }

    public DateTime FirstStart => new(startTicks[0], DateTimeKind.Utc);

    public DateTime LastStart => new(startTicks[^1], DateTimeKind.Utc);

    /// <summary>The times between the listed intervals.</summary>
    public IEnumerable<(DateTime From, DateTime To)> Unlisted =>
        startTicks
            .Zip(startTicks.Skip(1), (start, next) => (From: start + Interval.Ticks, To: next))
            .Where(hole => hole.From < hole.To)
            .Select(hole => (new DateTime(hole.From, DateTimeKind.Utc), new DateTime(hole.To, DateTimeKind.Utc)));

    public double TotalMm(int gauge) => runningMm[gauge][^1];

    /// <summary>Fills in, for each gauge, all the rain that fell before <paramref name="utc"/>.</summary>
    public void TotalsMmBefore(DateTime utc, Span<double> totalsMm)
    {
        int found = startTicks.AsSpan().BinarySearch(utc.Ticks);
        int row = Math.Max(found >= 0 ? found : ~found - 1, 0);
        double elapsed = Math.Clamp((double)(utc.Ticks - startTicks[row]) / Interval.Ticks, 0, 1);
        for (int gauge = 0; gauge < runningMm.Length; gauge++)
        {
            double beforeMm = runningMm[gauge][row];
            double afterMm = runningMm[gauge][row + 1];
            totalsMm[gauge] = elapsed == 1 ? afterMm : Math.Min(beforeMm + ((afterMm - beforeMm) * elapsed), afterMm);
        }
    }

    /// <summary>
    /// The first time after <paramref name="utc"/> at which the intensity changes at some gauge, or else
    /// <paramref name="limit"/>.
    /// </summary>
    public DateTime SteadyUntil(DateTime utc, DateTime limit)
    {
        int found = startTicks.AsSpan().BinarySearch(utc.Ticks);
        int next = found >= 0 ? found + 1 : ~found;
        int present = next > 0 && utc.Ticks < startTicks[next - 1] + Interval.Ticks ? next - 1 : -1;
        long ticks = present < 0 ? utc.Ticks : startTicks[present] + Interval.Ticks;
        while (ticks < limit.Ticks)
        {
            long nextTicks = next < startTicks.Length ? startTicks[next] : long.MaxValue;
            bool isListed = nextTicks == ticks;
            if (!IsAlike(present, isListed ? next++ : -1))
                return new DateTime(ticks, DateTimeKind.Utc);
            ticks = isListed ? ticks + Interval.Ticks : nextTicks;
        }

        return limit;
    }

    private static double[] Accumulate(IReadOnlyList<double> depthsMm)
    {
        double[] running = new double[depthsMm.Count + 1];
        for (int row = 0; row < depthsMm.Count; row++)
            running[row + 1] = running[row] + Guard.NotNegative(depthsMm[row]);
        return running;
    }

    // Row -1 is a dry interval. The running totals round each depth a little.
    private bool IsAlike(int row, int other)
    {
        foreach (double[] totalsMm in runningMm)
        {
            double rowMm = row < 0 ? 0 : totalsMm[row + 1] - totalsMm[row];
            double otherMm = other < 0 ? 0 : totalsMm[other + 1] - totalsMm[other];
            if (Math.Abs(rowMm - otherMm) > 1e-5 * rowMm)
                return false;
        }

        return true;
    }
}
