using System.Text.RegularExpressions;
using TankEdge.Files;
using TankEdge.Files.Yaml;

namespace TankEdge.Tests.Cli.Commands;

/// <summary>Calibration to the output of a scenario whose figures are known.</summary>
public sealed class CalibrateCommandTests : IDisposable
{
    private const string Network = """
        kind: network
        version: 1
        id: town
        tanks:
          T.1:   # by the bridge
            drainsTo: plant
            curve: [[1, 100], [3, 400]]
            outlet: {openFlowLps: 60 L/s}
        catchments:
          town: {drainsTo: T.1, gauge: RG, areaHa: 20, dryFlowLps: 5}
        """;

    private const string Scenario = """
        kind: scenario
        version: 1
        network: town.yaml
        modelStepS: 60
        stormMm: 9

        """;

    private const string River = """
        river:
          flowLps: 100
          reaches:
            brook: {lengthM: 3000, tanks: 2, bedWidthM: 2, ratingFactor: 1.2, reaerationPerDay: 5}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_tank_and_its_catchment_are_recovered_and_hold_in_another_storm()
    {
        await ObserveAsync(Scenario, "fit.csv");
        folder.Write("later.csv", "time,RG\n2024-07-01T02:00,4\n2024-07-01T02:30,7\n2024-07-01T03:00,1\n");
        ToolResult truth = await ObserveAsync(Scenario, "unused.csv", "--rain", folder.PathTo("later.csv"));
        folder.Write(
            "town.yaml",
            Network
                .Replace("[1, 100], [3, 400]", "[1, 125], [3, 500]")
                .Replace("60 L/s", "48 L/s")
                .Replace("areaHa: 20", "areaHa: 16")
        );
        ToolResult result = await CalibrateAsync(
            $$$"""
            parameters:
              - {key: network.tanks.*.curve, factors: [0.5, 1.5]}
              - {key: network.tanks.T.1.outlet.openFlowLps, range: [30, 90]}
              - {key: network.catchments.*.areaHa, factors: [0.5, 2]}
            periods:
              june:
                series:
                  - {figure: T.1.levelM, file: fit.csv, independentS: 900}
                  - {figure: T.1.outflowLps, file: fit.csv, independentS: 900}
              july:
                heldOut: true
                rain: {file: later.csv}
                locations: {T.1: {overflowM3: {{{truth["overflowM3"]}}} } }
            """,
            "--out",
            folder.PathTo("fitted.yaml")
        );
        Assert.Equal([0.8, 60, 20], Best(result), (expected, actual) => Math.Abs((actual / expected) - 1) < 0.02);
        Assert.True(result.Json.GetProperty("isConverged").GetBoolean());
        Assert.Empty(Texts(result, "drop"));
        Assert.Equal(1, result["periods.july.total.afterM3"] / truth["overflowM3"], 0.02);
        Assert.InRange(result["periods.july.total.beforeM3"] / truth["overflowM3"], 0, 0.85);
        ToolResult fitted = await Tool.RunAsync(
            "simulate",
            folder.PathTo("fitted.yaml"),
            "--strategy",
            "static",
            "--rain",
            folder.PathTo("later.csv"),
            "--json"
        );
        Assert.Equal(result["periods.july.total.afterM3"], fitted["overflowM3"]);
        Assert.Contains(
            "# by the bridge",
            File.ReadAllText(folder.PathTo("fitted.town.yaml")),
            StringComparison.Ordinal
        );
        Assert.Contains("areaHa: 16", File.ReadAllText(folder.PathTo("town.yaml")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_river_reach_is_recovered_from_its_flow_and_oxygen()
    {
        await ObserveAsync(Scenario + "catchments: {town: {}}\n" + River, "fit.csv");
        folder.Write(
            "scenario.yaml",
            Scenario
                + "catchments: {town: {}}\n"
                + River.Replace("ratingFactor: 1.2, reaerationPerDay: 5", "ratingFactor: 2")
        );
        ToolResult result = await CalibrateAsync(
            """
            generations: 80
            parameters:
              - {key: river.reaches.*.ratingFactor, factors: [0.3, 2]}
              - {key: river.reaches.brook.reaerationPerDay, range: [1, 20]}
            periods:
              june:
                series:
                  - {figure: river.brook.flowLps, file: fit.csv}
                  - {figure: river.brook.oxygenMgL, file: fit.csv, independentS: 3600}
            """
        );
        Assert.Equal([1.2, 5], Best(result), (expected, actual) => Math.Abs((actual / expected) - 1) < 0.05);
        Assert.Contains("No period is held out", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Keys_that_one_total_cannot_determine_are_named_and_can_be_dropped_as_printed()
    {
        ToolResult truth = await ObserveAsync(Scenario, "unused.csv");
        string job = $$$"""
            parameters:
              - {key: network.tanks.*.curve, factors: [0.5, 1.5]}
              - {key: network.catchments.*.areaHa, factors: [0.5, 2]}
              - {key: network.tanks.T.1.travelS, range: [0, 600]}
            periods: {june: {locations: {T.1: {overflowM3: {{{truth["overflowM3"]}}} } } } }

