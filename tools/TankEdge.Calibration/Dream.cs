using System.Runtime.ExceptionServices;
using TankEdge.Process;

namespace TankEdge.Calibration;

/// <summary>
/// Differential Evolution Adaptive Metropolis (Vrugt et al. 2009): Markov chains that jump by the differences between
/// others.
/// </summary>
/// <remarks>
/// The original moves one chain at a time. Here each generation splits the chains into two random halves, and one half
/// jumps by differences within the other, which stands still. That keeps detailed balance while a half is evaluated in
/// parallel.
/// </remarks>
internal sealed class Dream
{
    private const int PairsMax = 3;
    private const double Jitter = 0.05;
    private const double NoiseOfRange = 1e-6;
    private const double UnitJumpShare = 0.2;
    private const double BurnInShare = 0.2;
    private const int TuningGenerations = 10;

    private readonly IReadOnlyList<(double Min, double Max)> bounds;
    private readonly Func<double[], double> logDensity;
    private readonly DreamSettings settings;
    private readonly RandomSource random;
    private readonly Crossover crossover = new();

    // Each chain's start, and then its point after each generation.
    private readonly List<Point>[] chains;
    private Point? best;

    private Dream(
        IReadOnlyList<(double Min, double Max)> bounds,
        Func<double[], double> logDensity,
        DreamSettings settings
    )
    {
        this.bounds = bounds;
        this.logDensity = logDensity;
        this.settings = settings;
        random = new RandomSource(settings.Seed, "dream");
        chains = [.. Evaluate(Starts()).Select(start => new List<Point> { start })];
    }

