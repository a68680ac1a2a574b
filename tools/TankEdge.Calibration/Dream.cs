using TankEdge.Calibration.Peaks;
using TankEdge.Process;

namespace TankEdge.Calibration;

/// <summary>
/// Differential Evolution Adaptive Metropolis (Vrugt et al. 2009), run until it has converged or its budget ends. The
/// prior is uniform, and the same seed gives the same result.
/// </summary>
/// <remarks>
/// As in DREAM(ZS), jumps come from an archive, here the later half of every chain. A few chains then serve any number
/// of parameters, and all of them run side by side. The chains start all over the ranges, also where the peak is known,
/// so that R-hat tests whether they have forgotten their starts.
/// </remarks>
internal sealed class Dream
{
    private const double UnitJumpShare = 0.2;
    private const int TuningGenerations = 10;

    // By then a chain has had some long walks, any of which would have led it to the peak.
    private const int ArrivalGenerations = 40;

    // A chain whose density is less than e³ = 20 times below the others' is no outlier, however close they lie.
    private const double OutlierMargin = 3;

    private readonly ModelRuns runs;
    private readonly DreamSettings settings;
    private readonly RandomSource random;
    private readonly PeakSearch? search;
    private readonly JumpMix mix;

    // Each chain's start, and then its point after each generation.
    private readonly List<Point>[] chains;
    private readonly List<int> acceptedByGeneration = [];
    private PeakWalk? learntWalk;
    private int lastRecall;
    private double? rHat;

