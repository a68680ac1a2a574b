using TankEdge.Analysis.Comparisons;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Edge.Node;
using TankEdge.Planning.Capacity;
using TankEdge.Process.Plant;
using TankEdge.Rig;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Storage.History;

namespace TankEdge.Tests.Simulation;

/// <summary>
/// A network unlike Astlingen: many small throttled tanks, hours of travel, and no room at the plant.
/// </summary>
public sealed class HauteSureTests(ITestOutputHelper output) : IDisposable
{
    private const double DesignM3s = 0.12361;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_strategy_beats_equal_shares_and_those_that_look_ahead_beat_shares_by_area()
    {
        string rain = Repository.SharedData("astlingen/rain/event-2000-10-14.csv");
        ToolResult result = await Tool.RunAsync(
            "compare",
            "haute-sure",
            "--rain",
            rain,
            "--strategies",
            "equal-filling,predictive,fuzzy-predictive",
            "--json"
        );
        double OverflowM3(string strategy) => result[$"strategies.{strategy}.overflowM3"];
        Assert.InRange(OverflowM3("constant-flow"), result["boundM3"], OverflowM3("static"));
        Assert.InRange(OverflowM3("equal-filling"), result["boundM3"], OverflowM3("static"));
        Assert.InRange(OverflowM3("predictive"), result["boundM3"], OverflowM3("constant-flow"));
        Assert.InRange(OverflowM3("fuzzy-predictive"), result["boundM3"], OverflowM3("constant-flow"));
    }

    [Fact]
    public void The_objective_of_load_spills_less_cod_than_that_of_volume_and_more_than_its_bound()
    {
        static RunSetup Setup(string name) => HauteSure.Storm(HauteSure.Read(name, "predictive"));
        var compared = Comparison.Run([("load", Setup("haute-sure-quality")), ("volume", Setup("haute-sure"))], _ =>
        { });
        double CodKg(string name) => compared.Strategies[name].Quality!.Overflow.LoadsKg.Cod;
        output.WriteLine($"COD: bound {compared.BoundCodKg:0}, load {CodKg("load"):0}, volume {CodKg("volume"):0} kg");
        Assert.InRange(compared.BoundCodKg!.Value, 1, CodKg("load"));
        Assert.InRange(CodKg("load"), 0, CodKg("volume") - 1);
    }

    [Fact]
    public void The_probes_correct_a_model_whose_sludge_settles_too_well()
    {
        using ClosedLoop loop = InStorm(Capacity());
        TreatmentPlant model = ((CapacityPlanner)loop.Control.Coordinator!.Planner!).Observer.Model;
        Assert.Equal(1, model.Settling / loop.World.Downstream!.Plant!.Settling, 0.1);
    }

    [Fact]
    public async Task Fuzzy_predictive_also_beats_the_baselines_on_tanks_in_series()
    {
        double fuzzy = await Astlingen.ChangeAsync("fuzzy-predictive", "event-2000-10-14");
        Assert.InRange(fuzzy, -1, await Astlingen.ChangeAsync("constant-flow", "event-2000-10-14"));
    }

