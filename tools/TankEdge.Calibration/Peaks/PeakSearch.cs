using MathNet.Numerics.LinearAlgebra;

namespace TankEdge.Calibration.Peaks;

/// <summary>
/// Climbs to the highest density by Levenberg and Marquardt's method within the ranges, and keeps what its shape there
/// shows.
/// </summary>
/// <param name="runsMax">No step begins after the search has used this many runs.</param>
internal sealed class PeakSearch(ModelRuns runs, long runsMax)
{
    private const int RandomStarts = 2;
    private const int StepsMax = 30;
    private const int TriesPerStep = 5;
    private const double FirstDamping = 0.01;
    private const double DampingFactor = 10;

    // In log-density. A point that is this much below the peak is a seventh of a standard deviation from it.
    private const double GainMin = 0.01;

    // A sample that is better by more than this shows that the search stopped short, or on a lower peak.
    private const double SurpriseMin = 1;

    private long runsUsed;
    private Quadratic? peak;
    private PeakWalk? walk;

    public PeakWalk Walk => walk ?? throw new InvalidOperationException("No peak has been searched for.");

    public IReadOnlyList<UndeterminedKey> Undetermined { get; private set; } = [];

    /// <summary>The determined keys whose best value is an end of their range.</summary>
    public IReadOnlyList<string> AtLimit { get; private set; } = [];

    /// <summary>Climbs from the first start and from the best of the others, in case there are several peaks.</summary>
    /// <param name="starts">At least one has not failed.</param>
    /// <returns>The starts, with the top of each climb in place of its foot.</returns>
    public Point[] ClimbFromSome(Point[] starts)
    {
        Point[] ends = [.. starts];
        IEnumerable<int> chosen = Enumerable
            .Range(1, starts.Length - 1)
            .OrderByDescending(index => starts[index].LogDensity)
            .Take(RandomStarts)
            .Prepend(0);
        List<(Point Top, Quadratic? Shape)> climbs = [];
        foreach (int index in chosen.Where(index => !starts[index].HasFailed))
        {
            climbs.Add(Climb(starts[index]));
            Point top = climbs[^1].Top;

            // Chains that start on one peak together would flatter R-hat.
            if (!climbs[..^1].Exists(earlier => IsSamePlace(earlier.Top, top)))
                ends[index] = top;
        }

        Describe(climbs.MaxBy(climb => climb.Top.LogDensity));
        return ends;
    }

    /// <summary>Climbs again if a run has been clearly better than the peak.</summary>
    public void FollowBest()
    {
        if (runs.Best.LogDensity > peak?.Centre.LogDensity + SurpriseMin)
            Describe(Climb(runs.Best));
    }

    private static bool IsSamePlace(Point one, Point other) =>
        one.At.Zip(other.At).All(pair => Math.Abs(pair.First - pair.Second) < 0.05);

    // A parameter that the step would push beyond the end at which it stands is held there.
    private static double[] Step(Quadratic shape, double damping)
    {
        double[] from = shape.Centre.At;
        List<int> free = [.. Enumerable.Range(0, shape.Dimensions).Where(at => !shape.IsPinned(at))];
        while (free.Count > 0)
        {
            Vector<double> step =
                shape.Covariance(free, at => damping * (shape.Information[at, at] + Quadratic.PriorPrecision))
                * Vector<double>.Build.DenseOfEnumerable(free.Select(at => shape.Gradient[at]));
            double[] to = [.. from];
            foreach ((int index, int at) in free.Index())
                to[at] += step[index];
            if (free.RemoveAll(at => (from[at], to[at]) is (0, < 0) or (1, > 1)) == 0)
                return [.. to.Select(share => Math.Clamp(share, 0, 1))];
        }

        return from;
    }

    private (Point Top, Quadratic? Shape) Climb(Point top)
    {
        Quadratic? shape = null;
        double damping = FirstDamping;
        double gain = double.PositiveInfinity;
        for (int step = 0; step < StepsMax && gain >= GainMin && runsUsed < runsMax; step++)
        {
            long runsBefore = runs.Count;
            shape = Quadratic.Around(top, shape, isCentral: false, runs);
            gain = 0;
            for (int tries = 0; tries < TriesPerStep && gain <= 0; tries++)
            {
                Point next = runs.Run(Step(shape, damping))[0];
                gain = next.LogDensity - top.LogDensity;
                damping = gain > 0 ? damping / DampingFactor : Math.Max(damping * DampingFactor, FirstDamping);
                top = gain > 0 ? next : top;
            }

            runsUsed += runs.Count - runsBefore;
        }

        return (top, shape);
    }

    private void Describe((Point Top, Quadratic? Shape) climb)
    {
        Quadratic shape = Quadratic.Around(climb.Top, climb.Shape, isCentral: true, runs);
        peak = shape;
        walk = new PeakWalk(shape);
        Undetermined = Identifiability.Undetermined(shape, runs);
        AtLimit =
        [
            .. runs
                .Parameters.Where((_, at) => shape.IsPinned(at))
                .Select(one => one.Key)
                .Except(Undetermined.Select(one => one.Name)),
        ];
    }
}
