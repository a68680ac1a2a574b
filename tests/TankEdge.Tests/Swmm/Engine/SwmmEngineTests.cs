using System.Text;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Swmm.Checking;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Tests.Swmm.Engine;

public sealed class SwmmEngineTests
{
    // A tank of 1,000 m² with 2 m of water, and a pump of 10 L/s, which moves 36 m³ in an hour.
    private const string Well = """
        [OPTIONS]
        FLOW_UNITS LPS
        FLOW_ROUTING DYNWAVE
        START_DATE 06/03/2024
        START_TIME 2:00
        END_DATE 06/03/2024
        END_TIME 8:00
        WET_STEP 0:01:00
        ROUTING_STEP 7
        [OUTFALLS]
        WWTP 5 FREE
        [STORAGE]
        T1 10 3 2 FUNCTIONAL 0 0 1000
        [CURVES]
        flat PUMP2 10 10

        """;

    private const string Pump = "[PUMPS]\nP1 T1 WWTP flat ON 0 0\n";

    // On 1 ha, 10 mm are 100 m³.
    private const string Roof = """
        [SUBCATCHMENTS]
        S1 G1 T1 1 100 500 1 0
        [SUBAREAS]
        S1 0.012 0.1 0 0 100 OUTLET
        [INFILTRATION]
        S1 3 1 4 7 0

        """;

