using TankEdge.Core.Problems;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Hydraulics;

/// <summary>Ten hours of small sewers, against hand calculations. A bar stands for the end of a line.</summary>
public sealed class BuiltInEngineTests
{
    private const string Tank = "[STORAGE]|A 10 9 0 FUNCTIONAL 0 0 20|[OUTFALLS]|Out 5 FREE|[DWF]|A FLOW 0.1|";

    [Theory]
    // Torricelli: (0.1 / (0.6 × 0.04))² / 19.62, above the middle of a gate in the wall.
    [InlineData("[ORIFICES]|L A Out SIDE 0 0.6|[XSECTIONS]|L RECT_CLOSED 0.2 0.2", 0.985)]
    [InlineData("[ORIFICES]|L A Out BOTTOM 0 0.6|[XSECTIONS]|L RECT_CLOSED 0.2 0.2", 0.885)]
    // (0.1 / (1.8 × 2))^(2/3), and for a right-angled notch (0.1 / 1.4)^(2/5).
    [InlineData("[WEIRS]|L A Out TRANSVERSE 1 1.8|[XSECTIONS]|L RECT_OPEN 1 2", 1.092)]
    [InlineData("[WEIRS]|L A Out V-NOTCH 1 1.4|[XSECTIONS]|L TRIANGULAR 1 2", 1.348)]
    [InlineData("[OUTLETS]|L A Out 0 FUNCTIONAL/DEPTH 0.025 2", 2)]
    [InlineData("[PUMPS]|L A Out c ON|[CURVES]|c Pump4 0 0 3 0.2", 1.5)]
    // The pump gives 0.1 m³/s against 2 m, and the water behind it stands at 15 m.
    [InlineData("[OUTFALLS]|Sea 5 FIXED 15|[PUMPS]|L A Sea c ON|[CURVES]|c Pump3 0 0.2 4 0", 3)]
    // Manning for a full pipe: 500 m × (0.1 × 0.013 / (0.0707 × 0.075^(2/3)))² above the sea.
    [InlineData("[OUTFALLS]|Sea 5 FIXED 11|[CONDUITS]|L A Sea 500 0.013 0 0|[XSECTIONS]|L CIRCULAR 0.3", 6.347)]
    // HDS-5, a square edge in a headwall: 0.2 × (0.0398 × (1.811 × 0.1 / (0.0314 × √0.2))² + 0.67 − 0.5 × 0.1).
    [InlineData("[CONDUITS]|L A Out 10 0.009 0 4|[XSECTIONS]|L CIRCULAR 0.2 0 0 0 1 1", 1.447)]
    public void A_steady_inflow_stands_as_deep_as_the_outlets_law_needs(string outlet, double depthM)
    {
        (InpModel model, ModelState state) = Run(Tank + outlet);

        Assert.Equal(depthM, state.DepthsM[model.Nodes.Find("A")!.Index], 0.005);
    }

    [Fact]
    public void Two_tanks_that_a_gate_joins_come_to_one_level()
    {
        (_, ModelState state) = Run(
            "[STORAGE]|A 10 5 0 FUNCTIONAL 0 0 300|B 10 5 4 FUNCTIONAL 0 0 100|"
                + "[ORIFICES]|L A B SIDE 0 0.6|[XSECTIONS]|L CIRCULAR 0.3"
        );

        Assert.All(state.DepthsM, depthM => Assert.Equal(1, depthM, 0.005));
    }

    [Theory]
    [InlineData("NO", 200)]
    [InlineData("YES", 0)]
    public void The_sea_fills_a_tank_unless_a_flap_gate_keeps_it_out(string gate, double enteredM3)
    {
        (InpModel model, ModelState state) = Run(
            $"[STORAGE]|A 10 5 0 FUNCTIONAL 0 0 100|[OUTFALLS]|Sea 9 FIXED 12 {gate}|"
                + "[ORIFICES]|L A Sea SIDE 0 0.6|[XSECTIONS]|L CIRCULAR 0.3"
        );

        Assert.Equal(enteredM3, state.EnteredM3[model.Nodes.Find("Sea")!.Index], 0.5);
        Assert.Equal(0, state.LostM3.Sum(), 0.5);
    }

