using System.ComponentModel;
using TankEdge.Planning.Goals;

namespace TankEdge.Coordinator.ControlRoom.Views;

internal sealed record HistoryView(
    DateTime From,
    DateTime To,
    double StepS,
    [property: Description("A step without data has no point.")] IReadOnlyList<HistoryPoint> Points
);

internal sealed record HistoryPoint(
    [property: Description("The start of the step.")] DateTime Time,
    double? LevelMinM,
    double? LevelM,
    double? LevelMaxM,
    double? OutflowLps,
    double RainMm,
    double OverflowM3
);

internal sealed record EventView(DateTime Time, string Kind, string Subject, string State, string Text);

internal sealed record SpillView(
    string Tank,
    DateTime Start,
    DateTime End,
    double? VolumeM3,
    [property: Description("'measured' at a weir, or 'estimated' from the tank's balance.")] string Method
);

internal sealed record AuditEntry(DateTime Time, string User, string Action, string Text);

internal sealed record GoalsView(IReadOnlyList<Judgement> Decisions);

[Description("The newest entries first.")]
internal sealed record Listing<T>(
    IReadOnlyList<T> Entries,
    [property: Description("True if older entries were left out. Ask for a shorter period.")] bool Truncated
);
