using TankEdge.Core.Runoff;

namespace TankEdge.Simulation.Rain;

/// <summary>Finds the rain generator's figures from the first gauge of a record.</summary>
internal static class RainFit
{
    public const double PersistenceMax = 0.95;

    private const int WetIntervalsMin = 20;
    private const int WholeRecord = 12;

    // Six dry hours part two storms.
    private const int StormGapIntervals = 24;

    /// <summary>Counts transitions, and matches mean and variance. Null if there is too little rain.</summary>
    /// <param name="withStorms">Also fits the pauses and the persistence, which are otherwise none.</param>
    public static RainGenerator? Of(RainSeries record, bool withStorms)
    {
        double[] mmPerHour = [.. IntensitiesMmPerHour(record)];
        RainState[] states = StatesOf(mmPerHour, withStorms ? StormGapIntervals : 0);
        Transitions[] counts = Count(states, record.FirstStart.Date);
        Transitions whole = counts[WholeRecord];
        double[] wet = [.. mmPerHour.Where(rate => rate > 0)];
        double mean = wet.DefaultIfEmpty().Average();
        double variance = wet.DefaultIfEmpty().Average(rate => Math.Pow(rate - mean, 2));
        if (wet.Length < WetIntervalsMin || variance < 1e-9 || whole[RainState.Wet, RainState.Dry] == 0)
            return null;

        // A month in which no storm begins, or none ends, takes the whole record's chances.
        double[] ByMonth(RainState state) =>
            [
                .. counts[..WholeRecord]
                    .Select(month =>
                        month[RainState.Wet, RainState.Dry] > 0 && month[RainState.Dry, RainState.Wet] > 0
                            ? month.ChanceOfLeaving(state)
                            : whole.ChanceOfLeaving(state)
                    ),
            ];
        double pauses = whole[RainState.Wet, RainState.Pause];
        return new RainGenerator(
            ByMonth(RainState.Dry),
            ByMonth(RainState.Wet),
            mean * mean / variance,
            variance / mean
        )
        {
            PauseShare = pauses / (pauses + whole[RainState.Wet, RainState.Dry]),
            WetAfterPause = whole.ChanceOfLeaving(RainState.Pause),
            Persistence = withStorms ? PersistenceOf(Storms(mmPerHour, states), mean, variance) : 0,
        };
    }

    private static IEnumerable<double> IntensitiesMmPerHour(RainSeries record)
    {
        TimeSpan interval = RainGenerator.Interval;
        double[] totalsMm = new double[record.Gauges.Count];
        double beforeMm = 0;
        for (DateTime utc = record.FirstStart.Date; utc <= record.LastStart + record.Interval; utc += interval)
        {
            record.TotalsMmBefore(utc + interval, totalsMm);
            yield return totalsMm[0] > beforeMm + 1e-9 ? (totalsMm[0] - beforeMm) / interval.TotalHours : 0;
            beforeMm = totalsMm[0];
        }
    }

    private static RainState[] StatesOf(double[] mmPerHour, int gapIntervals)
    {
        var states = new RainState[mmPerHour.Length];
        int? dryFrom = null;
        for (int at = 0; at < states.Length; at++)
        {
            if (mmPerHour[at] == 0)
                continue;
            if (dryFrom is { } from && at - from < gapIntervals)
                states.AsSpan(from..at).Fill(RainState.Pause);
            states[at] = RainState.Wet;
            dryFrom = at + 1;
        }

        return states;
    }

    // By month, with the whole record last.
    private static Transitions[] Count(RainState[] states, DateTime start)
    {
        Transitions[] counts = [.. Enumerable.Range(0, WholeRecord + 1).Select(_ => new Transitions())];
        for (int at = 0; at < states.Length; at++)
        {
            RainState before = at > 0 ? states[at - 1] : RainState.Dry;
            counts[(start + (at * RainGenerator.Interval)).Month - 1][before, states[at]]++;
            counts[WholeRecord][before, states[at]]++;
        }

        return counts;
    }

    private static List<List<double>> Storms(double[] mmPerHour, RainState[] states)
    {
        List<List<double>> storms = [];
        for (int at = 0; at < states.Length; at++)
        {
            if (states[at] != RainState.Wet)
                continue;
            if (at == 0 || states[at - 1] == RainState.Dry)
                storms.Add([]);
            storms[^1].Add(mmPerHour[at]);
        }

        return storms;
    }

    // A storm's depth is what fills a tank, so the persistence is that at which depths scatter as the record's do. The
    // correlation of neighbours alone would be less, and make too few large storms.
    private static double PersistenceOf(List<List<double>> storms, double mean, double variance)
    {
        double scatter = storms.Sum(storm => Math.Pow(storm.Sum() - (mean * storm.Count), 2)) / variance;
        double low = 0;
        double high = PersistenceMax;
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            if (storms.Sum(storm => VarianceOfSum(storm.Count, middle)) < scatter)
                low = middle;
            else
                high = middle;
        }

        return low;
    }

    // Of terms with the variance 1, whose correlation falls by the same factor with each step between them.
    private static double VarianceOfSum(int terms, double correlation) =>
        (terms * (1 + correlation) / (1 - correlation))
        - (2 * correlation * (1 - Math.Pow(correlation, terms)) / Math.Pow(1 - correlation, 2));

    private sealed class Transitions
    {
        private static readonly RainState[] States = Enum.GetValues<RainState>();

        private readonly double[] counts = new double[States.Length * States.Length];

        public ref double this[RainState before, RainState after] =>
            ref counts[((int)before * States.Length) + (int)after];

        public double ChanceOfLeaving(RainState state)
        {
            double all = States.Sum(after => this[state, after]);
            return (all - this[state, state]) / Math.Max(all, 1);
        }
    }
}
