using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Swmm;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Rules;
using TankEdge.Swmm.Runs;

namespace TankEdge.Tests.Swmm.Rules;

public sealed class ModelRulesTests
{
    private const string Choice = "\nTHEN ORIFICE V SETTING = 0.9\nELSE ORIFICE V SETTING = 0.1";

    private const string Town = """
        [OPTIONS]
        FLOW_UNITS LPS
        START_DATE 06/03/2024
        START_TIME 6:00
        END_DATE 06/06/2024
        ROUTING_STEP 5
        [RAINGAGES]
        G INTENSITY 1:00 1.0 TIMESERIES storm
        IDLE INTENSITY 1:00 1.0 TIMESERIES storm
        [TIMESERIES]
        storm 1:00 10
        ramp 0:00 0 1:00 1
        [SUBCATCHMENTS]
        S G J 10 100 500 1 0
        [JUNCTIONS]
        J 11 0.2
        [OUTFALLS]
        W 5 FREE
        [STORAGE]
        T 10 3 0 FUNCTIONAL 20 1 100
        [CONDUITS]
        C J T 100 0.01 0 0
        [ORIFICES]
        V T W SIDE 0 0.6
        [OUTLETS]
        R T W 0 FUNCTIONAL/DEPTH 10 0.5
        [PUMPS]
        P T W * ON
        [XSECTIONS]
        C RECT_CLOSED 1 1 0 0
        V RECT_CLOSED 0.1 0.25 0 0
        [CURVES]
        line CONTROL 0 0 10 1
        [CONTROLS]

        """;

    private InpModel model = null!;
    private ModelState state = null!;
    private ModelRules rules = null!;
    private DateTime now;

    private double Gate => state.Settings[model.Links.Find("V")!.Index];

    [Theory]
    [InlineData("", "NODE T HEAD = 12")]
    [InlineData("", "NODE T VOLUME = 240")]
    [InlineData("", "NODE T MAXDEPTH = 3")]
    [InlineData("", "NODE J MAXDEPTH = 1")]
    [InlineData("", "NODE J VOLUME = 0")]
    [InlineData("", "NODE J INFLOW = 30")]
    [InlineData("", "CONDUIT C STATUS = OPEN")]
    [InlineData("", "LINK C FLOW = 300")]
    [InlineData("", "LINK C DEPTH = 0.75")]
    [InlineData("", "LINK C VELOCITY = 0.4")]
    [InlineData("", "LINK C LENGTH = 100")]
    [InlineData("", "LINK C FULLDEPTH = 1")]
    [InlineData("", "LINK C SLOPE > 0.01\nAND LINK C SLOPE < 0.010001")]
    [InlineData("", "LINK C FULLFLOW > 3968\nAND LINK C FULLFLOW < 3969")]
    [InlineData("", "nodes t depths > 1.5 metres")]
    [InlineData("", "SIMULATION TIME > 0")]
    [InlineData("", "SIMULATION CLOCKTIME = 6:00AM")]
    [InlineData("", "SIMULATION DATE = JUN-3-2024")]
    [InlineData("", "SIMULATION DAY = 2")]
    [InlineData("", "PUMP P TIMEOPEN = 6")]
    [InlineData("VARIABLE d = SIMULATION DATE\nEXPRESSION e = d", "e = 45446")]
    [InlineData("VARIABLE t = SIMULATION CLOCKTIME\nEXPRESSION e = abs(t - 0.25)", "e < 0.0001")]
    [InlineData("VARIABLE d = NODE T DEPTH\nVARIABLE d2 = NODE J DEPTH", "d2 = 2")]
    [InlineData("EXPRESSION e = sqrt(-4) + log(0) + log10(0) + cot(0) + (-3)^2 + 1", "e = 1")]
    [InlineData("EXPRESSION e = -2^2", "e = 0")]
    [InlineData("EXPRESSION e = 1 + 0/0", "e = 0")]
    [InlineData("EXPRESSION e = 1/0", "e > 1e20")]
    [InlineData("VARIABLE c = PUMP P TIMECLOSED\nEXPRESSION e = c + 1", "e < -1e9")]
    public void This_premise_holds(string preamble, string premise) =>
        Assert.Equal(0.9, Load($"{preamble}\nRULE r\nIF {premise}{Choice}").Step(5));

