using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Inp;

/// <summary>
/// Collects the faults of a model while it is read, so that the user sees them at once. A fault that only follows from
/// an earlier one is left out.
/// </summary>
internal sealed class ModelFaults
{
    private readonly ProblemList problems = new();

    // In quotes, as messages give them.
    private readonly HashSet<string> faultyNames = new(StringComparer.OrdinalIgnoreCase);

    public bool IsFull => problems.ErrorCount >= ProblemList.ListedMax;

    /// <summary>Takes the faults of an element's row. An element that had one before is only half read.</summary>
    public void Add(InpRow row, InputException refused)
    {
        if (!faultyNames.Contains(Problem.Quote(row.Name)))
            Add(refused);
        faultyNames.Add(Problem.Quote(row.Name));
    }

    public void Add(InputException refused)
    {
        foreach (Problem problem in refused.Problems.Where(problem => !MissesFaultyElement(problem.Cause)))
            problems.Add(problem);
    }

    /// <exception cref="InputException">With all the faults.</exception>
    public void ThrowIfAny() => problems.ThrowIfErrors();

    private bool MissesFaultyElement(string cause) =>
        cause.Contains("There is no ", StringComparison.Ordinal)
        && faultyNames.Contains(cause[(cause.LastIndexOf(" '", StringComparison.Ordinal) + 1)..].TrimEnd('.'));
}
