using System.ComponentModel;
using TankEdge.Core.Records;
using TankEdge.Planning.Goals;

namespace TankEdge.Coordinator.ControlRoom.Views;

internal sealed record HistoryView(
    DateTime From,
    DateTime To,
    double StepS,
    [property: Description("A step without data has no point.")] IReadOnlyList<HistoryPoint> Points,
    IReadOnlyList<GapView> Gaps
);

[Description("A time for which a tank's records are not in the history.")]
internal sealed record GapView(
    string Tank,
    [property: Description("Null if nothing earlier is there either.")] DateTime? From,
    DateTime To,
    GapCause Cause,
    string Text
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
    [property: Description("True if older entries were left out. Ask for a shorter period.")] bool Truncated,
    IReadOnlyList<GapView> Gaps
);