    [Theory]
    [InlineData("LINK V STATUS = OPEN")]
    [InlineData("LINK V STATUS <> OPEN")]
    [InlineData("OUTLET R SETTING >= 0")]
    [InlineData("LINK V VELOCITY >= 0")]
    [InlineData("PUMP P TIMECLOSED >= 0")]
    public void A_missing_value_fires_else(string premise) =>
        Assert.Equal(0.1, Load($"RULE r\nIF {premise}{Choice}").Step(5));

    [Theory]
    [InlineData("CLOCKTIME = 8:07:10", 2)]
    [InlineData("CLOCKTIME = 0:00", 2)]
    [InlineData("CLOCKTIME = 23:59:55", 2)]
    [InlineData("TIME = 30.5", 1)]
    [InlineData("TIME = 0", 1)]
    public void A_moment_fires_once_at_irregular_steps(string premise, int timesInTwoDays)
    {
        Load($"RULE r\nIF SIMULATION {premise}{Choice}");
        double[] stepsS = [300, 1, 7.3, 300, 120, 2, 280];
        int times = 0;
        for (int step = 0; now < model.Start.AddDays(2); step++)
            times += Step(stepsS[step % stepsS.Length]) == 0.9 ? 1 : 0;
        Assert.Equal(timesInTwoDays, times);
    }

    [Theory]
    [InlineData("6:10", 1)]
    [InlineData("6:07", 0)]
    public void Under_a_rule_step_only_the_moments_at_its_ticks_are_seen(string time, int ticks)
    {
        Load($"RULE r\nIF SIMULATION CLOCKTIME = {time}{Choice}\n[OPTIONS]\nRULE_STEP 0:05");
        Assert.Equal(ticks * 10, Enumerable.Range(0, 100).Count(_ => Step(30) == 0.9));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(60)]
    public void A_pid_moves_as_far_in_a_minute_at_any_step(double stepS)
    {
        // A steady error of -0.25 gets the proportional kick at each of twelve steps:
        // 12 × 0.1 × -0.25 × (1 + 5 / 600).
        Load("RULE r\nIF NODE T DEPTH <> 1.6\nTHEN ORIFICE V SETTING = PID 0.1 10 0");
        Step(stepS);
        double before = Gate;
        for (int step = 0; step < 60 / stepS; step++)
            Step(stepS);
        Assert.Equal(-0.3025, Gate - before, 1e-9);
    }

    [Theory]
    [InlineData("SIMULATION TIME >= 0", "CURVE line", 0.5 / 24 / 10)]
    [InlineData("PUMP P TIMEOPEN >= 0", "CURVE line", 0.65)]
    [InlineData("NODE T DEPTH > 0\nAND SIMULATION TIME <> 9", "CURVE line", 0.2)]
    [InlineData("NODE T DEPTH > 0", "TIMESERIES ramp", 0.5)]
    public void A_table_is_read_at_what_swmm_reads_it_at(string premise, string table, double setting)
    {
        Load($"RULE r\nIF {premise}\nTHEN ORIFICE V SETTING IS {table}").Step(1800);
        Assert.Equal(setting, Step(5), 1e-6);
    }

    // It rains 10 mm from the first hour to the second.
    [Theory]
    [InlineData("G INTENSITY = 10", "0011000")]
    [InlineData("G 1HR_PRECIP > 2", "0000110")]
    [InlineData("G 2HR_PRECIP = 10", "0000111")]
    [InlineData("G 15HR_PRECIP > 200", "0000111")]
    [InlineData("IDLE INTENSITY > 0", "0000000")]
    public void Past_rain_moves_by_whole_hours(string premise, string byHalfHour)
    {
        Load($"RULE r\nIF GAGE {premise}{Choice}");
        Assert.Equal(byHalfHour, string.Concat(byHalfHour.Select(_ => Step(1800) == 0.9 ? '1' : '0')));
    }

