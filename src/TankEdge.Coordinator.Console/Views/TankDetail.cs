using System.ComponentModel;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.ControlRoom.Views;

internal sealed record TankDetail(
    DateTime Time,
    TankState State,
    [property: Description("Why the outputs are what they are, in the edge's words.")] string? Reason,
    PredictionView? Prediction,
    [property: Description("The latest plan for the tank, sent or not.")] PlanView? Plan,
    [property: Description("The latest manual command since the coordinator started.")] OrderView? Manual,
    IReadOnlyDictionary<string, double?> Probes,
    double? OxygenSetPointMgL,
    [property: Description("The probes, the oxygen set point and the site's own points, with titles and units.")]
        IReadOnlyList<PointView> Points,
    [property: Description("Empty unless the edge reports several.")] IReadOnlyList<OutletView> Outlets,
    [property: Description("The last six hours as they were reported, a point a minute at most.")]
        IReadOnlyList<TrendPoint> Recent
);

internal sealed record PointView(
    string Name,
    string Title,
    [property: Description("Null for a contact, whose value is 1 while it is on.")] string? Unit,
    double? Value
);

internal sealed record OutletView(
    string Id,
    Mode? Mode,
    string Reason,
    double? Opening,
    double? OutflowLps,
    [property: Description("What is asked of it, before the interlocks: an outflow or an opening.")]
        double? SetPointLps,
    double? SetPointOpening,
    [property: Description("Null unless the planner has a plan for this outlet alone.")] PlanView? Plan,
    [property: Description("The latest manual command for it, or for the whole tank.")] OrderView? Manual
);

internal sealed record PredictionView(
    DateTime From,
    double StepS,
    [property: Description("At the end of each step.")] IReadOnlyList<double> LevelsM,
    double OverflowM3
);

internal sealed record PlanView(
    DateTime Time,
    [property: Description("False in advisory mode without approval.")] bool Sent,
    double? OutflowLps,
    double? Opening,
    string Explanation,
    [property: Description("The edge's answer to this plan; null until it has come.")] Verdict? Verdict,
    string? Why
);

internal readonly record struct TrendPoint(
    DateTime Time,
    float? LevelM,
    float? InflowLps,
    float? OutflowLps,
    float? Opening,
    [property: Description("What the operator or the plan asked for; in advisory mode, what the plan would ask.")]
        float? SetPointLps,
    float? SetPointOpening
);

internal sealed record OrderView(
    long Id,
    string Tank,
    string User,
    DateTime Time,
    string Description,
    OrderState State,
    string Why
)
{
    public static OrderView Of(Order order) =>
        new(order.Id, order.TankId, order.Command.Operator, order.Utc, order.Description, order.State, order.Why);
}
