using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults;

namespace TankEdge.Simulation.Acceptance;

/// <summary>Something that a script does: a fault, an operator's command, or water.</summary>
/// <param name="TankId">Null for the broker and the coordinator.</param>
/// <param name="Part">What a sentence must restore to end it.</param>
internal sealed record ScriptAction(string Text, string? TankId, string Part, double StartS)
{
    /// <summary>Null lasts until the run ends.</summary>
    public double? EndS { get; init; }

    /// <summary>Without its times.</summary>
    public Fault? Fault { get; init; }

    public OperatorCommand? Command { get; init; }

    public double PouredM3s { get; init; }
}
