namespace TankEdge.Simulation.Acceptance;

/// <summary>A condition that must hold at every cycle of a period, or at one of them.</summary>
/// <param name="TankId">Null for the coordinator.</param>
/// <param name="ToS">Null is the end of the run.</param>
/// <param name="OnceIsEnough">True for "by": the cycle at <paramref name="FromS"/> itself does not count.</param>
internal sealed record Expectation(
    Sentence Sentence,
    string? TankId,
    Condition Condition,
    double FromS,
    double? ToS,
    bool OnceIsEnough
);
