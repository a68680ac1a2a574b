namespace TankEdge.Core.Problems;

/// <summary>Collects all the faults of an input, so that the user sees them at once.</summary>
public sealed class ProblemList
{
    public const int ListedMax = 100;

    private readonly List<Problem> problems = [];

    /// <summary>All errors so far, listed or not.</summary>
    public int ErrorCount { get; private set; }

    /// <summary>In the order of the files, without repeats; at most <see cref="ListedMax"/> of each severity.</summary>
    public IReadOnlyList<Problem> All =>
        [
            .. problems
                .OrderBy(problem => problem.Place.File, StringComparer.Ordinal)
                .ThenBy(problem => problem.Place.Line),
        ];

    public void Error(Place place, string cause, string cure) => Add(new Problem(place, cause, cure));

    public void Warn(Place place, string cause, string cure) => Add(new Problem(place, cause, cure, IsWarning: true));

    public void Add(Problem problem)
    {
        ErrorCount += problem.IsWarning ? 0 : 1;
        if (problems.Count(other => other.IsWarning == problem.IsWarning) < ListedMax && !problems.Contains(problem))
            problems.Add(problem);
    }

    /// <exception cref="InputException">There is an error among the problems.</exception>
    public void ThrowIfErrors()
    {
        if (ErrorCount > 0)
            throw new InputException(All);
    }
}
