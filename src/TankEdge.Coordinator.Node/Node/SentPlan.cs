using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>A plan, and when it last went out.</summary>
internal readonly record struct SentPlan(Plan Plan, double AtS)
{
    /// <summary>The report's answer to this plan, if it has one.</summary>
    public CommandEcho? EchoIn(TankReport? report)
    {
        CommandEcho? echo =
            Plan.Kind == SetPointKind.Oxygen ? report?.OxygenEcho
            : report?.OutletOf(Plan.OutletId) is { } outlet ? outlet.PlanEcho
            : report?.PlanEcho;
        return (echo?.CoordinatorEpoch, echo?.Number) == (Plan.CoordinatorEpoch, Plan.Number) ? echo : null;
    }

    /// <summary>True if the report was made after the plan's, and shows no answer to it.</summary>
    public bool IsMissedBy(TankReport report) =>
        report.Boot == Plan.EdgeBoot && report.Number > Plan.AnswersReport && EchoIn(report) is null;
}
