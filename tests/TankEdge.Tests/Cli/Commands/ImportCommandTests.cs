namespace TankEdge.Tests.Cli.Commands;

public sealed class ImportCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string ScenarioPath => folder.PathTo("town.yaml");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_files_pass_check_and_run_with_the_models_rain()
    {
        ToolResult imported = await ImportAsync(Brookside.Metric);
        Assert.Equal(3, imported["tanks"]);
        Assert.NotEmpty(imported.Json.GetProperty("notImported").EnumerateArray());
        foreach (string file in Directory.GetFiles(folder.Root, "*.yaml"))
            Assert.Equal(0, (await Tool.RunAsync("check", file)).Status);
        ToolResult compared = await Tool.RunAsync(
            "compare",
            ScenarioPath,
            "--rain",
            folder.PathTo("town.rain.csv"),
            "--strategies",
            "rules,network-rules,predictive",
            "--json"
        );

        // 30 mm on 12 paved hectares are 3,600 m³, of which the tanks hold 2,000.
        Assert.InRange(compared["strategies.static.overflowM3"], 500, 3600 - 1000);
        // As it is today, the model runs its rule. An edge runs the same rule under its autonomous ceiling.
        double todayM3 = compared["strategies.static.overflowM3"];
        Assert.Equal(todayM3, compared["strategies.network-rules.overflowM3"]);
        Assert.InRange(compared["strategies.rules.overflowM3"], 0.99 * todayM3, 1.1 * todayM3);
    }

    [Fact]
    public async Task An_edited_file_is_replaced_only_on_request()
    {
        await ImportAsync(Brookside.Metric);
        Assert.Equal(0, (await ImportAsync(Brookside.Metric)).Status);
        string site = folder.Write("town.site-Well.yaml", "wired by hand");
        File.Delete(ScenarioPath);

        ToolResult refused = await ImportAsync(Brookside.Metric);
        Assert.Equal(
            (2, "wired by hand", false),
            (
                refused.Status,
                await File.ReadAllTextAsync(site, TestContext.Current.CancellationToken),
                File.Exists(ScenarioPath)
            )
        );
        Assert.Contains("town.site-Well.yaml: error: This exists already.", refused.Errors, StringComparison.Ordinal);

        Assert.Equal(0, (await ImportAsync(Brookside.Metric, "--force")).Status);
        Assert.Equal(0, (await Tool.RunAsync("check", site)).Status);
        Assert.Empty(Directory.GetDirectories(folder.Root));
    }

    [Theory]
    [InlineData(
        "TIMESERIES storm",
        "FILE \"C:\\Rain\\north.dat\" N1 IN",
        "N0 2024 6 1 1 0 9\nN1 2024 6 1 1 0 1\nN1 2024 6 1 3 0 0.5\n",
        19.05
    )]
    [InlineData(
        "storm 1:00 20 1:30 30\nstorm 2:00 10",
        "storm FILE north.dat",
        "; mm/h\n06/01/2024 1:00 8\n3:00 4\n",
        6
    )]
    public async Task Rain_in_the_models_files_is_carried_over(
        string text,
        string replacement,
        string rain,
        double totalMm
    )
    {
        folder.Write("north.dat", rain);
        await ImportAsync(Brookside.With(text, replacement));
        Assert.Equal(totalMm, (await Tool.RunAsync("rain", folder.PathTo("town.rain.csv"), "--json"))["totalMm"], 1e-6);
    }

    [Fact]
    public async Task A_refused_model_leaves_no_file()
    {
        Assert.Equal(2, (await ImportAsync(Brookside.With("P2 Well J2", "P2 Well J9"))).Status);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    // The expected volumes are SWMM 5.2.4's.
    [Theory]
    [InlineData("bc", "static", 9206)]
    [InlineData("efd", "network-rules", 8722)]
    public async Task Astlingen_spills_as_in_SWMM_without_calibration(string model, string strategy, double swmmM3)
    {
        ToolResult imported = await Tool.RunAsync(
            "import",
            Repository.SharedData($"astlingen/swmm/y2000-spliced_{model}.inp"),
            "--out",
            ScenarioPath,
            "--json"
        );
        ToolResult run = await Tool.RunAsync(
            "simulate",
            ScenarioPath,
            "--strategy",
            strategy,
            "--rain",
            Repository.SharedData("astlingen/rain/event-2000-10-14.csv"),
            "--json"
        );
        Assert.Equal((6, 4), (imported["tanks"], imported["overflows"]));
        Assert.Equal(swmmM3, run["overflowM3"], swmmM3 * 0.1);
        Assert.Equal(829, run["locations.CSO7.overflowM3"], 82.9);
    }

    private Task<ToolResult> ImportAsync(string model, params string[] options) =>
        Tool.RunAsync(["import", folder.Write("model.inp", model), "--out", ScenarioPath, "--json", .. options]);
}
