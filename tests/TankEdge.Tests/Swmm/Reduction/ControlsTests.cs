using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Swmm;

namespace TankEdge.Tests.Swmm.Reduction;

/// <summary>The rule file that an import writes.</summary>
public sealed class ControlsTests : IDisposable
{
    private const string Hold = "IF NODE Basin DEPTH < 3";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The edges steer here, by what the coordinator makes of the exported file. No interlock overrules it.
    [Theory]
    [InlineData("elapsed-time")]
    [InlineData("gate-starts-open")]
    [InlineData("is")]
    [InlineData("maxdepth")]
    [InlineData("orifice-status")]
    [InlineData("past-rain")]
    [InlineData("round-gate")]
    [InlineData("sqrt-negative")]
    [InlineData("time-variable")]
    public async Task The_exported_rules_give_SWMMs_volumes_without_a_warning(string name)
    {
        var known = KnownVolumes.Of(KnownVolumes.CaseFolder, $"rule-{name}.inp");
        string scenario = await known.ImportAsync(folder);
        string[] site = await File.ReadAllLinesAsync(
            folder.PathTo("town.site-T1.yaml"),
            TestContext.Current.CancellationToken
        );
        folder.Write(
            "town.site-T1.yaml",
            string.Join('\n', site.Where(line => !line.StartsWith("interlocks", StringComparison.Ordinal)))
        );

        ToolResult run = await Tool.RunAsync(
            "simulate",
            scenario,
            "--strategy=network-rules",
            "--rules",
            folder.PathTo("town.rules"),
            "--json"
        );

        known.AssertWithin(0.1, 0.02, run);
        Assert.DoesNotContain("town.rules", run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("junction-premise", "the rule 'open', line 43, reads of 'J1' what no site knows: 'V1'")]
    [InlineData("pump-speed", "may ask for a setting above 1: 'P1'")]
    [InlineData("pump-depths", "their tank is not steered: 'P1'")]
    [InlineData("second-gate", "a tank that has a single opening: 'V2'")]
    public void A_links_rules_are_left_out_together(string name, string note)
    {
        string model = Path.Combine(KnownVolumes.CaseFolder, $"rule-{name}.inp");
        var reduced = ModelReduction.Of(SourceFile.Read(model), "town.yaml", ["WWTP"], levelPool: false);
        Assert.DoesNotContain("town.rules", reduced.Texts.Keys);
        Assert.Contains(reduced.Notes, found => found.Contains(note, StringComparison.Ordinal));
    }

    [Fact]
    public void Rules_that_read_the_setting_of_a_link_that_is_left_out_are_left_out_too()
    {
        ModelReduction reduced = Reduce(
            Hold,
            "IF PUMP P1 STATUS = ON\nTHEN ORIFICE Gate SETTING = 0\nRULE lift\nIF NODE J1 DEPTH > 1\n"
                + $"THEN PUMP P1 STATUS = ON\nRULE last\n{Hold}"
        );
        Assert.DoesNotContain("town.rules", reduced.Texts.Keys);
        Assert.Contains(reduced.Notes, note =>
            note.EndsWith("'P1' what no site knows: 'Gate'.", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(
        "THEN WEIR RegWeir SETTING = 0\nAND ORIFICE Gate SETTING = 0.5",
        "\nTHEN ORIFICE Gate SETTING = 0.5\nELSE"
    )]
    [InlineData("THEN WEIR RegWeir SETTING = 0", "DEPTH < 3\nELSE ORIFICE Gate SETTING = 1\n")]
    [InlineData(
        "THEN ORIFICE Gate SETTING = CURVE c\n[CURVES]\nc RATING 0 0\nc 1 1\n[CONTROLS]",
        "[CURVES]\nc 0 0\nc 1 1\n"
    )]
    [InlineData(
        "THEN ORIFICE Gate SETTING = TIMESERIES s\n[TIMESERIES]\ns 0:30 0 2 1\n[CONTROLS]",
        "[TIMESERIES]\ns 0.5 0\ns 2 1\n"
    )]
    [InlineData(
        "THEN ORIFICE Gate SETTING = TIMESERIES s\n[TIMESERIES]\ns 6/1/2024 25:00 1\n[CONTROLS]",
        "[TIMESERIES]\ns 06/02/2024 01:00:00 1\n"
    )]
    public void The_file_holds_what_its_rules_need_and_no_other_links_actions(string action, string expected)
    {
        string text = Reduce("THEN ORIFICE Gate SETTING = 0.5", action).Texts["town.rules"];
        ProblemList problems = new();
        Assert.NotNull(RuleSet.Parse(text, default, problems));
        Assert.Empty(problems.All);
        Assert.Contains(expected, text, StringComparison.Ordinal);
        Assert.DoesNotContain("RegWeir", text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_station_gets_the_depths_of_all_its_pumps()
    {
        // The well is made large enough to be steered.
        string model = Brookside
            .With("THEN ORIFICE Gate SETTING = 0.5", "THEN PUMP P2 STATUS = OFF")
            .Replace("FUNCTIONAL 0 0 20", "FUNCTIONAL 0 0 200", StringComparison.Ordinal);
        var reduced = ModelReduction.Of(SourceFile.FromText("model.inp", model), "town.yaml", [], levelPool: false);
        Assert.Contains(
            "[PUMPS]\nP1 Well * * OFF 1 0.4\nP2 Well * * OFF 1.5 0.6\n",
            reduced.Texts["town.rules"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Faulty_rules_do_not_stop_the_reduction() =>
        Assert.Contains(Reduce(Hold, "IF NODE Nowhere DEPTH < 3").Notes, note =>
            note.StartsWith("No rule file is written", StringComparison.Ordinal)
        );

    private static ModelReduction Reduce(string text, string replacement) =>
        ModelReduction.Of(
            SourceFile.FromText("model.inp", Brookside.With(text, replacement)),
            "town.yaml",
            [],
            levelPool: false
        );
}
