using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Simulation.Cosim;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using static TankEdge.Tests.Support.Astlingen;

namespace TankEdge.Tests.Simulation;

/// <summary>The predictive strategy without a forecast, and the bound, on recorded rain.</summary>
public sealed class PredictiveAstlingenTests
{
    private const string Wrong =
        "imperfections: {modelErrorPercent: 20, levelNoiseM: 0.01, flowNoisePercent: 5, messageLossPercent: 20}\n";

    // The bounds are those of an independent linear programme on the same model.
    [Theory]
    [InlineData(October2000, -0.20, 6_820)]
    [InlineData(October2005, -0.015, 76_225)]
    public Task On_a_storm_it_reaches_its_target_and_no_strategy_beats_the_bound(
        string rain,
        double target,
        double boundM3
    ) => CompareAsync(rain, target, boundM3);

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData(Spliced, -0.28, 202_440)]
    [InlineData(Respaced, -0.22, 186_807)]
    public Task On_a_long_series_it_reaches_its_target_and_no_strategy_beats_the_bound(
        string rain,
        double target,
        double boundM3
    ) => CompareAsync(rain, target, boundM3);

    [Fact]
    public Task On_a_storm_it_keeps_four_fifths_of_its_gain_when_much_is_wrong() => KeepGainAsync(October2000);

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData(Spliced)]
    [InlineData(Respaced)]
    public Task On_a_long_series_it_keeps_four_fifths_of_its_gain_when_much_is_wrong(string rain) =>
        KeepGainAsync(rain);

    [Fact]
    public async Task A_perfect_forecast_gains_more() =>
        Assert.InRange(
            await ChangeAsync(
                "predictive",
                October2000,
                "--forecast",
                Repository.SharedData($"astlingen/rain/{October2000}.csv")
            ),
            -1,
            await ChangeAsync("predictive", October2000) - 0.01
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Through_cosim_at_five_minutes_it_beats_equal_filling_on_a_plant_of_another_shape_with_or_without_gauges(
        bool hasGauges
    )
    {
        // Backwater fills the inlet pipes at high levels only, and the water takes twice as long between the tanks.
        string shaped = Regex.Replace(Text, @"depthM: 5\n      volumeM3: (\d+)", match =>
            $"curve: [[2.5, {0.3 * double.Parse(match.Groups[1].Value, null)}], [5, {match.Groups[1].Value}]]"
        );
        Scenario plant = ScenarioFile.Read(
            SourceFile.FromText(
                "plant",
                shaped.Replace("travelS: 300", "travelS: 600", StringComparison.Ordinal) + "cycleS: 300"
            ),
            new ProblemList()
        );
        Weather weather = Weather.Recorded(
            plant,
            RainFile.Read(
                Repository.SharedData($"astlingen/rain/{October2000}.csv"),
                new RainFileOptions(),
                new ProblemList()
            ),
            default,
            new ProblemList()
        );
        double staticM3 = Cosimulate(new RunSetup(plant, weather), Under("static"), hasGauges).Result.OverflowM3;
        double Change(string strategy) =>
            (Cosimulate(new RunSetup(plant, weather), Under(strategy), hasGauges).Result.OverflowM3 / staticM3) - 1;
        double predictive = Change("predictive");
        double equalFilling = Change("equal-filling");
        TestContext.Current.TestOutputHelper?.WriteLine($"Predictive {predictive:P1}, equal-filling {equalFilling:P1}");
        Assert.InRange(predictive, -1, Math.Min(equalFilling, 0));
    }

    private static (RunResult Result, long ValveMoves) Cosimulate(RunSetup plant, Scenario controlled, bool hasGauges)
    {
        using CosimSession session = new(controlled);
        World world = new(plant);
        double[] beforeMm = new double[4];
        long moves = 0;
        NodeState[] tanks = [.. world.Sewer.Nodes.Where(node => node.Node.Tank is not null)];
        for (; !world.HasEnded; world.Advance())
        {
            double[] fallenMm =
            [
                .. beforeMm.Select((mm, gauge) => (beforeMm[gauge] = world.Sewer.RainTotalMm(gauge)) - mm),
            ];
            string line = JsonSerializer.Serialize(
                new
                {
                    time = world.Now.Utc,
                    rainMm = fallenMm
                        .Index()
                        .Where(_ => hasGauges)
                        .ToDictionary(gauge => $"RG{gauge.Index + 1}", gauge => gauge.Item),
                    tanks = tanks.ToDictionary(
                        tank => tank.Node.Id,
                        tank => new { levelM = tank.LevelM, outflowLps = tank.OutflowM3s * 1000 }
                    ),
                }
            );
            using StringWriter answer = new();
            session.Run(new StringReader(line), answer, TextWriter.Null);
            JsonNode answers = JsonNode.Parse(answer.ToString())!["tanks"]!;
            foreach (NodeState tank in tanks)
            {
                double opening = (double)answers[tank.Node.Id]!["opening"]!;
                moves += opening == tank.Openings[0] ? 0 : 1;
                tank.Openings[0] = opening;
            }
        }

        return (world.Result(), moves);
    }

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData(false)]
    [InlineData(true)]
    public void With_permits_a_real_year_has_a_third_fewer_spills_and_no_tank_has_more(bool isThroughCosim)
    {
        RunSetup year = RealYear("astlingen-permits");
        (RunResult, long) Simulate()
        {
            RunResult result = ClosedLoop.Run(year);
            return (result, result.ValveMoves);
        }

        RunResult today = ClosedLoop.Run(RealYear("astlingen") with { Scenario = Under("static") });
        (RunResult run, long moves) = isThroughCosim
            ? Cosimulate(year with { Scenario = year.Scenario with { CycleS = 300 } }, year.Scenario, hasGauges: true)
            : Simulate();
        (LocationResult Run, LocationResult Today)[] tanks =
        [
            .. year.Scenario.Sites.Select(site => (run.Locations[site.Id], today.Locations[site.Id])),
        ];
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{(run.OverflowM3 / today.OverflowM3) - 1:P1}; spills, shut and broken hours: "
                + string.Join(
                    "; ",
                    tanks.Select(tank => $"{tank.Run.Spills} {tank.Run.ShutHours} {tank.Run.PermitBrokenHours}")
                )
                + $"; {moves} moves"
        );

        Assert.InRange(tanks.Sum(tank => tank.Run.Spills), 0, 128);
        Assert.All(tanks, tank => Assert.True(tank.Run.Spills <= tank.Today.Spills));
        Assert.All(tanks, tank => Assert.Equal(0, tank.Run.ShutHours));
        Assert.All(tanks, tank => Assert.Equal(0, tank.Run.PermitBrokenHours ?? 0));
        Assert.InRange(run.OverflowM3, 0, 0.88 * today.OverflowM3);
        Assert.InRange(moves, 0, 19_700 / 2);
    }

    private static RunSetup RealYear(string name)
    {
        ProblemList problems = new();
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(name), problems);
        RainSeries rain = RainFile.Read(
            Repository.SharedData("luxembourg/haute-sure-2010.csv"),
            new RainFileOptions { Stamp = RainStamp.End },
            problems
        );
        return new RunSetup(scenario, Weather.Recorded(scenario, rain, default, problems));
    }

    private static async Task CompareAsync(string rain, double target, double boundM3)
    {
        ToolResult result = await Tool.RunAsync([
            "compare",
            "astlingen",
            "--strategies",
            "rules,fuzzy,local-predictive,equal-filling,predictive",
            .. On(rain),
        ]);
        double Change(double overflowM3) => (overflowM3 / result["strategies.static.overflowM3"]) - 1;
        double worstStorm = result
            .Json.GetProperty("events")
            .EnumerateArray()
            .Select(storm => storm.GetProperty("overflowM3"))
            .Where(storm => storm.GetProperty("static").GetDouble() > 500)
            .Max(storm => (storm.GetProperty("predictive").GetDouble() / storm.GetProperty("static").GetDouble()) - 1);
        (string Name, double OverflowM3)[] all =
        [
            .. result
                .Json.GetProperty("strategies")
                .EnumerateObject()
                .Select(run => (run.Name, run.Value.GetProperty("overflowM3").GetDouble())),
        ];
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{string.Join(", ", all.Select(run => $"{run.Name} {Change(run.OverflowM3):P2}"))}; "
                + $"bound {result["boundM3"]:0} m³, {Change(result["boundM3"]):P2}; worst storm {worstStorm:P2}"
        );
        Assert.InRange(Change(result["strategies.predictive.overflowM3"]), -1, target);
        Assert.InRange(worstStorm, -1, 0.02);
        Assert.Equal(boundM3, result["boundM3"], 0.02 * boundM3);
        Assert.All(all, run => Assert.InRange(run.OverflowM3, result["boundM3"], double.MaxValue));
        Assert.Equal(0, result["strategies.predictive.fallbackSteps"]);
    }

    private static async Task KeepGainAsync(string rain)
    {
        using ScratchFolder folder = new();
        double staticM3 = (await SimulateAsync("static", rain))["overflowM3"];
        double gain = -await ChangeAsync("predictive", rain);
        foreach (string seed in (string[])["1", "2", "3"])
        {
            ToolResult run = await Tool.RunAsync([
                "simulate",
                folder.Write("wrong.yaml", Text + Wrong),
                "--strategy",
                "predictive",
                "--seed",
                seed,
                .. On(rain),
            ]);
            double kept = (1 - (run["overflowM3"] / staticM3)) / gain;
            TestContext.Current.TestOutputHelper?.WriteLine(
                $"Seed {seed} keeps {kept:P0} of {gain:P1}, with {run["valveMoves"]} valve moves."
            );
            Assert.InRange(kept, 0.8, 2);
        }
    }
}
