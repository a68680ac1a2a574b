using System.Text;
using TankEdge.Tests.Swmm;
using TankEdge.Tests.Swmm.Engine;
using TankEdge.Tests.Swmm.Generated;

namespace TankEdge.Tests.Import;

/// <summary>What an import says of its agreement with SWMM.</summary>
public sealed class ImportCheckTests : IDisposable
{
    // The tables that count, with SWMM 5.2.4's figures for steep-pipe.inp.
    private const string Report = """
          Starting Date ............ 06/03/2024 00:00:00
          Ending Date .............. 06/03/2024 12:00:00

          **************************        Volume        Volume
          Flow Routing Continuity        hectare-m      10^6 ltr
          **************************     ---------     ---------
          Dry Weather Inflow .......         0.648         6.480
          External Inflow ..........         0.000         0.000
          External Outflow .........         0.574         5.743
          Flooding Loss ............         0.073         0.735
          Continuity Error (%) .....        -0.001

          ******************
          Node Depth Summary
          ******************

          ---------------------------------------
          Node                 Type       Meters
          ---------------------------------------
          J1                   JUNCTION     5.00
          WWTP                 OUTFALL      0.00
          T1                   STORAGE      0.00

          *********************
          Node Flooding Summary
          *********************

          --------------------------------------------------------------------------
          Node                 Flooded       LPS   days hr:min    10^6 ltr    Meters
          --------------------------------------------------------------------------
          J1                     12.00     56.70      0  00:00       0.735     0.000

          ***********************
          Outfall Loading Summary
          ***********************

          -----------------------------------------------------------
          Outfall Node           Pcnt       LPS       LPS    10^6 ltr
          -----------------------------------------------------------
          WWTP                 100.00    132.93    132.99       5.743
          -----------------------------------------------------------
          System               100.00    132.93    132.99       5.743
        """;

    private readonly ScratchFolder folder = new();
    private readonly string model;

    public ImportCheckTests() =>
        model = folder.Write("model.inp", File.ReadAllText(Path.Combine(KnownVolumes.CaseFolder, "steep-pipe.inp")));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Without_engine_or_report_it_says_that_it_is_unchecked_and_how_to_check_it()
    {
        Assert.Matches("This import is unchecked: .* --swmm LIBRARY.* --report", (await ImportAsync()).Output);
        Assert.False((await ImportAsync("--json")).Json.TryGetProperty("agreement", out _));
    }

    [Fact]
    public async Task A_report_beside_the_model_gives_the_agreement_in_total_and_by_location()
    {
        folder.Write("model.rpt", Report);

        ToolResult import = await ImportAsync("--json");

        Assert.Equal([6480, 735, 5743], Totals(import, "swmmM3"), (one, other) => Math.Abs(one - other) < 1e-6);
        await AssertSimulateGivesAsync(import);
        Assert.Matches(
            @"(?s)Overflow +735 .*WWTP \(plant\) +5,743 .*J1 \(flooding\) +735 ",
            (await ImportAsync()).Output
        );
        Assert.Equal("", import.Errors);
    }

    [Fact]
    public async Task A_report_in_US_units_is_converted_and_a_large_difference_is_warned_of()
    {
        string report = folder.Write("other.txt", Report.Replace("hectare-m", "acre-feet"));

        ToolResult import = await ImportAsync("--report", report, "--json");

        Assert.Equal(0.648 * 1233.48, import["agreement.inflow.swmmM3"], 0.01);
        Assert.Contains("warning: The inflow is 6480 m³, where SWMM has 799 m³.", import.Errors);
    }

    [Fact]
    public async Task What_a_tide_lets_in_counts_as_inflow_and_not_as_discharge()
    {
        File.WriteAllText(model, File.ReadAllText(model).Replace("WWTP 5 FREE", "WWTP 5 FIXED 6"));

        // 500 m³ come in and go out again.
        folder.Write(
            "model.rpt",
            Report
                .Replace("0.000         0.000", "0.050 0.500")
                .Replace("0.574         5.743", "0.624 6.243")
                .Replace("5.743", "6.743")
        );

        Assert.Equal([6980, 735, 6243], Totals(await ImportAsync("--json"), "swmmM3"), (one, other) =>
            Math.Abs(one - other) < 1e-6
        );
    }

    [Theory]
    [InlineData("T1    ", "T9    ", "is of another model, which has a node 'T9'")]
    [InlineData("06/03/2024 12", "06/04/2024 12", "is of another period, 2024-06-03 00:00 to 2024-06-04 12:00")]
    [InlineData("Starting Date", "ERROR 138: Node J1 is too deep.\n", "is of a run that failed with ERROR 138")]
    [InlineData("Flow Routing", "Runoff", "lacks the table 'Flow Routing Continuity'")]
    public async Task A_report_that_does_not_fit_leaves_it_unchecked(string text, string other, string reason)
    {
        string report = folder.Write("model.rpt", Report.Replace(text, other));

        Assert.Contains($"This import is unchecked: the report {report} {reason}", (await ImportAsync()).Output);
    }