    private Dream(ModelRuns runs, bool hasResiduals, DreamSettings settings, Action<FitProgress> progress)
    {
        if (runs.Parameters.Count == 0 || !runs.Parameters.All(IsSound))
            throw new ArgumentException("Expected one or more finite ranges, each with its minimum below its maximum.");
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Chains, DreamSettings.ChainsMin);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.GenerationsMax, DreamSettings.GenerationsMin);
        this.runs = runs;
        this.settings = settings;
        runs.Ran += () =>
            progress(
                new FitProgress(runs.Count, Generation, settings.GenerationsMax, rHat, search?.Undetermined ?? [])
            );
        random = new RandomSource(settings.Seed, "dream");
        Point[] starts = runs.Run([
            [.. runs.Parameters.Select(one => one.StartShare)],
            .. random.LatinHypercube(settings.Chains - 1, Dimensions),
        ]);
        if (hasResiduals && !runs.Best.HasFailed)
        {
            search = new PeakSearch(runs, (long)settings.Chains * settings.GenerationsMax);
            starts = search.ClimbFromSome(starts);
        }

        mix = new JumpMix(knowsPeak: search is not null);
        chains = [.. starts.Select(start => new List<Point> { start with { Residuals = [] } })];
    }

    private int Dimensions => runs.Parameters.Count;

    private int Generation => acceptedByGeneration.Count;

    private int Kept => Generation / 2;

    /// <summary>Samples any density.</summary>
    /// <param name="logDensity">
    /// Called from several threads. Any result that is not finite counts as a failed run.
    /// </param>
    public static Posterior Sample(
        IReadOnlyList<Parameter> parameters,
        Func<double[], double> logDensity,
        DreamSettings settings,
        Action<FitProgress> progress
    )
    {
        ModelRuns runs = new(parameters, values => (logDensity(values), []), settings.Threads);
        return new Dream(runs, hasResiduals: false, settings, progress).Run();
    }

    /// <summary>
    /// Samples a least-squares fit. Its peak is searched for first, which saves most of the runs and shows the
    /// parameters that the data do not determine.
    /// </summary>
    /// <param name="residuals">Called from several threads; always of the same lengths, or null for a failure.</param>
    public static Posterior Fit(
        IReadOnlyList<Parameter> parameters,
        Func<double[], Residuals[]?> residuals,
        DreamSettings settings,
        Action<FitProgress> progress
    )
    {
        ModelRuns runs = new(
            parameters,
            values => residuals(values) is { } all ? (all.Sum(group => group.LogLikelihood), all) : (double.NaN, []),
            settings.Threads
        );
        return new Dream(runs, hasResiduals: true, settings, progress).Run();
    }

    private static bool IsSound(Parameter one) =>
        one.Min < one.Max && double.IsFinite(one.Max - one.Min) && double.IsFinite(one.StartShare);

    private Posterior Run()
    {
        int nextReview = TuningGenerations;
        int nextCheck = TuningGenerations;
        bool isDone = false;
        while (!isDone && Generation < settings.GenerationsMax)
        {
            Move();
            if (Generation % TuningGenerations == 0)
                mix.Adapt();
            if (Generation == nextReview && 2 * Generation <= settings.GenerationsMax)
            {
                search?.FollowBest();
                RecallOutliers();
                nextReview *= 2;
            }

            // A check reads all that is kept, so long chains are checked more seldom.
            if (Generation == nextCheck)
            {
                isDone = Check();
                if (search is not null)
                    learntWalk = new PeakWalk(Quadratic.Through([.. KeptPoints().Select(point => point.At)]));
                nextCheck += Math.Max(TuningGenerations, Generation / 20);
            }
        }

        search?.FollowBest();
        return Summary();
    }

    private void Move()
    {
        double[] variances =
        [
            .. runs.Parameters.Select((_, at) => Statistics.Variance([.. chains.Select(chain => chain[^1].At[at])])),
        ];
        Proposal[] proposals = [.. chains.Select(chain => Propose(chain[^1].At))];
        Point[] points = runs.Run([.. proposals.Select(proposal => proposal.To)]);
        int accepted = 0;
        foreach ((List<Point> chain, Proposal proposal, Point point) in chains.Zip(proposals, points))
        {
            Point from = chain[^1];
            double logChance = point.LogDensity - from.LogDensity + proposal.LogCorrection;

            // A chain whose run failed takes any jump, until it finds a run that does not.
            bool isAccepted = Math.Log(1 - random.Fraction()) < logChance || from.HasFailed;
            Point to = isAccepted ? point with { Residuals = [] } : from;
            accepted += isAccepted ? 1 : 0;
            chain.Add(to);
            if (proposal.Kind is { } kind)
            {
                mix.Record(
                    kind,
                    variances
                        .Select((variance, at) => variance > 0 ? Math.Pow(to.At[at] - from.At[at], 2) / variance : 0)
                        .Sum()
                );
            }
        }

        acceptedByGeneration.Add(accepted);
    }

    private Proposal Propose(double[] from)
    {
        JumpKind kind = mix.Draw(random);
        if (search is not null && kind >= JumpKind.ShortWalk)
        {
            PeakWalk walk = (kind == JumpKind.LearntWalk ? learntWalk : null) ?? search.Walk;
            (double[] to, double logCorrection) = walk.From(from, isLong: kind != JumpKind.ShortWalk, random);
            return new Proposal(to, kind, logCorrection);
        }

        return random.Happens(UnitJumpShare)
            ? new Proposal(DifferenceJump.Unit(from, DrawPast, random), Kind: null)
            : new Proposal(DifferenceJump.Scaled(from, ((int)kind + 1) / 3.0, DrawPast, random), kind);
    }

    private double[] DrawPast() => chains[random.Below(chains.Length)][^(1 + random.Below(Kept + 1))].At;

    // Moving a chain breaks detailed balance, so the run goes on until this generation is no longer kept.
    private void RecallOutliers()
    {
        double[] means = [.. chains.Select(chain => chain[^Kept..].Average(point => point.LogDensity))];
        double[] sorted = [.. means.Order()];
        double lower = Statistics.Quantile(sorted, 0.25);
        double upper = Statistics.Quantile(sorted, 0.75);
        double limit = lower - Math.Max(2 * (upper - lower), OutlierMargin);

        // The quartiles miss stuck chains that are many. Around a peak, the density is lower by half the dimensions.
        if (search is not null && Generation >= ArrivalGenerations)
            limit = double.MaxNumber(limit, sorted[^1] - Dimensions - (2 * OutlierMargin));
        Point leader = chains.Select(chain => chain[^1]).MaxBy(point => point.LogDensity)!;
        foreach ((List<Point> chain, double mean) in chains.Zip(means))
        {
            bool isLost = chain[^1].HasFailed ? !leader.HasFailed : mean < limit && chain[^1].LogDensity < limit;
            if (isLost)
            {
                chain[^1] = leader;
                lastRecall = Generation;
            }
        }
    }

    private bool Check()
    {
        double[][][] kept = [.. runs.Parameters.Select((_, at) => KeptValues(at))];
        rHat = kept.Max(Convergence.RHat);
        return rHat < Estimate.RHatMax
            && Generation >= 2 * lastRecall
            && kept.All(values => Convergence.IndependentSamples(values) >= settings.IndependentSamplesMin);
    }

    private IEnumerable<Point> KeptPoints() => chains.SelectMany(chain => chain[^Kept..]);

    private double[][] KeptValues(int at) =>
        [
            .. chains.Select(chain =>
                chain[^Kept..].Select(point => runs.Parameters[at].ValueAt(point.At[at])).ToArray()
            ),
        ];

    private Posterior Summary() =>
        new()
        {
            Best = runs.ValuesAt(runs.Best.At),
            BestLogDensity = runs.Best.LogDensity,
            Parameters = [.. runs.Parameters.Select((one, at) => Estimate.Of(one.Key, KeptValues(at)))],
            Samples = [.. KeptPoints().Select(point => runs.ValuesAt(point.At))],
            Undetermined = search?.Undetermined ?? [],
            AtLimit = search?.AtLimit ?? [],
            Settings = settings,
            Generations = Generation,
            AcceptanceRate = acceptedByGeneration[^Kept..].Average() / chains.Length,
            Evaluations = runs.Count,
        };

    /// <param name="Kind">Null for a unit jump, whose share is not adapted.</param>
    /// <param name="LogCorrection">Hastings's, for a proposal that is not symmetric.</param>
    private sealed record Proposal(double[] To, JumpKind? Kind, double LogCorrection = 0);
}
