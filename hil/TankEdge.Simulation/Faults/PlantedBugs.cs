using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Edge.Sites;

namespace TankEdge.Simulation.Faults;

/// <summary>Places at which a test plants a bug behind the checks' backs, to show that they find it.</summary>
internal sealed record PlantedBugs
{
    public static PlantedBugs None { get; } = new();

    public Func<Site, Site>? OnSettings { get; init; }

    public Action<FieldInputs>? OnInputs { get; init; }

    public Func<EdgeCommand, EdgeCommand>? OnCommand { get; init; }

    /// <summary>On its way into the coordinator. Null loses it.</summary>
    public Func<TankReport, TankReport?>? OnReport { get; init; }

    public Func<IHistory, IHistory>? OnHistory { get; init; }

    public Action<FaultRun>? AfterCycle { get; init; }
}