    /// <summary>Samples a density under a uniform prior. The same seed gives the same result.</summary>
    /// <param name="logDensity">
    /// Called from several threads. Any result that is not finite counts as a failed run.
    /// </param>
    /// <param name="progress">Hears the share that is done, after each generation.</param>
    public static Posterior Sample(
        IReadOnlyList<(double Min, double Max)> bounds,
        Func<double[], double> logDensity,
        DreamSettings settings,
        Action<double> progress
    )
    {
        if (bounds.Count == 0 || !bounds.All(bound => bound.Min < bound.Max && double.IsFinite(bound.Max - bound.Min)))
        {
            throw new ArgumentException(
                "Expected one or more finite ranges, each with its minimum below its maximum.",
                nameof(bounds)
            );
        }

        if (settings.Start is { } start && (start.Count != bounds.Count || !start.All(double.IsFinite)))
            throw new ArgumentException("Expected a finite start for each parameter.", nameof(settings));
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.ChainsFor(bounds.Count), DreamSettings.ChainsMin);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Generations, DreamSettings.GenerationsMin);
        return new Dream(bounds, logDensity, settings).Run(progress);
    }

    private Posterior Run(Action<double> progress)
    {
        int kept = settings.Generations / 2;
        long accepted = 0;
        for (int generation = 1; generation <= settings.Generations; generation++)
        {
            bool isBurnIn = generation <= BurnInShare * settings.Generations;
            int[] order = Shuffled(Enumerable.Range(0, chains.Length));
            int[] first = order[..(order.Length / 2)];
            int[] second = order[(order.Length / 2)..];
            int moved = Move(first, second, isBurnIn) + Move(second, first, isBurnIn);
            if (generation > settings.Generations - kept)
                accepted += moved;
            if (isBurnIn && generation % TuningGenerations == 0)
            {
                crossover.Adapt();
                RecallOutliers();
            }

            progress((double)generation / settings.Generations);
        }

        List<Point>[] later = [.. chains.Select(chain => chain[^kept..])];
        Estimate Summary(int parameter) =>
            Estimate.Of([.. later.Select(chain => chain.Select(point => point.At[parameter]).ToArray())]);
        return new Posterior(
            best!.At,
            best.LogDensity,
            [.. Enumerable.Range(0, bounds.Count).Select(Summary)],
            [.. later.SelectMany(chain => chain.Select(point => point.At))],
            chains.Length,
            (double)accepted / kept / chains.Length,
            (settings.Generations + 1L) * chains.Length
        );
    }

    // A Latin hypercube.
    private double[][] Starts()
    {
        int count = settings.ChainsFor(bounds.Count);
        int[][] strata = [.. bounds.Select(_ => Shuffled(Enumerable.Range(0, count)))];
        double[] Start(int chain) =>
            [
                .. bounds.Select(
                    (bound, at) => double.Lerp(bound.Min, bound.Max, (strata[at][chain] + random.Fraction()) / count)
                ),
            ];
        double[][] starts = [.. Enumerable.Range(0, count).Select(Start)];
        if (settings.Start is { } given)
        {
            starts[0] = [.. given.Zip(bounds, (value, bound) => Math.Clamp(value, bound.Min, bound.Max))];
            foreach (double[] start in starts[1..])
            {
                for (int at = 0; at < start.Length; at++)
                    start[at] = double.Lerp(starts[0][at], start[at], Math.Clamp(settings.StartSpread, 0, 1));
            }
        }

        return starts;
    }

    // Gives the number of jumps that were accepted.
    private int Move(int[] moving, int[] resting, bool isBurnIn)
    {
        double[] variances = isBurnIn
            ? [.. bounds.Select((_, at) => Statistics.Variance([.. chains.Select(chain => chain[^1].At[at])]))]
            : [];
        (double[] To, int? Kind)[] jumps = [.. moving.Select(chain => Propose(chains[chain][^1].At, resting))];
        Point[] proposals = Evaluate([.. jumps.Select(jump => jump.To)]);
        int accepted = 0;
        foreach ((int index, int chain) in moving.Index())
        {
            Point from = chains[chain][^1];
            Point to = proposals[index];

            // A chain whose run failed takes any jump, until it finds a run that does not.
            if (Math.Log(1 - random.Fraction()) < to.LogDensity - from.LogDensity || double.IsInfinity(from.LogDensity))
                accepted++;
            else
                to = from;
            chains[chain].Add(to);
            if (isBurnIn && jumps[index].Kind is { } kind)
            {
                crossover.Record(
                    kind,
                    variances
                        .Select((variance, at) => variance > 0 ? Math.Pow(to.At[at] - from.At[at], 2) / variance : 0)
                        .Sum()
                );
            }
        }

        return accepted;
    }

    // The kind of crossover is null for a unit jump, which crosses between modes.
    private (double[] To, int? Kind) Propose(double[] from, int[] resting)
    {
        bool isUnit = random.Happens(UnitJumpShare);
        int pairs = isUnit ? 1 : 1 + Below(Math.Min(PairsMax, resting.Length / 2));
        int? kind = isUnit ? null : crossover.Draw(random);
        double share = kind is { } drawn ? Crossover.Share(drawn) : 1;
        int[] changed = [.. Enumerable.Range(0, from.Length).Where(_ => random.Happens(share))];
        if (changed.Length == 0)
            changed = [Below(from.Length)];
        int[] others = Shuffled(resting);
        double[] to = [.. from];
        foreach (int at in changed)
        {
            double difference = 0;
            for (int pair = 0; pair < pairs; pair++)
                difference += chains[others[2 * pair]][^1].At[at] - chains[others[(2 * pair) + 1]][^1].At[at];
            double scale = isUnit
                ? 1
                : (1 + random.Between(-Jitter, Jitter)) * 2.38 / Math.Sqrt(2.0 * pairs * changed.Length);
            (double min, double max) = bounds[at];
            double range = max - min;

            // Wrapping round keeps the jump symmetric, where clipping would pile samples on a bound.
            double offset = (from[at] + (scale * difference) + random.Noise(NoiseOfRange * range) - min) % range;
            to[at] = Math.Min(min + (offset < 0 ? offset + range : offset), max);
        }

        return (to, kind);
    }

    private Point[] Evaluate(double[][] places)
    {
        Point[] points = new Point[places.Length];
        try
        {
            Parallel.For(0, places.Length, new ParallelOptions { MaxDegreeOfParallelism = settings.Threads }, index =>
            {
                double density = logDensity([.. places[index]]);
                points[index] = new Point(places[index], double.IsFinite(density) ? density : double.NegativeInfinity);
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        best = points.Prepend(best ?? points[0]).MaxBy(point => point.LogDensity);
        return points;
    }

    // A chain that is stuck far below the others takes over the best one's past too, or it would be recalled again.
    private void RecallOutliers()
    {
        double[] means = [.. chains.Select(chain => chain.Skip(chain.Count / 2).Average(point => point.LogDensity))];
        double[] sorted = [.. means.Order()];
        double lower = Statistics.Quantile(sorted, 0.25);
        double upper = Statistics.Quantile(sorted, 0.75);
        List<Point> leader = chains.MaxBy(chain => chain[^1].LogDensity)!;
        for (int chain = 0; chain < chains.Length; chain++)
        {
            bool isLost = double.IsInfinity(chains[chain][^1].LogDensity) && double.IsFinite(leader[^1].LogDensity);
            if (isLost || means[chain] < lower - (2 * (upper - lower)))
                chains[chain] = [.. leader];
        }
    }

    private int Below(int count) => (int)(random.Fraction() * count);

    private int[] Shuffled(IEnumerable<int> numbers) => [.. numbers.OrderBy(_ => random.Fraction())];

    private sealed record Point(double[] At, double LogDensity);
}
