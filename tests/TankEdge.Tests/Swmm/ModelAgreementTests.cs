using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm;

/// <summary>Imported models against SWMM's own volumes, by the commands that a user gives.</summary>
public sealed class ModelAgreementTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Cases => KnownVolumes.Cases;

    public static TheoryData<string> PublicModels => KnownVolumes.PublicModels;

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_case_gives_SWMMs_volumes_on_the_rain_that_the_import_wrote(string file)
    {
        var known = KnownVolumes.Of(KnownVolumes.CaseFolder, file);
        string scenario = await known.ImportAsync(folder);
        string rain = folder.PathTo("town.rain.csv");

        ToolResult run = await Tool.RunAsync(
            "simulate",
            scenario,
            "--strategy",
            file.StartsWith("rule-", StringComparison.Ordinal) ? "network-rules" : "static",
            "--rain",
            File.Exists(rain) ? rain : Path.Combine(KnownVolumes.CaseFolder, "dry.csv"),
            "--from",
            known.From,
            "--to",
            known.To,
            "--json"
        );

        known.AssertWithin(0.1, 0.02, run);
        Assert.InRange(run["waterBalanceError"], 0, 1e-7);
    }

    [Theory]
    [MemberData(nameof(PublicModels))]
    public async Task A_public_model_gives_SWMMs_volumes_on_its_own_rain(string file)
    {
        var known = KnownVolumes.Of(Repository.SharedData("swmm-models"), file);

        ToolResult run = await Tool.RunAsync(
            "simulate",
            await known.ImportAsync(folder),
            "--strategy=static",
            "--json"
        );

        known.AssertWithin(0.15, 0.03, run);
        Assert.InRange(run["waterBalanceError"], 0, 1e-7);
    }

    // 20 mm fall on 10 ha, and 5 mm on 2 ha.
    [Fact]
    public async Task A_rain_file_needs_no_column_for_a_gauge_that_nothing_uses()
    {
        const string More =
            "[RAINGAGES]|Spare VOLUME 1:00 1 TIMESERIES storm|G2 VOLUME 1:00 1 TIMESERIES light|[TIMESERIES]|light 1 5|"
            + "[SUBCATCHMENTS]|S2 G2 T1 2 100 500 1 0|[SUBAREAS]|S2 0.012 0.1 0 0 100 OUTLET|";
        string text = File.ReadAllText(Path.Combine(KnownVolumes.CaseFolder, "base.inp")) + More.Replace('|', '\n');
        string scenario = folder.PathTo("town.yaml");
        await Tool.RunAsync("import", folder.Write("model.inp", text), "--out", scenario);

        ToolResult run = await Tool.RunAsync("simulate", scenario, "--rain", folder.PathTo("town.rain.csv"), "--json");

        Assert.Equal(2100, run["inflowM3"], 21.0);
    }

    [Fact]
    public async Task An_overflow_is_booked_at_the_place_that_sends_it()
    {
        var known = KnownVolumes.Of(KnownVolumes.CaseFolder, "relief-orifice.inp");

        ToolResult run = await Tool.RunAsync(
            "simulate",
            await known.ImportAsync(folder),
            "--strategy=static",
            "--json"
        );

        Assert.Equal(61, run["locations.J1.overflowM3"], 10.0);
        Assert.Equal(679, run["locations.T1.overflowM3"], 10.0);
    }

    [Fact]
    public async Task In_SWMMs_engine_a_comparison_starts_from_the_model_as_it_is()
    {
        string library = EpaEngine.Library.File;
        var known = KnownVolumes.Of(KnownVolumes.CaseFolder, "rule-is.inp");
        string scenario = await known.ImportAsync(folder);

        ToolResult run = await Tool.RunAsync(
            "compare",
            scenario,
            "--swmm",
            library,
            "--strategies=predictive",
            "--json"
        );

        // The model's rule holds the gate at 0.2. Wide open, it lets 735 m³ spill.
        Assert.Equal(1268, run["strategies.as-modelled.overflowM3"], 12.0);
        Assert.Equal(735, run["strategies.predictive.overflowM3"], 30.0);
    }

    [Theory]
    [InlineData("node: T1", "node: T9", "The model has no node 'T9'.")]
    [InlineData("outlets: [V1]", "outlets: [V9]", "The model has no link 'V9'.")]
    [InlineData("plants: [WWTP]", "plants: [T1]", "The model has no outfall 'T1'.")]
    [InlineData("T1: {node", "T2: {node", "It does not say where 'T1' lies in the model.")]
    [InlineData("town.model.inp", "gone.inp", "gone.inp")]
    public async Task A_scenario_that_does_not_match_its_model_is_refused(string text, string other, string message)
    {
        string scenario = await KnownVolumes.Of(KnownVolumes.CaseFolder, "base.inp").ImportAsync(folder);
        Edit("town.yaml", text, other);

        ToolResult check = await Tool.RunAsync("check", scenario);

        Assert.Equal(2, check.Status);
        Assert.Contains(message, check.Errors + check.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("enabled: true", "enabled: true", 735)]
    [InlineData("enabled: true", "enabled: false", 0)]
    [InlineData("\nmodel:", "\ncatchments: {S1: {}}\nmodel:", 0)]
    public async Task A_larger_tank_in_the_network_counts_only_when_the_model_is_set_aside(
        string text,
        string other,
        double overflowM3
    )
    {
        string scenario = await KnownVolumes.Of(KnownVolumes.CaseFolder, "base.inp").ImportAsync(folder);
        Edit("town.network.yaml", "volumeM3: 500", "volumeM3: 5000");
        Edit("town.yaml", text, other);

        ToolResult run = await Tool.RunAsync(
            "simulate",
            scenario,
            "--strategy=static",
            "--rain",
            folder.PathTo("town.rain.csv"),
            "--json"
        );

        Assert.Equal(overflowM3, run["overflowM3"], 10.0);
    }

    [Theory]
    [InlineData("inflow-series.inp", "2024-06-03T01:00", "")]
    [InlineData("inflow-series.inp", "2023-06-03T01:00", "does not cover this run")]
    [InlineData("ignore-rainfall.inp", "2023-06-03T01:00", "IGNORE_RAINFALL")]
    public async Task A_run_on_other_rain_says_what_of_the_model_has_no_effect(string file, string time, string warning)
    {
        string scenario = await KnownVolumes.Of(KnownVolumes.CaseFolder, file).ImportAsync(folder);
        string rain = folder.Write("rain.csv", $"time,G1\n{time},1\n{time[..^2]}10,1\n");

        ToolResult run = await Tool.RunAsync("simulate", scenario, "--strategy=static", "--rain", rain);

        Assert.Equal(warning != "", run.Errors.Contains("town.model.inp: warning", StringComparison.Ordinal));
        Assert.Contains(warning, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_model_without_an_end_is_not_run_on_its_own_period()
    {
        string scenario = await KnownVolumes.Of(KnownVolumes.CaseFolder, "base.inp").ImportAsync(folder);
        Edit("town.model.inp", "END_DATE", ";");

        Assert.Contains(
            "END_DATE: error",
            (await Tool.RunAsync("simulate", scenario)).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Only_a_SWMM_model_can_run_as_modelled() =>
        Assert.Contains(
            "as-modelled needs a scenario that was imported",
            (await Tool.RunAsync("simulate", "astlingen", "--strategy", "as-modelled")).Errors,
            StringComparison.Ordinal
        );

    private void Edit(string name, string text, string other) =>
        folder.Write(name, File.ReadAllText(folder.PathTo(name)).Replace(text, other, StringComparison.Ordinal));
}