    // 3,600 m³ arrive, and the pump takes half.
    [Theory]
    [InlineData("NO", 0, 1800)]
    [InlineData("NO", 2, 1800)]
    [InlineData("YES", 2, 0)]
    public void What_a_manhole_cannot_pass_on_floods_or_ponds(string ponds, double depthM, double floodedM3)
    {
        (_, ModelState state) = Run(
            $"ALLOW_PONDING {ponds}|[JUNCTIONS]|A 10 {depthM} 0 0 1000|[OUTFALLS]|Out 5 FREE|[DWF]|A FLOW 0.1|"
                + "[PUMPS]|L A Out c ON|[CURVES]|c Pump2 9 0.05"
        );

        Assert.Equal(floodedM3, state.LostM3[0], 3.0);
        Assert.Equal(1800, state.LostM3[1], 3.0);
    }

    // The inflow alone would raise the level by 0.75 m in one step, and the rim is 0.1 m above the start depth.
    [Fact]
    public void A_small_well_keeps_between_its_start_and_stop_depths()
    {
        (InpModel model, ModelState state) = Run(
            "[STORAGE]|A 10 2.1 0 FUNCTIONAL 0 0 4|[OUTFALLS]|Out 5 FREE|[DWF]|A FLOW 0.05|"
                + "[PUMPS]|L A Out c OFF 2 1|[CURVES]|c Pump2 9 0.15"
        );

        Assert.Equal(0, state.LostM3[model.Nodes.Find("A")!.Index]);
        Assert.InRange(state.DepthsM[model.Nodes.Find("A")!.Index], 0.97, 2.03);
    }

    // The narrow pipe carries 0.0314 × 0.05^(2/3) × √0.01 / 0.013 = 0.0328 m³/s when full.
    [Theory]
    [InlineData("CUTOFF 0.02", 0.02)]
    [InlineData("OVERFLOW", 0.0328)]
    [InlineData("TABULAR c", 0.025)]
    public void Under_the_kinematic_wave_a_divider_divides_as_it_says(string rule, double keptM3s)
    {
        (_, ModelState state) = Run(
            $"FLOW_ROUTING KINWAVE|[DIVIDERS]|A 10 Wide {rule}|[OUTFALLS]|One 9 FREE|Two 9 FREE|[DWF]|A FLOW 0.1|"
                + "[CONDUITS]|Narrow A One 100 0.013 0 0|Wide A Two 100 0.013 0 0|"
                + "[XSECTIONS]|Narrow CIRCULAR 0.2|Wide CIRCULAR 0.6|[CURVES]|c Diversion 0 0 1 0.75"
        );

        Assert.Equal(keptM3s, state.FlowsM3s[0], 0.0003);
        Assert.Equal(0.1 - keptM3s, state.FlowsM3s[1], 0.0003);
    }

    // A bed 2 m wide with upright walls: 2y × (y / (1 + y))^(2/3) × √0.001 / 0.03 = 0.507 m³/s at y = 0.5.
    [Fact]
    public void A_natural_channel_flows_at_its_normal_depth()
    {
        (_, ModelState state) = Run(
            "[JUNCTIONS]|A 10|[OUTFALLS]|Out 9 NORMAL|[DWF]|A FLOW 0.507|[CONDUITS]|L A Out 1000 0 0 0|"
                + "[XSECTIONS]|L IRREGULAR bed|[TRANSECTS]|NC 0.05 0.05 0.03|X1 bed 4 0 2 0 0 0 0 0|GR 7 0 5 0 5 2 7 2"
        );

        Assert.Equal(0.5, state.DepthsM[0], 0.01);
    }

