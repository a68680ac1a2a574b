using TankEdge.Core.Problems;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation.Pollution;

/// <summary>Catchments, sewer, works, plant and river together.</summary>
public sealed class WholeSystemTests : IDisposable
{
    private const string Header = "kind: scenario\nversion: 1\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("bsm-sewer")]
    [InlineData("nancy")]
    public void Over_two_months_the_balances_close_and_nothing_goes_negative(string name) =>
        CheckBalances(name, days: 61);

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData("bsm-sewer")]
    [InlineData("nancy")]
    public void Over_a_year_the_balances_close_and_nothing_goes_negative(string name) => CheckBalances(name, days: 364);

    [Theory]
    [InlineData("bsm-sewer")]
    [InlineData("nancy")]
    public void Halving_the_step_moves_no_total_by_one_per_cent(string name)
    {
        double[] Totals(double stepS)
        {
            QualityResult run = ClosedLoop
                .Run(Setup(Read(name) with { ModelStepS = stepS, RainGenerator = RainGenerator.Usual }, days: 30))
                .Quality!;
            DischargeResult spilled = run.StormwaterWorks?.Clarified ?? run.Overflow;
            return
            [
                spilled.VolumeM3,
                spilled.LoadsKg.Cod,
                spilled.LoadsKg.Tkn,
                run.Plant!.QualityIndexKgPerDay,
                run.Plant.AerationKwhPerDay,
                run.River!.OxygenMin.MgL,
                run.River.AmmoniumPeak.MgL,
            ];
        }

        double[] changes = [.. Totals(60).Zip(Totals(30), (coarse, fine) => Math.Abs((coarse / fine) - 1))];
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(' ', changes.Select(change => $"{change:P2}")));
        Assert.InRange(changes.Max(), 0, 0.01);
    }

    [Theory]
    [InlineData("bsm-sewer-c1")]
    [InlineData("bsm-sewer-c2")]
    [InlineData("bsm-sewer-c2-gate")]
    [InlineData("bsm-sewer-s1")]
    [InlineData("bsm-sewer-s2")]
    public void Each_of_Saagis_cases_spills_less_than_the_base_as_in_his_paper(string name)
    {
        static double OverflowM3(string scenario) =>
            ClosedLoop
                .Run(
                    Setup(
                        Read(scenario) with
                        {
                            System = Read(scenario).System! with { Plant = null, River = null },
                        },
                        days: 61
                    )
                )
                .OverflowM3;
        Assert.InRange(OverflowM3(name) / OverflowM3("bsm-sewer"), 0, 0.99);
    }

    [Fact]
    public void At_its_fixed_opening_the_gate_of_C2_gives_the_threshold_of_the_base()
    {
        static RunResult Run(string name)
        {
            Scenario scenario = Strategy.Apply(Read(name), "static", new ProblemList());
            scenario = scenario with
            {
                System = scenario.System! with { Plant = null, River = null },
                RainGenerator = null,
                StormMm = 30,
            };
            return ClosedLoop.Run(Setup(scenario, days: 2));
        }

        double baseM3 = Run("bsm-sewer").Quality!.Locations["ST4"].VolumeM3;
        Assert.Equal(1, Run("bsm-sewer-c2-gate").Quality!.Locations["ST4"].VolumeM3 / baseM3, 0.01);
    }

    [Fact]
    public async Task Under_C2_the_gate_is_shut_until_ST4_passes_four_metres()
    {
        string rain = folder.Write(
            "rain.csv",
            "time,RG\n" + string.Concat(Enumerable.Range(1, 6).Select(hour => $"2024-06-01 0{hour}:00,5\n"))
        );
        string series = folder.PathTo("series.csv");
        ToolResult result = await Tool.RunAsync("simulate", "bsm-sewer-c2-gate", "--rain", rain, "--csv", series);
        Assert.Equal(0, result.Status);
        string[][] rows = [.. File.ReadLines(series).Select(line => line.Split(','))];
        IEnumerable<double> Column(string name) =>
            rows.Skip(2).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], null));
        (double LevelM, double Opening)[] states = [.. Column("ST4.levelM").Zip(Column("ST4-gate.opening"))];
        Assert.Equal(0, states.Where(state => state.LevelM < 3.5).Max(state => state.Opening), 0.02);
        Assert.Equal(1, states.Where(state => state.LevelM > 4.5).Min(state => state.Opening), 0.02);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Nancys_town_has_the_mean_flow_and_loads_of_the_BSM2_influent()
    {
        // That influent has 20,648 m³/d, with 592.5 g/m³ of COD, 23.86 of ammonium and 55.2 of TKN.
        Scenario scenario = Read("nancy-untreated");
        scenario = scenario with { System = scenario.System! with { Plant = null, River = null } };
        using ClosedLoop loop = new(Setup(scenario, days: 364));
        while (!loop.World.HasEnded)
            loop.Step();
        Parcel mean = loop.World.Sewer.Quality!.Entered * (1 / (364 * 20_648.0));
        Assert.Equal(1, mean.VolumeM3, 0.002);
        Assert.All([mean.CodG / 592.5, mean.AmmoniumG / 23.86, mean.TknG / 55.2], ratio =>
            Assert.Equal(1, ratio, 0.02)
        );
    }

    [Fact]
    public async Task Pollutants_change_no_flow_and_the_series_ends_at_the_totals()
    {
        string scenario = folder.Write(
            "s.yaml",
            Header + "basedOn: astlingen\ntanks: {T2: {weirAt: inlet}}\nstormMm: 25\n"
        );
        ToolResult plain = await Tool.RunAsync(
            "simulate",
            folder.Write("p.yaml", Header + "basedOn: astlingen\nstormMm: 25\n"),
            "--strategy",
            "static",
            "--json"
        );
        ToolResult polluted = await Tool.RunAsync(
            "simulate",
            scenario,
            "--strategy",
            "static",
            "--json",
            "--csv",
            folder.PathTo("series.csv")
        );
        Assert.Equal(plain["overflowM3"], polluted["quality.overflow.volumeM3"], 1e-6);
        string[] lines = File.ReadAllLines(folder.PathTo("series.csv"));
        double seriesM3 = lines[0]
            .Split(',')
            .Zip(lines[^1].Split(','))
            .Where(cell => cell.First.EndsWith("overflowTotalM3", StringComparison.Ordinal))
            .Sum(cell => double.Parse(cell.Second, null));
        Assert.Equal(plain["overflowM3"], seriesM3, 1e-3);
    }

    [Fact]
    public async Task Compare_shows_the_quality_and_a_bound_that_counts_the_separate_sewer()
    {
        ToolResult result = await Tool.RunAsync(
            "compare",
            "bsm-sewer",
            "--to",
            "2024-07-20",
            "--strategies",
            "predictive",
            "--json"
        );
        Assert.InRange(
            result["boundM3"],
            result["strategies.static.quality.locations.SC5-storm.volumeM3"] - 1,
            result["strategies.predictive.overflowM3"]
        );
    }

    [Theory]
    [InlineData("basedOn: bsm-sewer-c1", "is not a scenario to build on")]
    [InlineData("basedOn: bsm-sewer\ncatchments: {SC7: {people: 5}}", "have no 'SC7'")]
    [InlineData(
        "basedOn: bsm-sewer\nnetwork: {overflows: {SC5-storm: {drainsTo: plant, passOnLps: 1}}}",
        "the outfall's name"
    )]
    [InlineData("basedOn: bsm-sewer\nplant: {returnSludgeLps: 100000}", "would flush a reactor")]
    [InlineData("basedOn: bsm-sewer\nplant: {settlerAreaM2: 1}", "would flush a layer of the settler")]
    [InlineData("basedOn: bsm-sewer\nplant: {wasteSludgeLps: 385}", "Give wasteSludgeLps in L/s")]
    [InlineData("basedOn: bsm-sewer\nriver: {reaches: {town: {receives: works}}}", "There is no location 'works'")]
    [InlineData("basedOn: bsm-sewer\nriver: {reaches: {town: {receives: ST9}}}", "There is no location 'ST9'")]
    [InlineData("basedOn: bsm-sewer\nrainGenerator: {wetAfterDry: [0.1, 0.2]}", "There are 2 figures")]
    [InlineData("basedOn: bsm-sewer\nrainGenerator: {fitStorms: true}", "no record to fit to")]
    [InlineData("basedOn: bsm-sewer\ncatchments: {SC1: {stormTank: {volumeM3: 9, outflowLps: 1}}}", "Only a separate")]
    [InlineData("basedOn: astlingen\ncatchments: {SC01: {dailySwingPercent: 40}}", "the network's pattern applies")]
    [InlineData("basedOn: bsm-sewer\nstormwaterWorks: {diversion: ST1, intake: ST2}", "no overflow 'ST1'")]
    public async Task A_block_that_does_not_fit_is_refused(string keys, string message)
    {
        ToolResult result = await Tool.RunAsync("check", folder.Write("s.yaml", Header + keys));
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Errors + result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_set_point_alone_is_enough_to_aerate_a_reactor()
    {
        string keys = "basedOn: astlingen\nstormMm: 0\nplant: {reactors: [{volumeM3: 5000, oxygenSetPointMgL: 2}]}";
        ToolResult result = await Tool.RunAsync("simulate", folder.Write("s.yaml", Header + keys), "--json");
        Assert.Equal(2, result["quality.plant.effluent.S_O"], 0.1);
    }

    [Fact]
    public void The_criteria_join_close_spills_and_ignore_a_short_peak()
    {
        // 90 minutes at 6 g/m³ of TKN with 10 of them at 40; 30 dry; 30 at 4; two dry hours; 10 at 50.
        DischargeTally tally = new(stepS: 600);
        foreach (
            (int step, double tkn) in ((double[])[6, 6, 6, 40, 6, 6, 6, 6, 6, 0, 0, 0, 4, 4, 4, .. new double[12], 50])
                .Index()
                .Where(step => step.Item > 0)
        )
        {
            double[] asm1 = new double[Asm1.Count];
            asm1[Asm1.Ammonium] = tkn;
            tally.Add(step * 600, Parcel.Of(100, ammoniumG: 100 * tkn), asm1);
        }

        DischargeResult result = tally.Result(runS: 86400);
        Assert.Equal((2, 1, 1300, 6), (result.Events, result.CountedSpills, result.VolumeM3, result.HourlyPeakMgL.Tkn));
        Assert.Equal(100.0 / 1440, result.ExceedanceDays.Tkn, 1e-12);
        Assert.Equal(30 * 15.0, result.QualityIndexKgPerDay, 1e-9);
    }

    private static Scenario Read(string name) => ScenarioFile.Read(ScenarioFile.Find(name), new ProblemList());

    private static RunSetup Setup(Scenario scenario, int days) =>
        new(scenario, Weather.MadeUp(scenario, 1, to: Weather.MadeUp(scenario, 1).From.AddDays(days)));

    private static void CheckBalances(string name, int days)
    {
        using ClosedLoop loop = new(Setup(Read(name), days));
        Downstream below = loop.World.Downstream!;
        while (!loop.World.HasEnded)
        {
            loop.Step();
            bool isRiverNegative = below.River!.Reaches.Any(tanks =>
                tanks.Any(tank => !tank.GramsPerM3.ToArray().All(grams => grams >= 0))
            );
            Assert.False(
                below.Plant!.HasNegative
                    || isRiverNegative
                    || loop.World.Sewer.Admitted.HasNegative
                    || loop.World.Sewer.Quality!.Spilled.Any(spill => spill.HasNegative)
            );
        }

        RunResult result = loop.World.Result();
        BalanceErrors errors = result.Quality!.BalanceErrors;
        TestContext.Current.TestOutputHelper?.WriteLine($"{errors}");
        Assert.InRange(Math.Max(result.WaterBalanceError, errors.Water), 0, 1e-6);
        Assert.InRange(Math.Max(errors.Cod, errors.Nitrogen), 0, 1e-3);
    }
}
