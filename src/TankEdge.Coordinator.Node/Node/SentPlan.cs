using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.Node;

/// <summary>A plan, and when it last went out.</summary>
internal readonly record struct SentPlan(Plan Plan, double AtS)
{
    /// <summary>True if the report was made after the plan's, and shows no answer to it.</summary>
    public bool IsMissedBy(TankReport report)
    {
        CommandEcho? echo = Plan.Kind == SetPointKind.Oxygen ? report.OxygenEcho : report.PlanEcho;
        return report.Boot == Plan.EdgeBoot
            && report.Number > Plan.AnswersReport
            && (echo?.CoordinatorEpoch, echo?.Number) != (Plan.CoordinatorEpoch, Plan.Number);
    }
}
