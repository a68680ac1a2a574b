using TankEdge.Tests.Import;

namespace TankEdge.Tests.Swmm.Reduction;

/// <summary>
/// What the planner learns of layouts that are no plain tree. Expected values are calculated by hand.
/// </summary>
public sealed class ReductionTests
{
    // 100 L/s run through a manhole and a tank of 250 m². Without a period, the model is not tried.
    private const string Town = """
        [OPTIONS]
        FLOW_UNITS LPS
        FLOW_ROUTING DYNWAVE
        [JUNCTIONS]
        Above 10.2 5
        Below 8 3
        [OUTFALLS]
        A 5 FREE
        B 5 FREE
        [STORAGE]
        Tank 10 4 0 FUNCTIONAL 0 0 250
        [CONDUITS]
        Inlet Above Tank 20 0.013 0 0
        Trunk Below A 100 0.013 0 0
        [ORIFICES]
        Gate Tank Below SIDE 0 0.6
        [XSECTIONS]
        Inlet CIRCULAR 0.5
        Trunk CIRCULAR 0.5
        Gate RECT_CLOSED 0.1 0.1
        [DWF]
        Above FLOW 100

        """;

    private const string Weir = "[WEIRS]\nW Above B TRANSVERSE 1.8 1.8\n[XSECTIONS]\nW RECT_OPEN 1 10\n";
    private const string Rule = "[CONTROLS]\nRULE r\nIF NODE PLACE DEPTH > 1\nTHEN ORIFICE Gate SETTING = 0.5\n";

    [Fact]
    public void A_tank_is_full_when_it_backs_up_to_the_weir_above_it()
    {
        var model = ImportedModel.Of(Town + Weir);
        Assert.Equal((2, "B"), (model.Tank("Tank").Storage.DepthM, model["Tank"].SpillsTo));
    }

    [Fact]
    public void A_basin_at_the_end_of_one_pipe_counts_as_part_of_the_tank()
    {
        const string Basin = """
            [STORAGE]
            Side 11 4 0 FUNCTIONAL 0 0 100
            [CONDUITS]
            Link Tank Side 1 0.013 0 0
            [XSECTIONS]
            Link CIRCULAR 0.2
            """;
        double aloneM3 = ImportedModel.Of(Town).Tank("Tank").Storage.CapacityM3;
        Assert.Equal(aloneM3 + 300, ImportedModel.Of(Town + Basin).Tank("Tank").Storage.CapacityM3, 1.0);
    }

    [Fact]
    public void Two_like_pipes_from_one_floor_split_the_flow_in_half()
    {
        const string Twin = "[CONDUITS]\nTwin Below B 100 0.013 0 0\n[XSECTIONS]\nTwin CIRCULAR 0.5\n";
        Assert.Equal(0.5, ImportedModel.Of(Town + Twin)["Below"].PassOnShare);
    }

    [Fact]
    public void A_run_of_the_model_shows_what_a_drowned_gate_passes()
    {
        // The outfall stands 1 m below the tank's rim, and next to nothing is lost in the wide trunk.
        string drowned = Town.Replace("A 5 FREE", "A 5 FIXED 13", StringComparison.Ordinal)
            .Replace("Below 8 3", "Below 8 9", StringComparison.Ordinal);
        var model = ImportedModel.Of(drowned + "[OPTIONS]\nEND_TIME 12:00\n");
        Assert.Equal(0.6 * 0.01 * Math.Sqrt(19.62), model.Tank("Tank").Outlet.RatedFlowM3s, 0.0005);
    }

    [Theory]
    [InlineData("A", "B", "", "'A'")]
    [InlineData("Out", "WWTP", "", "'Out', 'WWTP'")]
    [InlineData("A", "B", "[DWF]\nB FLOW 10", "'A', 'B'")]
    [InlineData("A", "CSO_2", "[DWF]\nCSO_2 FLOW 10", "'A'")]
    [InlineData("A", "B", "[DWF]\nB FLOW 1", "'A'")]
    public void Plants_are_where_sewage_goes_or_named_so(string first, string second, string more, string plants)
    {
        string text = (Town + Weir)
            .Replace("\nA ", $"\n{first} ", StringComparison.Ordinal)
            .Replace(" A ", $" {first} ", StringComparison.Ordinal)
            .Replace("\nB ", $"\n{second} ", StringComparison.Ordinal)
            .Replace(" B ", $" {second} ", StringComparison.Ordinal);
        Assert.Contains($"names others: {plants}.", ImportedModel.Of(text + more).Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Tank", true)]
    [InlineData("Below", false)]
    public void A_gate_is_left_to_rules_that_read_a_place_without_a_sensor(string place, bool isSteered) =>
        Assert.Equal(
            isSteered,
            ImportedModel.Of(Town + Rule.Replace("PLACE", place, StringComparison.Ordinal)).Tank("Tank").Controlled
        );

    // The well holds 1,000 m³, and the trunk floods beyond about 10 L/s if it is narrow.
    [Theory]
    [InlineData(100, "1 0.5", 0.08, true)]
    [InlineData(1000, "1 0.5", 0.08, false)]
    [InlineData(100, "0 0", 0.08, false)]
    [InlineData(100, "1 0.5", 0.5, false)]
    public void Pumps_are_steered_where_their_well_can_spare_an_overflow(
        int flowLps,
        string depths,
        double trunkM,
        bool isSteered
    )
    {
        string text = Town.Replace(
                "[ORIFICES]\nGate Tank Below SIDE 0 0.6",
                $"[PUMPS]\nP Tank Below duty ON {depths}\n[CURVES]\nduty PUMP2 5 {flowLps}",
                StringComparison.Ordinal
            )
            .Replace("Gate RECT_CLOSED 0.1 0.1", "", StringComparison.Ordinal)
            .Replace(
                "Trunk CIRCULAR 0.5",
                FormattableString.Invariant($"Trunk CIRCULAR {trunkM}"),
                StringComparison.Ordinal
            );
        Assert.Equal(isSteered, ImportedModel.Of(text).Tank("Tank").Controlled);
    }

    [Theory]
    [InlineData("[OUTFALLS]\nA 5 FREE\nB 5 FREE", "[JUNCTIONS]\nA 5")]
    [InlineData("Tank 10 4 0", "Tank 10 0.05 0")]
    [InlineData("SIDE 0 0.6", "SIDE 0 0")]
    [InlineData("SIDE 0 0.6", "SIDE 4.5 0.6")]
    public void A_tank_that_cannot_be_steered_is_watched(string text, string replacement) =>
        Assert.False(
            Assert
                .Single(
                    ImportedModel.Of(Town.Replace(text, replacement, StringComparison.Ordinal)).Scenario.Network.Tanks
                )
                .Tank?.Controlled
        );

    [Fact]
    public void The_notes_name_first_what_concerns_the_most_water()
    {
        string notes = ImportedModel
            .Of(Town + "[JUNCTIONS]\nFarm 30\nMill 30\n[DWF]\nFarm FLOW 20\nMill FLOW 80\n")
            .Notes;
        Assert.Contains("no way to a plant: 'Mill' (40 %), 'Farm' (10 %).", notes, StringComparison.Ordinal);
    }
}