            """;

        ToolResult all = await CalibrateAsync(job, "--generations", "20");
        string text = (await Tool.RunAsync("calibrate", folder.PathTo("job.yaml"), "--generations", "20")).Output;
        ToolResult rest = await CalibrateAsync(job + Regex.Match(text, @"drop:\s+(- .*\s+)+").Value);

        Assert.Equal(["network.tanks.T.1.travelS", "network.tanks.T.1.curve (factor)"], Texts(all, "drop"));
        Assert.Equal("no-effect", all.Json.GetProperty("undetermined")[0].GetProperty("cause").GetString());
        Assert.Contains("say nothing about network.tanks.T.1.travelS", text, StringComparison.Ordinal);
        Assert.Contains("curve (factor) from network.catchments.town.areaHa.", text, StringComparison.Ordinal);
        Assert.Equal(20, Assert.Single(Best(rest)), 0.2);
        Assert.True(rest.Json.GetProperty("isConverged").GetBoolean());
        Assert.Equal(0, rest.Json.GetProperty("undetermined").GetArrayLength());
    }

    // The first interlock asks for no more than the fixed opening, so its trials run without a controller.
    [Theory]
    [InlineData("highLevelM: 1, highLevelOpening: 0.5")]
    [InlineData("highLevelM: 1, highLevelOpening: 1")]
    [InlineData("openingMin: 0.9")]
    public async Task A_fixed_valve_is_fitted_as_its_interlock_leaves_it(string interlock)
    {
        const string Valve = """
            kind: scenario
            version: 1
            modelStepS: 60
            stormMm: 9
            network:
              id: town
              tanks: {T1: {drainsTo: plant, depthM: 3, volumeM3: 400, staticOpening: 0.5, outlet: {openFlowLps: 120}}}
              catchments: {town: {drainsTo: T1, gauge: RG, areaHa: 20, dryFlowLps: 5}}