    [Fact]
    public async Task A_report_that_is_older_than_the_model_counts_only_if_it_is_named()
    {
        string report = folder.Write("model.rpt", Report);
        File.SetLastWriteTimeUtc(report, File.GetLastWriteTimeUtc(model).AddHours(-1));

        Assert.Contains("is older than the model", (await ImportAsync()).Output);
        Assert.Contains($"Agreement with {report}", (await ImportAsync("--report", report)).Output);
    }

    [Theory]
    [InlineData("--report")]
    [InlineData("--swmm")]
    public async Task A_missing_report_or_library_is_refused_and_nothing_is_written(string option)
    {
        ToolResult import = await ImportAsync(option, folder.PathTo("gone"));

        Assert.Equal(2, import.Status);
        Assert.Contains("There is no such file.", import.Errors);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public async Task The_copy_of_a_model_finds_its_series_from_another_folder()
    {
        folder.Write("river.dat", "0 10\n12 10\n");
        File.AppendAllText(model, "[INFLOWS]\nT1 FLOW river\n[TIMESERIES]\nriver FILE river.dat\n");
        string scenario = folder.PathTo("out/town.yaml");

        Assert.Equal("", (await Tool.RunAsync("import", model, "--out", scenario)).Errors);

        Assert.Equal(
            6480 + 432,
            (await Tool.RunAsync("simulate", scenario, "--strategy=static", "--json"))["inflowM3"],
            1.0
        );
    }

    [Fact]
    public async Task The_engine_gives_the_agreement()
    {
        ToolResult import = await ImportAsync("--swmm", EpaEngine.Library.File, "--json");

        Assert.Equal([6480, 735, 5743], Totals(import, "swmmM3"), (one, other) => Math.Abs(one - other) < 2);
        await AssertSimulateGivesAsync(import);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public async Task A_report_has_the_models_names_in_their_encoding_beside_its_own(string encoding)
    {
        byte[] Renamed(string text) => Encoding.GetEncoding(encoding).GetBytes(text.Replace("T1", "RÜB"));
        File.WriteAllBytes(model, Renamed(File.ReadAllText(model)));
        File.WriteAllBytes(folder.PathTo("model.rpt"), [.. Encoding.Latin1.GetBytes("1000 m³\n"), .. Renamed(Report)]);

        Assert.Equal(6480, (await ImportAsync("--json"))["agreement.inflow.swmmM3"], 1.0);
    }

    // SWMM prints the end of this run as 06/03/2024 00:00:00.
    [Fact]
    public async Task A_report_of_a_run_that_ends_at_24_hours_is_of_the_same_period()
    {
        File.AppendAllText(model, "[OPTIONS]\nEND_TIME 24:00:00\n");
        folder.Write("model.rpt", Report.Replace("12:00:00", "00:00:00"));

        Assert.Equal(6480, (await ImportAsync("--json"))["agreement.inflow.swmmM3"], 1.0);
    }

    // The built-in solver leaves out an interface file, which in SWMM adds a fifth to the inflow.
    [Fact]
    public async Task A_fit_that_helps_replaces_an_unfitted_import_and_simulate_uses_it()
    {
        string library = EpaEngine.Library.File;
        folder.Write(
            "more.txt",
            "SWMM5\nMore\n60\n1\nFLOW LPS\n1\nJ1\nNode Time Flow\nJ1 2024 6 3 0 0 0 30\nJ1 2024 6 3 13 0 0 30\n"
        );
        File.AppendAllText(model, "[FILES]\nUSE INFLOWS more.txt\n");
        await ImportAsync();

        ToolResult import = await ImportAsync("--swmm", library, "--json");

        double swmmM3 = import["agreement.overflow.swmmM3"];
        Assert.Equal(swmmM3, import["agreement.overflow.modelM3"], 0.03 * swmmM3);
        Assert.NotEqual(swmmM3, import["agreement.overflow.withoutFitM3"], 0.03 * swmmM3);
        await AssertSimulateGivesAsync(import);
        Assert.Contains("It is kept", (await ImportAsync("--swmm", library)).Output);
        Assert.Contains("This exists already.", (await ImportAsync()).Errors);
    }

    [Fact]
    public async Task Generated_sewers_are_imported()
    {
        foreach (int seed in Enumerable.Range(1, 20))
        {
            File.WriteAllText(model, GeneratedSewer.Text(seed));
            ToolResult import = await ImportAsync("--force");
            Assert.True(import is { Status: 0, Errors: "" }, $"Seed {seed}: {import.Errors}");
        }
    }

    private static double[] Totals(ToolResult import, string field) =>
        [.. ((string[])["inflow", "overflow", "treated"]).Select(total => import[$"agreement.{total}.{field}"])];

    private Task<ToolResult> ImportAsync(params string[] options) =>
        Tool.RunAsync(["import", model, "--out", folder.PathTo("town.yaml"), .. options]);

    private async Task AssertSimulateGivesAsync(ToolResult import)
    {
        ToolResult run = await Tool.RunAsync("simulate", folder.PathTo("town.yaml"), "--strategy=static", "--json");
        Assert.Equal(Totals(import, "modelM3"), [run["inflowM3"], run["overflowM3"], run["treatedM3"]], (one, other) =>
            Math.Abs(one - other) < 0.5
        );
    }
}
