using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults;

namespace TankEdge.Simulation.Acceptance;

/// <summary>Something that a script does: a fault, an operator's command, water, or a point's value.</summary>
/// <param name="TankId">Null for the broker and the coordinator.</param>
/// <param name="Part">What a sentence must restore to end it.</param>
internal sealed record ScriptAction(string Text, string? TankId, string Part, double StartS)
{
    /// <summary>Null for the broker and the coordinator.</summary>
    public Target? Target { get; init; }

    /// <summary>Null lasts until the run ends.</summary>
    public double? EndS { get; init; }

    /// <summary>Without its times.</summary>
    public Fault? Fault { get; init; }

    public OperatorCommand? Command { get; init; }

    public double PouredM3s { get; init; }

    /// <summary>One of the site's own points, by its index, and what it is to read.</summary>
    public (int Point, double Value)? Setting { get; init; }
}
