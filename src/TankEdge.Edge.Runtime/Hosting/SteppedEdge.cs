using TankEdge.Core.Time;
using TankEdge.Hosting.Stepping;
using TankEdge.Link;

namespace TankEdge.Edge.Hosting;

/// <summary>
/// The edge's cycle on a rig's clock: in two halves, with the coordinator's answer awaited in between.
/// </summary>
internal static class SteppedEdge
{
    public static Task FollowAsync(
        RigClock clock,
        EdgeStation station,
        string id,
        Func<Moment, Task> sense,
        Action<Moment> act
    )
    {
        SparkplugNode? link = station.Link;
        link?.Changed += clock.Wake;
        return clock.ServeAsync(async call =>
        {
            long awaited = call.Awaited.GetValueOrDefault(id);
            switch (call.Phase)
            {
                case StepPhase.Link:
                    await clock.UntilAsync(() => link is not { IsOnline: false });
                    break;
                case StepPhase.Sense:
                    await sense(call.Now);
                    break;
                case StepPhase.Act:
                    await clock.UntilAsync(() => link is not { IsOnline: true } || link.LatestCommandNumber >= awaited);
                    act(call.Now);
                    await station.Field.FlushAsync();
                    break;
            }

            return new StepAnswer
            {
                Sent = new() { [id] = station.Node.LatestReportSent },
                Modes = call.Phase == StepPhase.Act ? new() { [id] = station.Node.Decision.Mode } : null,
                Unheard = link is { IsOnline: true } && link.LatestCommandNumber >= awaited ? null : [id],
            };
        });
    }
}