    // The pipe's half holds 0.196 × 100 m³ up to its crown, and above that the manhole 0.1 m³ for each metre.
    [Fact]
    public void A_gate_high_above_a_manhole_does_not_let_it_store_more()
    {
        (_, ModelState state) = Run(
            "[JUNCTIONS]|A 10 5|[OUTFALLS]|Out 9 FIXED 20 YES|[STORAGE]|T 14 3 0 FUNCTIONAL 0 0 9|[DWF]|A FLOW 0.1|"
                + "[CONDUITS]|L A Out 200 0.013 0 0|[ORIFICES]|G T A SIDE 0 0.6 YES|[XSECTIONS]|L "
                + "CIRCULAR 0.5|G CIRCULAR 0.2"
        );

        Assert.Equal(19.6 + 0.45, state.GainedM3, 0.3);
    }

    // 10 mm an hour, for ten hours, through 20 m² of floor or 200 m² of bed.
    [Theory]
    [InlineData("[STORAGE]|A 10 9 5 FUNCTIONAL 0 0 20 0 0 10", 2)]
    [InlineData(Tank + "[CONDUITS]|L A Out 100 0.013 0 0|[XSECTIONS]|L RECT_OPEN 1 2|[LOSSES]|L 0 0 0 NO 10", 20)]
    public void Water_seeps_through_what_it_wets(string lines, double vanishedM3) =>
        Assert.Equal(vanishedM3, Run(lines).State.VanishedM3, 0.02);

    // 3,600 m³ arrive. The first tank holds 3,000 m³ in its lowest metre, and the second 2,400 × √depth.
    [Theory]
    [InlineData("9999 0 TABULAR c|[CURVES]|c Storage 0 3000 0.999 3000 1.001 300 9999 300", 3)]
    [InlineData("9 0 FUNCTIONAL 1200 -0.5 0 0 1", 2.25)]
    public void A_tank_of_an_odd_shape_fills_as_its_area_says(string shape, double depthM) =>
        Assert.Equal(depthM, Run($"[DWF]|A FLOW 0.1|[STORAGE]|A 10 {shape}").State.DepthsM[0], 0.1);

    [Fact]
    public void A_rule_reads_past_rain_on_the_first_day_of_the_calendar()
    {
        (_, ModelState state) = Run(
            $"{Tank}[OUTLETS]|L A Out 0 FUNCTIONAL 1 1|[OPTIONS]|START_DATE 1/1/0001|END_DATE 1/1/0001|"
                + "[RAINGAGES]|G VOLUME 1:00 1 TIMESERIES r|[TIMESERIES]|r 1 5|[SUBCATCHMENTS]|S G A 1 100 100 1 0|"
                + "[CONTROLS]|RULE wet|IF GAGE G 3-HR_DEPTH > 4|THEN OUTLET L SETTING = 0.5"
        );

        Assert.Equal(0.5, state.Settings[0]);
    }

    [Fact]
    public void A_flow_beyond_all_numbers_is_refused_at_its_node()
    {
        InputException refused = Assert.Throws<InputException>(() =>
            Run("[STORAGE]|A 10 9 5 FUNCTIONAL 0 0 20|[OUTFALLS]|Out 5 FREE|[OUTLETS]|L A Out 0 FUNCTIONAL 1 1000")
        );

        Assert.Contains("no finite volume", refused.Message, StringComparison.Ordinal);
    }

    private static (InpModel Model, ModelState State) Run(string lines)
    {
        InpModel model = EpaEngine.Read($"[OPTIONS]|FLOW_UNITS CMS|END_TIME 10:00|{lines}".Replace('|', '\n'));
        using BuiltInEngine engine = new(EpaEngine.OwnPeriod(model));
        engine.RunUntil(model.End);
        ModelState state = engine.State;
        Assert.Equal(state.EnteredM3.Sum(), state.LostM3.Sum() + state.GainedM3 + state.VanishedM3, 1e-6);
        return (model, state);
    }
}