    private static readonly DateTime Start = new(2024, 6, 3, 2, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void Totals_are_those_of_the_time_asked_for_and_close_the_balance()
    {
        RunPlan plan = EpaEngine.OwnPeriod(EpaEngine.Read(Well + Pump + "[DWF]\nT1 FLOW 30"));
        using SwmmEngine engine = new(plan, EpaEngine.Library);

        engine.RunUntil(Start.AddMinutes(10));
        double beforeM3 = engine.State.PassedM3[0];
        engine.RunUntil(Start.AddMinutes(11));
        Assert.Equal(0.6, engine.State.PassedM3[0] - beforeM3, 1e-4);
        engine.RunUntil(Start.AddDays(1));

        Assert.Equal(648, engine.State.EnteredM3.Sum(), 0.1);
        Assert.Equal(216, engine.State.LostM3.Sum(), 0.1);
        Assert.Equal(432, engine.State.GainedM3, 1.0);
        Assert.Equal(2.432, engine.State.DepthsM[plan.Model.Nodes.Find("T1")!.Index], 0.001);
    }

    [Theory]
    [InlineData("CFS", 0.3048 * 0.3048 * 0.3048)]
    [InlineData("GPM", 0.003785411784 / 60)]
    [InlineData("MLD", 1000.0 / 86400)]
    public void Every_flow_unit_comes_back_in_cubic_metres(string unit, double unitM3s)
    {
        ModelState state = Run(Well.Replace("LPS", unit) + Pump + "[DWF]\nT1 FLOW 2");

        Assert.Equal(1, state.EnteredM3.Sum() / (2 * unitM3s * 6 * 3600), 0.001);
    }

    [Fact]
    public void A_steered_pump_obeys_neither_the_rules_nor_its_stop_depth()
    {
        InpModel model = EpaEngine.Read(
            Well
                + """
                [PUMPS]
                P1 T1 WWTP flat OFF 2.9 2.5
                P2 T1 RIVER flat OFF 0 0
                [OUTFALLS]
                RIVER 5 FREE
                [CONTROLS]
                RULE R1
                IF SIMULATION TIME < 5
                AND PUMP P1 STATUS = ON
                THEN PUMP P1 STATUS = OFF
                AND PUMP P2 STATUS = ON
                ELSE PUMP P1 SETTING = 3
                """
        );
        Passage pump = model.Links.Find("P1")!;
        using SwmmEngine engine = new(
            EpaEngine.OwnPeriod(model) with
            {
                Steered = new HashSet<Passage> { pump },
            },
            EpaEngine.Library
        );

        engine.RunUntil(Start.AddHours(1));
        engine.Steer(pump, 1);
        engine.RunUntil(Start.AddHours(3));
        engine.Steer(pump, 0.5);
        engine.RunUntil(Start.AddHours(6));

        Assert.Equal((2 * 36) + (3 * 18), engine.State.PassedM3[pump.Index], 0.2);
        Assert.Equal(5 * 36, engine.State.PassedM3[model.Links.Find("P2")!.Index], 0.2);
    }

    [Theory]
    [InlineData("IF SIMULATION TIME > 4:00", 1, 3)]
    [InlineData("IF SIMULATION TIME > 4", -2, 6)]
    [InlineData("IF elapsed > 4", 5, 0)]
    [InlineData("IF hours > 4", 1, 3)]
    [InlineData("IF hours > 4", -2, 6)]
    public void Elapsed_time_counts_from_the_origin(string premise, int lateHours, int pumpedHours)
    {
        InpModel model = EpaEngine.Read(
            $"{Well}{Pump}[CONTROLS]\nVARIABLE elapsed = SIMULATION TIME\nEXPRESSION hours = 24*elapsed\n"
                + $"RULE R1\n{premise}\nTHEN PUMP P1 STATUS = OFF"
        );

        ModelState state = EpaEngine.Run(new RunPlan(model, Start.AddHours(lateHours), model.End));

        Assert.Equal(36 * pumpedHours, state.PassedM3[0], 0.2);
    }

    [Theory]
    [InlineData("rising 0 0 3:00 30\nrising 6 60")]
    [InlineData("rising 0 0\nrising 06/03/2024 5:00 30 8:00 60")]
    [InlineData("rising FILE rising.dat")]
    public void A_series_without_dates_counts_from_the_origin(string series)
    {
        using ScratchFolder folder = new();
        folder.Write("rising.dat", "; L/s\n0 0\n3:00 30\n6 60\n");
        string text = $"{Well}{Pump}[INFLOWS]\nT1 FLOW rising\n[TIMESERIES]\n{series}";
        InpModel model = EpaEngine.Read(SourceFile.Read(folder.Write("model.inp", text)));

        ModelState state = EpaEngine.Run(new RunPlan(model, Start.AddHours(4), model.End));

        // From 40 to 60 L/s in two hours.
        Assert.Equal(360, state.EnteredM3.Sum(), 0.5);
    }

    [Theory]
    [InlineData(1, 120)]
    [InlineData(-1, 0)]
    public void The_rain_of_a_plan_replaces_that_of_the_model(int column, double expectedM3)
    {
        DateTime day = new(2030, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        InpModel model = EpaEngine.Read($"{Well}{Pump}{Roof}[RAINGAGES]\nG1 VOLUME 1:00 1 FILE gone.dat S1 MM");
        RainSeries rain = new(
            ["a", "b"],
            TimeSpan.FromMinutes(10),
            [day.AddMinutes(-5), day.AddHours(1)],
            [
                [1, 1],
                [4, 10],
            ]
        );

        ModelState state = EpaEngine.Run(new RunPlan(model, day, day.AddHours(12)) { Rain = new(rain, [column]) });

        Assert.Equal(expectedM3, state.EnteredM3.Sum(), 1.0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Any_encoding_and_folder_will_do_and_nothing_is_saved_there(bool hasMark)
    {
        using ScratchFolder folder = new();
        string home = Directory.CreateDirectory(folder.PathTo("Kläranlage Süd")).FullName;
        Encoding encoding = hasMark ? Encoding.UTF8 : Encoding.Latin1;
        string text =
            $"{Well}{Pump}{Roof}[RAINGAGES]\nG1 VOLUME 1:00 1 FILE \"Regen März.dat\" Höhe MM\n[FILES]\n"
            + "SAVE HOTSTART end.hsf";
        File.WriteAllText(Path.Combine(home, "Regen März.dat"), "Höhe 2024 6 3 3 0 10\n", encoding);
        File.WriteAllText(Path.Combine(home, "süd.inp"), text.Replace("T1", "Rückhalt"), encoding);

        ModelState state = EpaEngine.Run(
            EpaEngine.OwnPeriod(EpaEngine.Read(SourceFile.Read(Path.Combine(home, "süd.inp"))))
        );

        Assert.Equal(100, state.EnteredM3.Sum(), 1.0);
        Assert.Equal(2, Directory.GetFiles(home).Length);
    }

    [Fact]
    public void What_a_tide_lets_in_counts_as_inflow()
    {
        ModelState state = Run(
            Well.Replace("5 FREE", "5 FIXED 12.5")
                + "[ORIFICES]\nV1 T1 WWTP SIDE 0 0.6\n[XSECTIONS]\nV1 CIRCULAR 0.3 0 0 0"
        );

        Assert.Equal(500, state.EnteredM3.Sum(), 2.0);
        Assert.Equal(0, state.LostM3.Sum(), 2.0);
    }

    [Fact]
    public void A_tide_counts_from_the_origin()
    {
        InpModel model = EpaEngine.Read(Well.Replace("5 FREE", "5 TIDAL tide") + "tide TIDAL 0 5 12 8 24 5\n" + Pump);
        using SwmmEngine engine = new(new RunPlan(model, Start.AddHours(3), model.End), EpaEngine.Library);

        engine.RunUntil(Start.AddHours(4));

        Assert.Equal(1, engine.State.DepthsM[model.Nodes.Find("WWTP")!.Index], 0.01);
    }

    [Theory]
    [InlineData("YES", 0)]
    [InlineData("NO", 432)]
    public void What_ponds_has_not_left(string ponding, double floodedM3)
    {
        InpModel model = EpaEngine.Read(
            $"{Well}[OPTIONS]\nALLOW_PONDING {ponding}\n[JUNCTIONS]\nJ1 10 1 0 0 500\n[PUMPS]\nP1 J1 WWTP flat ON 0 0\n"
                + "[DWF]\nJ1 FLOW 30"
        );

        ModelState state = EpaEngine.Run(EpaEngine.OwnPeriod(model));

        Assert.Equal(floodedM3, state.LostM3[model.Nodes.Find("J1")!.Index], 3.0);
    }

    [Fact]
    public void An_error_in_the_model_comes_with_the_line_from_the_report() =>
        Assert.Contains(
            "model.inp: error: SWMM cannot run this model. ERROR 205: invalid keyword NONSENSE at line 19",
            Assert.Throws<InputException>(() => Run(Well + Pump + "[OPTIONS]\nNONSENSE 1")).Message
        );

    [Fact]
    public void A_missing_file_is_named_with_its_line() =>
        Assert.Contains(
            "model.inp:19: error: There is no file 'gone.hsf', which SWMM needs.",
            Assert.Throws<InputException>(() => Run(Well + Pump + "[FILES]\nUSE HOTSTART gone.hsf")).Message
        );

    [Theory]
    [MemberData(nameof(KnownVolumes.Cases), MemberType = typeof(KnownVolumes))]
    public void A_case_gives_the_volumes_of_SWMMs_own_report(string file)
    {
        var known = KnownVolumes.Of(KnownVolumes.CaseFolder, file);
        InpModel model = EpaEngine.Read(SourceFile.Read(known.Path));

        var volumes = Volumes.Of(
            EpaEngine.Run(EpaEngine.OwnPeriod(model)),
            known.Plants.Select(name => (Outfall)model.Nodes.Find(name)!)
        );

        Assert.Equal(known.VolumesM3, volumes.TotalsM3, (one, other) => Math.Abs(one - other) < 1 + (0.001 * one));
    }

    private static ModelState Run(string text) => EpaEngine.Run(EpaEngine.OwnPeriod(EpaEngine.Read(text)));
}