            """;
        ToolResult truth = await ObserveAsync($"{Valve}siteDefaults: {{interlocks: {{{interlock}}}}}", "unused.csv");

        ToolResult result = await CalibrateAsync(
            "generations: 10\nparameters: [{key: network.catchments.town.areaHa, range: [10, 40]}]\n"
                + $"periods: {{june: {{locations: {{T1: {{overflowM3: {truth["overflowM3"]}}}}}}}}}"
        );

        Assert.Equal(20, Assert.Single(Best(result)), 0.1);
    }

    [Theory]
    [InlineData("stormMM", "Did you mean 'stormMm'?")]
    [InlineData("stormMm", "There are 0 keys to fit")]
    public async Task A_drop_that_matches_nothing_or_leaves_nothing_is_refused(string key, string expected)
    {
        folder.Write("town.yaml", Network);
        folder.Write("scenario.yaml", Scenario);
        ToolResult result = await CalibrateAsync(
            $"drop: [{key}]\nparameters: [{{key: stormMm, range: [1, 6]}}]\n"
                + "periods: {june: {locations: {T.1: {overflowM3: 5}}}}"
        );
        Assert.Equal(2, result.Status);
        Assert.Contains(expected, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("network.tanks.*.volumeM3, factors: [0.5, 2]", "T.1", "matches no value")]
    [InlineData("network.tanks.T.1.travelS, factors: [0.5, 2]", "T.1", "no number above 0")]
    [InlineData("network.tanks.T.1.travel, range: [0, 600]", "T.1", "travelS")]
    [InlineData("network.tanks.T.1.travelS, range: [-5, 600]", "T.1", "at an end of their ranges")]
    [InlineData("network.tanks.T.1.travelS, range: [9, 6]", "T.1", "the second higher")]
    [InlineData("network.tanks.T.1.outlet, range: [1, 6]", "T.1", "not a plain value")]
    [InlineData("stormMm, range: [1, 6]}, {key: stormMm, range: [1, 7]", "T.1", "fitted twice")]
    [InlineData("stormMm, range: [1, 6]", "T.2", "no location 'T.2'")]
    public async Task A_faulty_job_is_refused_before_any_sampling(string parameter, string location, string expected)
    {
        folder.Write("town.yaml", Network);
        folder.Write("scenario.yaml", Scenario);
        ToolResult result = await CalibrateAsync(
            $"parameters: [{{key: {parameter}}}]\nperiods: {{june: {{locations: {{{location}: {{overflowM3: 5}}}}}}}}"
        );
        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(expected, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "town.yaml", "one of its own inputs")]
    [InlineData("", "other.yaml", "add --force")]
    [InlineData(
        "cycleS: &step 60\ntemperatureSwingC: 0\nsiteDefaults: {valve: {strokeS: *step}}",
        "new.yaml",
        "no anchor shares"
    )]
    public async Task Nothing_but_the_named_key_and_a_new_file_is_changed(string keys, string output, string expected)
    {
        folder.Write("town.yaml", Network);
        folder.Write("other.yaml", "");
        folder.Write("scenario.yaml", Scenario + keys);
        ToolResult result = await CalibrateAsync(
            "parameters: [{key: cycleS, range: [30, 60]}]\nperiods: {june: {locations: {T.1: {overflowM3: 5}}}}",
            "--out",
            folder.PathTo(output)
        );
        Assert.Equal((2, Network), (result.Status, File.ReadAllText(folder.PathTo("town.yaml"))));
        Assert.Contains(expected, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a: {b: 1}  # note", "a.b", "a: {b: 7}  # note")]
    [InlineData("a: {}", "a.b.c", "a: {b: {c: 7}}")]
    [InlineData("a: {x: 1}", "a.b", "a: {b: 7, x: 1}")]
    [InlineData("a:\n  x: 1\n", "a.b", "a:\n  b: 7\n  x: 1\n")]
    [InlineData("a: &shared # why\n  x: 1\n", "a.b", "a: &shared # why\n  b: 7\n  x: 1\n")]
    [InlineData("a:\n  - x: 1\n  - x: '2'\n", "a.2.x", "a:\n  - x: 1\n  - x: 7\n")]
    [InlineData("a: &size 5 m\nb: *size", "b", "a: &size 7\nb: *size")]
    public void A_value_is_set_and_the_rest_of_the_text_stays(string before, string path, string after)
    {
        YamlEditor text = new(SourceFile.FromText("a.yaml", before));
        Assert.True(text.TrySet(path.Split('.'), "7"));
        Assert.Equal(after, text.File.Text);
    }

    private static IEnumerable<double> Best(ToolResult result) =>
        result.Json.GetProperty("parameters").EnumerateArray().Select(one => one.GetProperty("best").GetDouble());

    private static IEnumerable<string?> Texts(ToolResult result, string field) =>
        result.Json.GetProperty(field).EnumerateArray().Select(one => one.GetString());

    private Task<ToolResult> ObserveAsync(string scenario, string csv, params string[] more)
    {
        folder.Write("town.yaml", Network);
        return Tool.RunAsync([
            "simulate",
            folder.Write("scenario.yaml", scenario),
            "--strategy",
            "static",
            "--csv",
            folder.PathTo(csv),
            "--json",
            .. more,
        ]);
    }

    private Task<ToolResult> CalibrateAsync(string job, params string[] more) =>
        Tool.RunAsync([
            "calibrate",
            folder.Write("job.yaml", $"kind: calibration\nversion: 1\nscenario: scenario.yaml\n{job}"),
            "--json",
            .. more,
        ]);
}
