namespace TankEdge.Simulation.Acceptance;

/// <summary>What became of one script. The property names are those of the command line's JSON.</summary>
/// <param name="Expectations">In the script's order, and last the one that no promise is broken.</param>
internal sealed record ScriptResult(string Script, IReadOnlyList<ExpectationResult> Expectations)
{
    public bool Passed => Expectations.All(expectation => expectation.Passed);
}

/// <param name="Line">0 for the promises.</param>
/// <param name="Failure">What was found instead; null if the expectation was met.</param>
/// <param name="Reason">The tank's own reason for its outputs at the failure.</param>
/// <param name="Timeline">The last actions and events before the failure.</param>
internal sealed record ExpectationResult(
    int Line,
    string Text,
    string? Failure,
    string? Reason,
    IReadOnlyList<string> Timeline
)
{
    public bool Passed => Failure is null;
}