    [Fact]
    public void A_steered_link_is_left_alone_and_a_pump_may_run_faster_than_rated()
    {
        Load(
            "RULE r\nIF NODE T DEPTH > NODE J HEAD\nOR NODE W INFLOW >= 0\nTHEN ORIFICE V SETTING = 0\n"
                + "AND PUMP P SETTING = 2\nAND CONDUIT C STATUS = CLOSED",
            steered: "V"
        );
        Step(5);
        Assert.Equal([0, 1, 1, 2], ((string[])["C", "V", "R", "P"]).Select(name => state.Settings[IndexOf(name)]));
        Assert.Equal(["C", "P", "V"], rules.Driven.Select(link => link.Name).Order());
        Assert.Equal(["T", "J"], rules.WatchedNodes.Select(node => node.Name));
    }

    [Fact]
    public void The_longest_step_ends_where_a_timer_runs_out()
    {
        Load(
            "RULE shut\nIF SIMULATION CLOCKTIME = 6:02\nTHEN ORIFICE V SETTING = 0\n"
                + "RULE open\nIF ORIFICE V TIMECLOSED > 0:07\nTHEN ORIFICE V SETTING = 1"
        );
        List<(double, double)> steps = [];
        while (steps.Count < 5)
        {
            double stepS = Math.Round(Math.Min(rules.StepMaxS(now), 300), 6);
            steps.Add((stepS, Step(stepS)));
        }

        Assert.Equal([(120, 1), (5, 0), (300, 0), (115, 0), (300, 1)], steps);
    }

    [Theory]
    [InlineData("RULE r\nIF NODE X DEPTH > 1" + Choice, "town.inp:36", "There is no node 'X'")]
    [InlineData("RULE r\nIF NODE T DEPTH > 1 AND NODE J DEPTH > 1" + Choice, "town.inp:36", "'AND' does not belong")]
    public void What_swmm_refuses_is_refused_with_its_line(string text, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => Load(text)).Problems[0].ToString();
        Assert.StartsWith(place, message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        Load(
            "VARIABLE d = LINK C DEPTH\nEXPRESSION e = d * 2\nRULE r\nIF e > 9\nOR GAGE G 2HR_PRECIP > 1\n"
                + "OR NODE T VOLUME > 1\nAND PUMP P TIMEOPEN > 1\nTHEN ORIFICE V SETTING = PID 1 1 1"
        );
        double[] targets = [.. state.Settings];
        rules.Apply(now, 60, targets);
        long before = GC.GetAllocatedBytesForCurrentThread();
        rules.Apply(now.AddSeconds(60), rules.StepMaxS(now.AddSeconds(60)), targets);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private int IndexOf(string link) => model.Links.Find(link)!.Index;

    private ModelRulesTests Load(string controls, string? steered = null)
    {
        Notes notes = new();
        model = InpModel.Read(new InpFile(SourceFile.FromText("town.inp", Town + controls), notes), notes);
        now = model.Start;
        state = new ModelState(model);
        Array.Fill(state.Settings, 1);
        state.DepthsM[model.Nodes.Find("T")!.Index] = 2;
        state.DepthsM[model.Nodes.Find("J")!.Index] = 0.5;
        state.LateralsM3s[model.Nodes.Find("J")!.Index] = 0.03;
        state.FlowsM3s[IndexOf("C")] = 0.3;
        RunPlan plan = new(model, model.Start, model.End)
        {
            Rain = new GaugeColumns(
                new RainSeries(
                    ["G"],
                    TimeSpan.FromHours(1),
                    [now.AddHours(1)],
                    [
                        [10],
                    ]
                ),
                [0, 0]
            ),
            Steered = model.Links.All.Where(link => link.Name == steered).ToHashSet(),
        };
        rules = new ModelRules(plan, state);
        return this;
    }

    private double Step(double stepS)
    {
        double[] targets = [.. state.Settings];
        rules.Apply(now, stepS, targets);
        targets.CopyTo(state.Settings, 0);
        now = now.AddSeconds(stepS);
        return Gate;
    }
}
