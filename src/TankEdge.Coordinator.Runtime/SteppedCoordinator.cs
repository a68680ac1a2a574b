using System.Text.Json;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Hosting.Stepping;
using TankEdge.Link;

namespace TankEdge.Coordinator.Hosting;

/// <summary>
/// The coordinator on a rig's clock: it runs once in each cycle, when the edges' reports have arrived.
/// </summary>
internal static class SteppedCoordinator
{
    public static Task FollowAsync(RigClock clock, CoordinatorStation station, string[] tanks, Action<Moment> run)
    {
        SparkplugHost link = station.Link;
        CoordinatorNode node = station.Node;
        link.Changed += clock.Wake;
        return clock.ServeAsync(async call =>
        {
            bool IsHeard(string id) =>
                link.IsOnline(id) && link.LatestReportFrom(id) >= call.Awaited.GetValueOrDefault(id);

            long steps = node.Steps;
            await clock.UntilAsync(() =>
                tanks.All(id => IsHeard(id) || (call.Phase == StepPhase.Plan && !link.IsOnline(id)))
            );
            string[] unheard = [.. tanks.Where(id => !IsHeard(id))];
            if (call.Phase == StepPhase.Plan)
                run(call.Now);
            return new StepAnswer
            {
                Sent = tanks.ToDictionary(id => id, link.LatestCommandTo),
                Modes = tanks
                    .Select(node.LatestReportOf)
                    .OfType<TankReport>()
                    .ToDictionary(report => report.TankId, report => report.Mode),
                Unheard = unheard,
                FallbackSteps = node.FallbackSteps,
                Goals =
                    node.Steps > steps && node.GoalSummaries is { Count: > 0 } goals
                        ? JsonSerializer.SerializeToElement(goals)
                        : null,
            };
        });
    }
}
