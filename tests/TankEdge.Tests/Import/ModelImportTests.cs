using TankEdge.Control.Pumps;
using TankEdge.Control.Strategies;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Import;

namespace TankEdge.Tests.Import;

/// <summary>What becomes of a model's elements. Expected values are calculated by hand.</summary>
public sealed class ModelImportTests
{
    private static readonly ImportOptions LevelPool = new() { LevelPool = true };
    private static readonly Lazy<ImportedModel> Plain = new(() => ImportedModel.Of(Brookside.Metric, LevelPool));

    private static ImportedModel Model => Plain.Value;

    [Fact]
    public void The_graph_becomes_a_tree_of_tanks_and_overflows() =>
        Assert.Equal(
            ["Basin>Last,Brook", "Last>plant,river", "Reg>Basin,Brook", "Well>Last,river"],
            Model
                .Scenario.Network.Nodes.Select(node => $"{node.Id}>{node.DrainsTo},{node.SpillsTo}")
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void A_tank_holds_its_own_volume_and_the_pool_in_its_inlet_pipe_up_to_the_weir()
    {
        // The pipe rises 1 in 50, so it is as if full over (4 m - half its height) × 50.
        Near(600 + (Math.PI / 4 * 175), Model.Tank("Basin").Storage.CapacityM3);
        Assert.Equal(
            (4, 6, 1.84),
            (
                Model.Tank("Basin").Storage.DepthM,
                Model.Tank("Basin").Weir?.LengthM,
                Model.Tank("Basin").Weir?.Coefficient
            )
        );
    }

    [Fact]
    public void Orifices_pass_Torricellis_flow()
    {
        Near(0.6 * 0.02 * Math.Sqrt(19.62 * 3.9), Model.Tank("Basin").Outlet.RatedFlowM3s);
        Near(0.6 * 0.09 * Math.Sqrt(19.62), Model["Reg"].PipeLimitM3s);
    }

    [Fact]
    public void A_flat_rating_curve_is_a_regulator() =>
        Assert.Equal(
            (OutletKind.Throttle, 0.06),
            (Model.Tank("Last").Outlet.Kind, Model.Tank("Last").Outlet.RatedFlowM3s)
        );

    [Theory]
    [InlineData("FUNCTIONAL 100 1 50", 1000, 300)]
    [InlineData("CYLINDRICAL 20 10 0", 628.3, 314.2)]
    [InlineData("CONICAL 10 10 1", 632.5, 228.3)]
    [InlineData("PYRAMIDAL 10 5 1", 525.3, 170.7)]
    [InlineData("PARABOLIC 20 10 4", 314.2, 78.54)]
    public void Storage_shapes_have_their_volumes(string shape, double fullM3, double halfwayM3)
    {
        StorageCurve storage = ImportedModel.Of(Brookside.With("FUNCTIONAL 100 1 50", shape)).Tank("Last").Storage;
        Near(fullM3, storage.CapacityM3);
        Near(halfwayM3, storage.VolumeM3At(2));
    }

    [Theory]
    [InlineData("RECT_CLOSED 1 2 0 0 1", 2)]
    [InlineData("CIRCULAR 1 0 0 0 2", 1.571)]
    [InlineData("EGG 1 0 0 0 1", 0.5105)]
    [InlineData("HORIZ_ELLIPSE 1 1.57 0 0 1", 1.2692)]
    public void Backwater_follows_the_pipes_shape(string shape, double areaM2) =>
        Near(
            600 + (areaM2 * 175),
            ImportedModel
                .Of(Brookside.With("Inlet CIRCULAR 1 0 0 0 1", $"Inlet {shape}"), LevelPool)
                .Tank("Basin")
                .Storage.CapacityM3
        );

    [Theory]
    [InlineData("Pump3 3.5 0.03 7.5 0.01", 0.04)] // Halfway up the well, the lift is 5.5 m.
    [InlineData("Pump5 3.5 0.03 7.5 0.01", 0.04)]
    [InlineData("Pump1 10 0.01 60 0.025", 0.05)]
    [InlineData("Pump2 1 0.01 3 0.025", 0.05)]
    [InlineData("Pump4 0 0 3 0.025", 0.05)]
    public void Pumps_keep_their_flow_and_their_depths(string curve, double flowM3s)
    {
        ImportedModel model = ImportedModel.Of(Brookside.With("Pump3 3.5 0.03 7.5 0.01", curve));
        Near(flowM3s, model.Tank("Well").Outlet.RatedFlowM3s);
        Assert.Equal(
            [new PumpStage(1, 0.4), new PumpStage(1.5, 0.6)],
            model.Scenario.Sites.Single(site => site.Id == "Well").Control.Pumps?.Stages
        );
    }

    [Fact]
    public void Travel_time_follows_the_velocity_at_normal_depth()
    {
        // The trunk carries 434 L/s at 1.536 m/s when full. At a third of that flow, a circle has 0.9 of the velocity.
        Assert.Equal(1000 / (1.536 * 0.9), Model["Basin"].TravelS, 15.0);
    }

    [Fact]
    public void Catchments_keep_their_paved_area_and_their_sewage()
    {
        var catchments = Model.Scenario.Network.Catchments.ToDictionary(area => area.DrainsTo);
        Catchment town = catchments["Reg"];
        Assert.Equal(
            (100_000, 0.003, 0.009, 0.006),
            (town.Surface.AreaM2, town.DryFlowM3sAt(0), Math.Round(town.DryFlowM3sAt(6), 9), town.DryFlowM3sAt(12))
        );
        Assert.Equal(0.002, catchments["Basin"].DryFlowM3s);
        Assert.Contains("widthM: 800,", Model.NetworkText, StringComparison.Ordinal);
        Assert.Contains("dryingMmPerDay: 3}", Model.NetworkText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INTENSITY", "10", "15", "5")]
    [InlineData("VOLUME", "20", "30", "10")]
    [InlineData("CUMULATIVE", "20", "10", "10")]
    public void The_models_rain_becomes_a_rain_file(string format, string first, string second, string third) =>
        Assert.Equal(
            $"time,North\n2024-06-01T01:00:00,{first}\n2024-06-01T01:30:00,{second}\n2024-06-01T02:00:00,{third}\n",
            ImportedModel.Of(Brookside.With("INTENSITY", format)).Rain
        );

    [Fact]
    public void Rules_that_need_one_tank_run_at_its_site_and_give_its_fixed_opening()
    {
        Assert.Equal(LocalStrategy.Rules, Model.Scenario.Sites.Single(site => site.Id == "Basin").Control.Strategy);
        Assert.Equal((0.5, true), (Model.Tank("Basin").StaticOpening, Model.Tank("Last").Controlled));
    }

    [Fact]
    public void Rules_that_span_tanks_are_offered_to_the_coordinator()
    {
        ImportedModel model = ImportedModel.Of(Brookside.With("NODE Basin DEPTH", "NODE Last HEAD"));
        Assert.Contains("# rules: town.rules", model.NetworkText, StringComparison.Ordinal);
        Assert.All(model.Scenario.Sites, site => Assert.Null(site.Control.Rules));
    }

    [Theory]
    [InlineData(
        "[DWF]",
        "RULE far\nIF NODE J1 DEPTH > 1\nTHEN ORIFICE Gate SETTING = 0\n[DWF]",
        "the rule 'far', line 82, reads of 'J1' what no site knows: 'Gate'"
    )]
    [InlineData(
        "THEN ORIFICE",
        "THEN WEIR RegWeir SETTING = 0\nAND ORIFICE",
        "they are no tank's gate or pump: 'RegWeir'"
    )]
    [InlineData("TIMESERIES storm", "FILE \"north.dat\" N1 MM", "rain is left out; give a file to --rain")]
    [InlineData(
        "[DWF]",
        "[CONDUITS]\nTwin J1 Basin 400 0.013 1 0\n[XSECTIONS]\nTwin CIRCULAR 0.3\n[DWF]",
        "for one way: 'Twin'"
    )]
    public void What_is_left_out_is_listed_and_the_rest_stays(string text, string replacement, string note)
    {
        ImportedModel model = ImportedModel.Of(Brookside.With(text, replacement));
        Assert.Contains(note, model.Notes, StringComparison.Ordinal);
        Assert.Equal((4, 0.5), (model.Scenario.Network.Nodes.Count, model.Tank("Basin").StaticOpening));
    }

    [Fact]
    public void A_divider_passes_on_its_cutoff() =>
        Assert.Equal(
            0.07,
            ImportedModel
                .Of(
                    Brookside.With(
                        "Reg 30 3\n",
                        "",
                        "[OUTFALLS]",
                        "[DIVIDERS]\nReg 30 RegWeir CUTOFF 0.07 3\n[OUTFALLS]"
                    )
                )["Reg"]
                .PipeLimitM3s
        );

    [Fact]
    public void A_manhole_above_a_throttle_pipe_is_an_overflow()
    {
        // From its rim at 31 m to the crown at 20.2 m: Manning's formula for a full pipe.
        double flowM3s = Math.PI * 0.01 * Math.Pow(0.05, 2.0 / 3) * Math.Sqrt(10.8 / 400) / 0.013;
        Near(flowM3s, ImportedModel.Of(Brookside.With("Inlet CIRCULAR 1", "Inlet CIRCULAR 0.2"))["J1"].PipeLimitM3s);
    }

    [Fact]
    public void A_narrow_pipe_behind_a_deep_manhole_limits_the_tank()
    {
        ImportedModel model = ImportedModel.Of(
            Brookside.With("J3 9 3", "J3 9 6", "Final EGG 0.9", "Final CIRCULAR 0.1")
        );
        Near(Math.PI * 0.0025 * Math.Pow(0.025, 2.0 / 3) * Math.Sqrt(8.9 / 100) / 0.013, model["Last"].PipeLimitM3s);
        Assert.Equal("plant", model["Last"].DrainsTo);
    }

    [Fact]
    public void A_tank_behind_a_weir_that_is_pumped_back_is_a_side_basin()
    {
        ImportedModel model = ImportedModel.Of(
            Brookside.With("RegWeir Reg Brook", "RegWeir Reg Well", "Well J2", "Well Reg", "Pump3", "Pump2")
        );
        Near(0.6 * 0.09 * Math.Sqrt(19.62), model["Reg"].PipeLimitM3s);
        Assert.Equal(
            ("Well", "Basin", "Reg"),
            (model["Reg"].OverflowsTo, model["Reg"].DrainsTo, model["Well"].DrainsTo)
        );
    }

    [Fact]
    public void The_plant_can_be_named()
    {
        string text = Brookside.With("Brook ", "PlantCreek ");
        Assert.Contains("--plant names others: 'Works'", Model.Notes, StringComparison.Ordinal);
        Assert.Equal("PlantCreek", ImportedModel.Of(text, new() { Plants = ["works"] })["Basin"].SpillsTo);
    }

    [Theory]
    [InlineData("Vortex Last J3", "Vortex Last J1", "Basin")]
    [InlineData("P2 Well J2", "P2 Well J1", "Basin Last Well")]
    [InlineData("[DWF]", "[PUMPS]\nBack J3 J1 duty\n[DWF]", "Basin Last Well")]
    [InlineData("Well 12 3", "Well 12 0", "Basin Last")]
    [InlineData("[STORAGE]", "[JUNCTIONS]\nBasin 20\nWell 12\nLast 10\n[TAGS]", "Last")]
    public void Loops_splits_and_models_without_tanks_are_imported(string text, string replacement, string tanks) =>
        Assert.Equal(
            tanks.Split(' '),
            ImportedModel.Of(Brookside.With(text, replacement)).Scenario.Network.Tanks.Select(tank => tank.Id).Order()
        );

    [Theory]
    [InlineData(
        "Inlet J1 Basin",
        "Inlet J1 Basn",
        "model.inp:48: error: 'Inlet': There is no node 'Basn'. Did you mean 'Basin'?"
    )]
    [InlineData("400 0.013", "400 0,013", "'Inlet': Its roughness, '0,013', is not a number")]
    [InlineData("J2 19", "J1 19", "'J1': Another node has this name")]
    [InlineData("Gate RECT_CLOSED", ";", "'Gate': It has no cross-section")]
    [InlineData("UNITS CMS", "UNITS M3H", "'M3H' is no flow unit")]
    public void A_faulty_model_is_refused_by_element(string text, string replacement, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => ImportedModel.Of(Brookside.With(text, replacement))).Message,
            StringComparison.Ordinal
        );

    private static void Near(double expected, double actual) => Assert.Equal(expected, actual, expected * 0.003);
}
