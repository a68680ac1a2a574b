using System.ComponentModel;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.ControlRoom.Views;

// The records of this folder are the JSON of the API. A value that is unknown is null.

[Description("The network as its file describes it.")]
internal sealed record NetworkView(string Id, string Strategy, IReadOnlyList<NodeView> Nodes);

internal sealed record NodeView(
    string Id,
    [property: Description("The next node, or 'plant'.")] string DrainsTo,
    string SpillsTo,
    [property: Description("The node, or 'plant', that gets the overflow; null if it spills.")] string? OverflowsTo,
    double TravelS,
    [property: Description("Null for an overflow without storage.")] TankShape? Tank
);

internal sealed record TankShape(
    double DepthM,
    double VolumeM3,
    string Outlet,
    double OpenFlowLps,
    double CeilingLps,
    bool Controlled,
    [property: Description("Empty unless there are several. The fields above are then of all together.")]
        IReadOnlyList<OutletShape> Outlets
);

internal sealed record OutletShape(string Id, string Type, double OpenFlowLps, bool Controlled);

[Description("The state of the whole network.")]
internal sealed record Overview(
    [property: Description("The coordinator's time; in a simulation, the simulated one.")] DateTime Time,
    Coordination Coordination,
    [property: Description("What is wrong with the coordinator itself, in sentences.")] IReadOnlyList<string> Troubles,
    PlantLoadView Plant,
    IReadOnlyList<RainView> Rain,
    IReadOnlyList<TankState> Tanks,
    [property: Description("Only in a simulation.")] SandboxState? Sandbox,
    [property: Description("Rises when a changed network file is applied.")] int Revision,
    [property: Description("Null unless the planner has a rain forecast.")] ForecastView? Forecast
);

internal sealed record ForecastView(
    string Source,
    double AgeS,
    [property: Description("How much of the next six hours it covers; 0 if it is stale.")] double ReachS,
    [property: Description("The rain in that time, as a mean of the gauges.")] double? ExpectedMm,
    [property: Description("From 0 to 1, by how it has done against the gauges.")] double Weight
);

internal sealed record Coordination(
    [property: Description("True if plans are sent only while an operator's approval lasts.")] bool Advisory,
    [property: Description("True while plans are sent to the tanks.")] bool Active,
    string? ApprovedBy,
    double? ApprovedForS
);

internal sealed record PlantLoadView(
    [property: Description("What the last tanks send. Null while one of them is stale.")] double? LoadLps,
    double? CapacityLps,
    [property: Description(
        "What is expected at the inlet, in steps of 10 minutes. Empty unless the planner follows the interceptor."
    )]
        IReadOnlyList<double> ExpectedLps
);

internal sealed record RainView(
    string Gauge,
    [property: Description("The mean of the last 15 minutes.")] double? MmPerHour
);

internal sealed record TankState(
    string Id,
    bool Linked,
    [property: Description("True if the latest report is old, or there is none. Its values are then null.")] bool Stale,
    [property: Description("The time since the latest report.")] double? AgeS,
    Mode? Mode,
    bool Shadow,
    double? LevelM,
    [property: Description("From 0 to 1, by volume.")] double? Filling,
    double? InflowLps,
    double? OutflowLps,
    [property: Description("What the edge commands, from 0 to 1.")] double? Opening,
    double? TimeToOverflowS,
    bool Spilling,
    IReadOnlyList<AlarmView> Alarms
);

internal sealed record AlarmView(
    AlarmKind Alarm,
    [property: Description("The site's own point, or the one of several outlets, that it is about.")] string? Subject,
    [property: Description("The kind and the subject together, as in the route that acknowledges it.")] string Name,
    AlarmState State,
    AlarmPriority Priority,
    [property: Description("What it means, and what to do.")] string Text,
    [property: Description("When this coordinator first heard of it.")] DateTime Since
);

[Description("One of the coordinator's own alarms, as the call-out follows it.")]
internal sealed record OwnAlarmView(
    string Name,
    string Text,
    [property: Description("Null while it is being called out.")] string? AcknowledgedBy
);
