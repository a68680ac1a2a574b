namespace TankEdge.Core.Problems;

/// <summary>Carries refused input up to the command line, which prints the message and exits with status 2.</summary>
public sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(Place place, string cause, string cure)
        : this([new Problem(place, cause, cure)]) { }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
