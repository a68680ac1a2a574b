using System.Text.Json;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Tests.Calibration.Scenarios;

/// <summary>The calibrations that the manual reports: to SWMM's results, and to a real plant's inflow.</summary>
[Trait("Category", "Acceptance")]
public sealed class CalibrateRecordTests(ITestOutputHelper output) : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_imported_Astlingen_fitted_to_one_series_holds_on_the_others()
    {
        Assert.Equal(
            0,
            (
                await Tool.RunAsync(
                    "import",
                    Repository.SharedData("astlingen/swmm/y2000-spliced_bc.inp"),
                    "--out",
                    folder.PathTo("astlingen.yaml")
                )
            ).Status
        );
        string[][] swmm =
        [
            .. File.ReadLines(Repository.SharedData("astlingen/swmm-overflow-by-location.csv"))
                .Select(line => line.Split(','))
                .Where(cells => cells[1] == "bc"),
        ];
        string[] rains = [Astlingen.Spliced, Astlingen.Respaced, Astlingen.October2000, Astlingen.October2005];
        IEnumerable<string> Overflows(string rain) =>
            swmm.Where(cells => cells[0] == rain).Select(cells => $"{cells[2]}: {{overflowM3: {cells[4]}}}");
        string Period(string rain) =>
            $"  {rain}: {{heldOut: {rain != Astlingen.Spliced}, rain: {{file: '{Astlingen.On(rain)[1]}'}}, from: "
            + $"{Astlingen.On(rain)[3]}, to: '{Astlingen.On(rain)[5]}', "
            + $"locations: {{{string.Join(", ", Overflows(rain))}}}}}";
        ToolResult result = await CalibrateAsync(
            $$"""
            scenario: astlingen.yaml
            parameters:
              - {key: network.tanks.*.outlet.openFlowLps, factors: [0.7, 1.3]}
              - {key: network.overflows.*.passOnLps, factors: [0.7, 1.3]}
            periods:
            {{string.Join('\n', rains.Select(Period))}}
            """
        );
        double Error(string rain) =>
            Math.Abs((result[$"periods.{rain}.total.afterM3"] / result[$"periods.{rain}.total.observedM3"]) - 1);
        Assert.True(result.Json.GetProperty("isConverged").GetBoolean());
        Assert.InRange(Error(Astlingen.Respaced), 0, 0.05);
        Assert.InRange(Math.Max(Error(Astlingen.October2000), Error(Astlingen.October2005)), 0, 0.1);
    }

    [Fact]
    public async Task A_catchment_fitted_to_a_real_inflow_beats_its_mean_in_later_months()
    {
        string flow = Repository.SharedData("measurements/waterbench-wwtp.csv");
        string weather = Repository.SharedData("measurements/waterbench-dmi.csv");
        TimeSeries record = TimeSeriesFile.Read(flow, new TimeSeriesOptions(), new ProblemList());

        // The daily pattern is each hour's median in the months that are fitted.
        double[] medians =
        [
            .. record
                .Times.Zip(record.Values("flow"))
                .Where(row => row.First < new DateTime(2024, 7, 1) && row.Second is not null)
                .GroupBy(row => row.First.Hour, row => row.Second!.Value)
                .OrderBy(hour => hour.Key)
                .Select(hour => hour.Order().ElementAt(hour.Count() / 2)),
        ];
        folder.Write(
            "plant.yaml",
            $$$"""
            kind: scenario
            version: 1
            modelStepS: 60
            network:
              id: waterbench
              tanks:
                inlet: {drainsTo: plant, depthM: 5, volumeM3: 50000, outlet: {type: throttle, openFlowLps: 3000}}
              patterns: {daily: [{{{string.Join(
                ", ",
                medians.Select(median => $"{median / medians.Average():0.000}")
            )}}}]}
              catchments:
                town: {drainsTo: inlet, gauge: RG, areaHa: 200, dryFlowLps: 250, pattern: daily}
            catchments:
              town: {reservoirs: 1, reservoirS: 3600, perviousHa: 500, groundwaterLps: 100}
            """
        );
        string observed =
            $"rain: {{file: '{weather}', column: acc_precip}}, series: [{{figure: inlet.outflowLps, file: '{flow}', "
            + $"column: flow, factor: 0.27778}}]";
        ToolResult result = await CalibrateAsync(
            $$"""
            scenario: plant.yaml
            generations: 200
            parameters:
              - {key: network.catchments.town.areaHa, range: [20, 1000]}
              - {key: network.catchments.town.dryFlowLps, range: [50, 500]}
              - {key: catchments.town.reservoirS, range: [300, 30000]}
              - {key: catchments.town.perviousHa, range: [0, 5000]}
              - {key: catchments.town.groundwaterLps, range: [0, 600]}
            periods:
              fitted: {from: 2023-11-07, to: 2024-07-01, warmUpDays: 7, {{observed}} }
              later: {heldOut: true, from: 2023-11-07, warmUpDays: 237, {{observed}} }
            """
        );
        JsonElement later = result.Json.GetProperty("periods").GetProperty("later").GetProperty("series")[0];
        Assert.InRange(later.GetProperty("after").GetProperty("nashSutcliffe").GetDouble(), 0, 1);
    }

    private async Task<ToolResult> CalibrateAsync(string job)
    {
        ToolResult result = await Tool.RunAsync(
            "calibrate",
            folder.Write("job.yaml", $"kind: calibration\nversion: 1\n{job}"),
            "--json"
        );
        output.WriteLine(
            result.Errors + JsonSerializer.Serialize(result.Status == 0 ? result.Json : default(JsonElement?))
        );
        return result;
    }
}
