using TankEdge.Swmm.Inp;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Inp;

/// <summary>Odd lines that SWMM 5.2.4 accepts. A bar stands for the end of a line.</summary>
public sealed class InpModelTests
{
    private const string Nodes = "[OPTIONS]|FLOW_UNITS CMS|[JUNCTIONS]|A 10 3|B 9 3|";

    [Fact]
    public void An_option_without_a_value_leaves_the_one_before_it() =>
        Assert.Equal("CMS", Read("[OPTIONS]|FLOW_UNITS|END_TIME|LINK_OFFSETS").Units.Name);

    [Fact]
    public void An_option_and_its_keyword_may_go_on()
    {
        InpModel model = Read("[OPTIONS]|FLOW_UNITS_X LPS,|FLOW_ROUTING DYNWAVE_X");

        Assert.Equal("LPS", model.Units.Name);
        Assert.True(model.IsDynamic);
    }

    [Theory]
    [InlineData("6/3/98", 98)]
    [InlineData("JAN-01-0001", 1)]
    public void A_short_year_is_taken_as_it_stands(string date, int year) =>
        Assert.Equal(year, EpaEngine.OwnPeriod(Read($"[OPTIONS]|START_DATE {date}")).Origin.Year);

    [Fact]
    public void A_huge_number_stands_for_no_limit() =>
        Assert.InRange(Pipe("0 1e30|[XSECTIONS]|L CIRCULAR 1").FlowMaxM3s, 1e9, 1e30);

    [Theory]
    [InlineData("MH\u00a01")]
    [InlineData("MH 1")]
    public void A_space_that_does_not_break_is_part_of_a_name(string name) =>
        Assert.Equal(7, Read("[JUNCTIONS]|MH\u00a01 7").Nodes.Find(name)?.FloorM);

    [Fact]
    public void A_tank_with_a_negative_initial_depth_starts_empty() =>
        Assert.Equal(0, Read("[STORAGE]|T 10 3 -1 FUNCTIONAL 0 0 9").Nodes.Find("T")?.InitialDepthM);

    // A triangle of 0.25 m² under a rectangle of 0.5 m².
    [Fact]
    public void A_custom_shape_narrows_from_its_first_point_to_the_invert() =>
        Assert.Equal(0.75, Pipe("|[XSECTIONS]|L CUSTOM 1 c|[CURVES]|c Shape 0.5 1").Section!.AreaM2, 1e-6);

    // SWMM's charts run from 2.85 to 3.10 for a paved road, and from 2.5 to 3.1 for gravel, in US units.
    [Theory]
    [InlineData("10 PAVED", 2.85, 3.1)]
    [InlineData("10 GRAVEL", 2.5, 3.1)]
    [InlineData("0 PAVED", 9, 9)]
    public void A_road_with_a_width_and_a_surface_ignores_its_own_coefficient(string road, double least, double most)
    {
        InpModel model = Read(
            $"[OPTIONS]|FLOW_UNITS CFS|[WEIRS]|L A B ROADWAY 1 9 NO 0 0 NO {road}|[XSECTIONS]|L RECT_OPEN 1 9"
        );

        Assert.InRange(Math.Round(((WeirLink)model.Links.All[0]).Coefficient / Math.Sqrt(0.3048), 6), least, most);
    }

    private static InpModel Read(string lines) => EpaEngine.Read((Nodes + lines).Replace('|', '\n'));

    private static Conduit Pipe(string rest) => (Conduit)Read($"[CONDUITS]|L A B 100 0.013 0 0 {rest}").Links.All[0];
}
