using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Support;

/// <summary>A valve and a pump station with permits, above a small tank that makes planners hold water back.</summary>
internal static class PermitGround
{
    public const string Text = """
        kind: scenario
        version: 1
        network:
          id: permit-ground
          tanks:
            low: {drainsTo: plant, depthM: 4, volumeM3: 300, outlet: {openFlowLps: 70}, controlled: false, gauge: RG1}
            gate:
              {drainsTo: low, travelS: 300, depthM: 4, volumeM3: 300, gauge: RG1,
               outlet: {openFlowLps: 110}, staticOpening: 0.3,
               permit: {passForwardLps: 40, flowMinLps: 8, emptyWithinHours: 4}}
            station:
              {drainsTo: low, travelS: 300, depthM: 4, volumeM3: 250, gauge: RG1,
               outlet: {type: pumps, openFlowLps: 60},
               permit: {passForwardLps: 40, flowMinLps: 10, emptyWithinHours: 4}}
          catchments:
            centre: {drainsTo: low, gauge: RG1, areaHa: 12, dryFlowLps: 6}
            north: {drainsTo: gate, gauge: RG1, areaHa: 9, dryFlowLps: 4}
            harbour: {drainsTo: station, gauge: RG1, areaHa: 8, dryFlowLps: 5}
          control: {strategy: equal-filling}
        imperfections: {levelNoiseM: 0.002, flowNoisePercent: 1}
        sites:
          gate:
            inputs: {panelManual: {}}
          station:
            pumps:
              count: 3
              stages: [{startLevelM: 1.2, stopLevelM: 0.5}, {startLevelM: 2.0, stopLevelM: 0.9}]
              dryRunLevelM: 0.3
            inputs: {highFloat: {tipsAtM: 3.5}, lowFloat: {}, pump1Fault: {}, pump2Fault: {}, pump3Fault: {}}
        """;

    /// <summary>The scenario, with a piece of its text replaced.</summary>
    public static Scenario Read(string written = "kind", string changed = "kind")
    {
        Assert.Contains(written, Text, StringComparison.Ordinal);
        string text = Text.Replace(written, changed, StringComparison.Ordinal);
        return ScenarioFile.Read(SourceFile.FromText("permits.yaml", text), new ProblemList());
    }
}
