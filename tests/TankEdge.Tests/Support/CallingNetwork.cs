using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Hosting.Status;

namespace TankEdge.Tests.Support;

/// <summary>A network of one tank with a call-out, and the statuses that its coordinator would give.</summary>
internal static class CallingNetwork
{
    /// <param name="callOut">The keys of that section, with commas between.</param>
    public static string Text(string callOut) =>
        $$$"""
            kind: network
            version: 1
            id: small
            tanks:
              P1: {drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
            callOut: { {{{callOut}}} }

            """;

    public static CoordinatorSettings Read(string callOut, ProblemList? problems = null) =>
        NetworkFile.Read(SourceFile.FromText("network.yaml", Text(callOut)), problems ?? new ProblemList());

    public static TankView Tank(string id, params AlarmStatus[] alarms) =>
        new(
            id,
            IsLinked: true,
            new TankReport
            {
                TankId = id,
                Boot = 1,
                Number = 1,
                Utc = DateTime.UnixEpoch,
                Mode = Mode.Autonomous,
                Reason = "",
                Alarms = alarms,
            }
        );
}
