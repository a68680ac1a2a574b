using TankEdge.Planning.Forecasts;
using TankEdge.Planning.Goals;

namespace TankEdge.Planning;

public interface INetworkPlanner
{
    /// <summary>Why the latest plan came from a simpler method; null if it did not.</summary>
    string? Trouble => null;

    /// <summary>
    /// When a gauge has had this much since the latest plan, the planner wants to plan before its next step.
    /// </summary>
    double RainThatCannotWaitMm => double.PositiveInfinity;

    /// <summary>How the decisions of the latest plan met their goals; none from a planner that has no goals.</summary>
    IReadOnlyList<Judgement> Judgements => [];

    /// <summary>Null from a planner that does not follow the interceptor.</summary>
    PlantOutlook? AtPlant => null;

    /// <summary>Null without a forecast, and from a planner that uses none.</summary>
    ForecastSummary? Forecast => null;

    /// <summary>By node index: a trajectory, or null to leave the tank to itself.</summary>
    IReadOnlyList<Trajectory?> Plan(NetworkState state);
}
