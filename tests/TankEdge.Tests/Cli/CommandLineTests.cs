using System.Text.Json;

namespace TankEdge.Tests.Cli;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("simulate", "Required argument")]
    [InlineData("simulate nowhere", "Built in: astlingen")]
    [InlineData("simulate astlingen --strategy equalfilling", "Did you mean 'equal-filling'?")]
    [InlineData("simulate astlingen --from yesterday", "--from: 'yesterday' is not an ISO 8601 time")]
    [InlineData("simulate astlingen --from 2020-01-02 --to 2020-01-01", "Give an end after the start")]
    [InlineData("simulate astlingen --rain missing.csv", "missing.csv: error: There is no such file")]
    [InlineData("hil astlingen --speed NaN", "--speed: 'NaN' is not a number")]
    [InlineData("check .", "This is a folder")]
    [InlineData("dance", "dance")]
    public async Task Bad_usage_exits_with_2_and_says_what_to_do(string commandLine, string message)
    {
        ToolResult result = await Tool.RunAsync(commandLine.Split(' '));
        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Check_accepts_every_example_and_built_in_scenario()
    {
        foreach (
            string file in ((string[])["firmware-config/examples", "hil/scenarios"]).SelectMany(folder =>
                Directory.GetFiles(Repository.PathTo(folder), "*.yaml")
            )
        )
        {
            ToolResult result = await Tool.RunAsync("check", file);
            Assert.Equal((0, ""), (result.Status, result.Errors));
        }
    }

    [Fact]
    public async Task Check_refuses_a_limit_under_which_no_pump_could_run()
    {
        using ScratchFolder folder = new();
        string text = await File.ReadAllTextAsync(
            Repository.PathTo("firmware-config/examples/pump-station.yaml"),
            TestContext.Current.CancellationToken
        );
        ToolResult result = await Tool.RunAsync(
            "check",
            folder.Write("site.yaml", text.Replace("highLevelM: 3.6", "outflowMaxLps: 30", StringComparison.Ordinal))
        );
        Assert.Contains("less than one pump's 40", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_gauge_feeds_all_and_the_run_goes_from_midnight_to_a_day_after_the_last_row()
    {
        using ScratchFolder folder = new();
        string rain = folder.Write("rain.csv", "time,town\n2024-03-05T10:00,4\n2024-03-05T10:05,6\n");
        string dry = folder.Write("dry.csv", "time,town\n2024-03-05T10:00,0\n2024-03-05T10:05,0\n");
        ToolResult wet = await Tool.RunAsync("simulate", "astlingen", "--rain", rain, "--json");
        Assert.Equal(
            ("2024-03-05T00:00:00Z", "2024-03-06T10:05:00Z"),
            (wet.Json.GetProperty("from").GetString(), wet.Json.GetProperty("to").GetString())
        );

        // 10 mm on 180.2 ha.
        Assert.Equal(
            18_020,
            wet["inflowM3"] - (await Tool.RunAsync("simulate", "astlingen", "--rain", dry, "--json"))["inflowM3"],
            1e-6
        );
    }

    [Theory]
    [InlineData("a,b,c,d", "'c' as RG3")]
    [InlineData("a,b,RG3,RG1", "'RG1' as RG1, 'a' as RG2, 'RG3' as RG3")]
    public async Task Gauges_with_other_names_are_matched_by_order_with_a_note(string names, string note)
    {
        using ScratchFolder folder = new();
        ToolResult result = await Tool.RunAsync(
            "simulate",
            "astlingen",
            "--json",
            "--rain",
            folder.Write("r.csv", $"time,{names}\n2024-03-05T10:00,0,0,30,0\n2024-03-05T10:05,0,0,0,0")
        );
        Assert.Contains(note, result.Errors, StringComparison.Ordinal);
        Assert.Equal((true, 0), (result["locations.T2.overflowM3"] > 0, result["locations.T6.overflowM3"]));
    }

    [Fact]
    public async Task Cosim_answers_each_line_and_takes_a_missing_reading_for_a_failed_sensor()
    {
        const string Tanks = """{"T2":{"levelM":1.25,"points":{"gas":1}},"T3":{"levelM":null},"T9":{}}""";
        const string Lines = $$$$"""
            {"time":"2000-10-14T13:10:00Z","rainMm":{"RG1":0.2},"tanks":{{{{Tanks}}}}}

            {"time":"2000-10-14T13:15:00Z","tanks":{"T2":{"levelM": NaN}}}
            """;
        ToolResult result = await Tool.PipeAsync(Lines, "cosim", "astlingen", "--strategy", "constant-flow");
        JsonElement[] answers =
        [
            .. result
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonSerializer.Deserialize<JsonElement>(line)),
        ];
        (string?, double) At(int line, string tank) =>
            (
                answers[line].GetProperty("tanks").GetProperty(tank).GetProperty("mode").GetString(),
                Math.Round(answers[line].GetProperty("tanks").GetProperty(tank).GetProperty("opening").GetDouble(), 6)
            );
        Assert.Equal(
            (0, 2, "2000-10-14T13:15:00Z"),
            (result.Status, answers.Length, answers[1].GetProperty("time").GetString())
        );
        Assert.Equal(
            [("autonomous", 0.4732), ("safe", 0.6508), ("safe", 0.2366)],
            [At(0, "T2"), At(0, "T3"), At(1, "T2")]
        );
        Assert.Contains("'T9' is not in the scenario", result.Errors, StringComparison.Ordinal);
        Assert.Contains("points: 'gas' is not in the scenario", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{\"time\":\"2000-01-01T00:00Z\"}\n{oops", "standard input:2:2: error: This is not valid JSON")]
    [InlineData("[1]", "standard input:1: error: The line has no ISO 8601 'time'")]
    [InlineData("{\"time\":\"2000-01-02\"}\n{\"time\":\"2000-01-01\"}", "standard input:2: error: The time goes back")]
    public async Task Cosim_refuses_a_bad_line_by_its_number(string lines, string message)
    {
        ToolResult result = await Tool.PipeAsync(lines, "cosim", "astlingen");
        Assert.Equal(2, result.Status);
        Assert.StartsWith(message, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_demo_shows_its_tanks_and_serves_its_page()
    {
        int port = Peers.FreePort();
        using ChildProcess demo = Tool.Start("tankedge", "demo", "--port", $"{port}");
        await demo.LineWithAsync("Tank ");
        using HttpClient http = new();
        Assert.Contains(
            "T6",
            await http.GetStringAsync(
                new Uri($"http://127.0.0.1:{port}/api/overview"),
                TestContext.Current.CancellationToken
            ),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_demo_ends_by_itself_and_compares_with_fixed_throttles()
    {
        using ChildProcess demo = Tool.Start("tankedge", "demo", "--seconds", "1");
        Assert.Equal(0, await demo.ExitAsync());
        Assert.Contains("with fixed throttles", demo.Output, StringComparison.Ordinal);
    }
}