    [Theory]
    [InlineData("haute-sure-ref1", 7200)]
    [InlineData("haute-sure", 10680)]
    [InlineData("haute-sure-ref3", 12500)]
    [InlineData("haute-sure-ref4", 8490)]
    public void The_shares_of_each_reference_add_up_to_its_flow_at_the_plant(string name, double m3PerDay)
    {
        var tanks = HauteSure
            .Read(name, "static")
            .Network.Nodes.Where(node => node.Id != "inlet")
            .Select(node => node.Tank!)
            .ToArray();
        const double SeparateM3PerDay = 2362 * 0.15;
        Assert.Equal((24, 3127 * 1.25), (tanks.Length, tanks.Sum(tank => tank.Storage.CapacityM3)));
        Assert.Equal(
            m3PerDay,
            (1.15 * 86400 * tanks.Sum(tank => tank.StaticOpening * tank.Outlet.RatedFlowM3s)) + SeparateM3PerDay,
            10.0
        );
        Assert.Equal(m3PerDay, (1.15 * 86400 * tanks.Sum(tank => tank.AutonomousCeilingM3s)) + SeparateM3PerDay, 10.0);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void With_the_plants_capacity_less_spills_and_the_balances_close()
    {
        RunResult design = ClosedLoop.Run(HauteSure.Storm(HauteSure.Read("haute-sure", "fuzzy-predictive")));
        RunResult chosen = ClosedLoop.Run(Capacity());
        Assert.InRange(chosen.OverflowM3, 1, design.OverflowM3 - 1);
        Assert.Equal(0, chosen.Locations["inlet"].OverflowM3);
        Assert.InRange(
            chosen.WaterBalanceError + chosen.Quality!.BalanceErrors.Water + chosen.Quality.BalanceErrors.Nitrogen,
            0,
            1e-9
        );
        Assert.Equal((12, 7), (chosen.Decisions!["sewer"].Goals.Count, chosen.Decisions["plant"].Goals.Count));
        Assert.Equal(chosen.OverflowM3, ClosedLoop.Run(Capacity()).OverflowM3);
    }

    [Fact]
    public void The_observer_foresees_a_storms_flow_at_the_plant() =>
        Assert.InRange(HauteSureYearTests.ForecastError(Capacity(), output), 0, 0.1);

    [Fact]
    public void Without_its_link_the_plant_returns_to_its_design_flow_and_oxygen()
    {
        using ClosedLoop loop = InStorm(HauteSure.Storm(HauteSure.WithGoodSludge()));
        EdgeNode edge = loop.Control.Edges[^1];
        NodeState inlet = loop.World.Sewer.Nodes[^1];
        Assert.Equal(Verdict.Accepted, edge.Report().OxygenEcho!.Verdict);
        Assert.InRange(inlet.OutflowM3s, 1.1 * DesignM3s, 0.247);
        loop.Control.Link.LineTo("inlet").IsOnline = false;
        loop.Advance(loop.World.Now.Utc.AddMinutes(25), _ => { });
        Assert.Equal((Mode.Autonomous, 0.7), (edge.Decision.Mode, loop.World.Downstream!.Plant!.OxygenSetPointGM3));
        Assert.Equal(DesignM3s, inlet.OutflowM3s, 0.005);
    }

    [Fact]
    public void Without_a_probe_of_the_effluent_the_plant_keeps_its_design_flow()
    {
        using ClosedLoop loop = InStorm(HauteSure.Storm(HauteSure.Changed(" effluentSolids: {},", "")));
        Assert.InRange(loop.World.Sewer.Nodes[^1].OutflowM3s, 0.9 * DesignM3s, 1.02 * DesignM3s);
        Assert.Contains("probe", loop.Control.Edges[^1].Report().Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void Tanks_hold_back_for_an_inlet_that_is_shut_by_hand(double opening)
    {
        using FaultRun run = new(
            HauteSure.Storm(HauteSure.Read("haute-sure-capacity", "fuzzy-predictive"), hours: 8, depthMm: 0),
            [new Fault(FaultKind.ManualOpening, "inlet", 600, 86400, opening)]
        );
        run.RunToEnd();
        Assert.Null(run.Violation);

        // In dry weather the tanks stand empty unless they are told to hold. What is already on its way may still
        // spill.
        double heldM3 = run.World.Sewer.Nodes[..^1].Sum(tank => tank.VolumeM3);
        double spilledM3 = run.World.OverflowM3;
        Assert.True(heldM3 > 100 && heldM3 > 2 * spilledM3, $"{heldM3:0} m³ held and {spilledM3:0} m³ spilled.");
    }

    [Fact]
    public void The_probes_correct_a_model_that_has_twice_the_sludge()
    {
        using ClosedLoop loop = InStorm(
            HauteSure.Storm(HauteSure.Changed("wasteSludgeLps: 1.3", "wasteSludgeLps: 0.5"))
        );
        TreatmentPlant model = ((CapacityPlanner)loop.Control.Coordinator!.Planner!).Observer.Model;
        TreatmentPlant real = loop.World.Downstream!.Plant!;
        Assert.Equal(1, Asm1.Solids(model.LastReactor) / Asm1.Solids(real.LastReactor), 0.05);
        Assert.Equal(real.LastReactor[Asm1.Ammonium], model.LastReactor[Asm1.Ammonium], 0.3);
        Assert.Equal(real.TemperatureC, model.TemperatureC, 0.1);
    }

    [Fact]
    public async Task The_rig_gives_the_result_of_simulate_and_keeps_every_decision()
    {
        RunSetup setup = HauteSure.Storm(
            HauteSure.Read("haute-sure-capacity", "fuzzy-predictive"),
            hours: 4,
            depthMm: 40
        );
        string data = folder.PathTo("rig");
        RunResult result;
        await using (HardwareRig rig = await HardwareRig.StartAsync(setup, new RigOptions { DataFolder = data }))
        {
            while (!rig.World.HasEnded)
                await rig.StepAsync();
            result = rig.Result();
        }

        Assert.Equal(1, result.TreatedM3 / ClosedLoop.Run(setup).TreatedM3, 0.03);
        ILookup<string, JournalRecord> kept = new HistoryReader(
            Path.Combine(data, "_coordinator"),
            IHistory.Coordinator,
            new ProblemList()
        )
            .Events(setup.Weather.From, setup.Weather.To)
            .ToLookup(entry => entry.Record.Subject, entry => entry.Record);
        Assert.Equal(
            (result.Decisions!["sewer"].Decisions, result.Decisions["plant"].Decisions),
            (kept["sewer"].LongCount(), kept["plant"].LongCount())
        );
        Assert.Matches(@"^overflowVolume=[\d.]+ \(overflowCod\)=[\d.]+ ", kept["sewer"].First().Text);
    }

    [Theory]
    [InlineData("flowMinLps: 83.33", "flowMinLps: 130", "above the inlet's autonomous ceiling of 123.61 L/s")]
    [InlineData("flowMaxLps: 246.68", "flowMaxLps: 300", "more than the inlet's outlet")]
    [InlineData("controlled: true", "controlled: false", "must be a controlled on-line tank")]
    [InlineData("    plant:\n", "    plant:\n      inlet: BAS\n", "does not drain to the plant")]
    [InlineData(
        "      capacity:\n",
        "      capacity:\n        goals: {oxygen: {shape: gaussian}}\n",
        "[best, standard deviation]"
    )]
    [InlineData(
        "      capacity:\n",
        "      capacity:\n        goals: {oxygen: {points: [2, 1, 3]}}\n",
        "in rising order"
    )]
    [InlineData("      capacity:\n", "      capacity:\n        goals: {oxigen: {weight: 1}}\n", "oxygen")]
    [InlineData(
        "      capacity:\n",
        "      capacity:\n        aggregation: minimum\n        weighting: sum\n",
        "is not a mean"
    )]
    [InlineData("sites:\n", "sites:\n  BAS: {aeration: {oxygenMgL: 1, minMgL: 1, maxMgL: 2}}\n", "one site only")]
    public void A_faulty_setting_is_refused_with_its_cure(string text, string replacement, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => HauteSure.Changed(text, replacement)).Problems[0].ToString(),
            StringComparison.Ordinal
        );

    private static RunSetup Capacity() => HauteSure.Storm(HauteSure.Read("haute-sure-capacity", "fuzzy-predictive"));

    private static ClosedLoop InStorm(RunSetup setup)
    {
        ClosedLoop loop = new(setup);
        loop.Advance(setup.Weather.From.AddHours(8), _ => { });
        return loop;
    }
}
