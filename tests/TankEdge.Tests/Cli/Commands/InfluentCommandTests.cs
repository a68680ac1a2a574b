using System.Globalization;
using System.Text.Json;
using TankEdge.Calibration.Influent;
using TankEdge.Process.Influent;

namespace TankEdge.Tests.Cli.Commands;

public sealed class InfluentCommandTests(ITestOutputHelper output) : IDisposable
{
    private const int Day = MadeUpPlant.RowsADay;

    private static readonly InfluentParameters Ammonium = new()
    {
        LargeDilution = 0.85,
        LargeOnsetS = 14_000,
        MediumDilution = 0.65,
        MediumOnsetS = 10_000,
        RecoveryGM3S = 0.0006,
        SmallRateGM3S = 0.0004,
    };

    private static readonly InfluentParameters Cod = Ammonium with
    {
        RecoveryGM3S = 0.007,
        SmallRateGM3S = 0.005,
        FlushPeakGM3 = 400,
        FlushFallGM3S = 0.08,
    };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(InfluentPollutant.Ammonium, 40)]
    [InlineData(InfluentPollutant.Cod, 600)]
    internal async Task Known_parameters_are_recovered_from_a_noisy_record_that_is_left_alone(
        InfluentPollutant pollutant,
        double dryGM3
    )
    {
        InfluentParameters truth = pollutant == InfluentPollutant.Cod ? Cod : Ammonium;

        ToolResult result = await RunAsync(
            new MadeUpPlant(truth, dryGM3),
            $"--pollutant {pollutant} --generations 1000 --json"
        );

        JsonElement posterior = result.Json.GetProperty("posterior");
        Assert.Equal(InfluentKey.Of(pollutant).Length, posterior.GetProperty("parameters").GetArrayLength());
        foreach (
            (InfluentKey key, JsonElement found) in InfluentKey
                .Of(pollutant)
                .Zip(posterior.GetProperty("parameters").EnumerateArray())
        )
        {
            double Share(string name) => found.GetProperty(name).GetDouble() / key.Get(truth);
            output.WriteLine($"{key.Name}: {Share("best"):F3} of the truth, {Share("low"):F3} to {Share("high"):F3}");
            Assert.Equal(1, Share("best"), 0.1);
            Assert.InRange(Share("low"), 0.8, Share("best"));
            Assert.InRange(Share("high"), Share("best"), 1.2);
        }

        Assert.True(posterior.GetProperty("isConverged").GetBoolean());
        Assert.Equal([2, 2, 2], [result["events.small"], result["events.medium"], result["events.large"]]);
        Assert.Equal(100, result["dry.flowLps"], 1.0);
        Assert.Equal(dryGM3, result["dry.mgL"], 0.01 * dryGM3);
        Assert.Equal(0.03, result["fitted.model.relativeRmse"], 0.002);
        Assert.Equal(28 * Day, result["values.measured"]);
    }

    [Fact]
    public async Task Planted_gaps_outliers_and_drift_are_marked_and_replaced()
    {
        MadeUpPlant plant = new(Ammonium, 40);
        string[] expected = [.. plant.TrueGM3.Select(_ => "measured")];
        void Plant(string mark, int from, int count, Func<int, double?> value, bool losesFlow = false)
        {
            for (int row = from; row < from + count; row++)
            {
                expected[row] = mark;
                plant.MeasuredGM3[row] = value(row);
                plant.FlowLps[row] = losesFlow ? null : plant.FlowLps[row];
            }
        }

        Plant("filled", 15 * Day, Day, _ => null);
        Plant("filled", 200, 4, _ => null, losesFlow: true);
        Plant("missing", 6 * Day, 30, _ => null, losesFlow: true);
        Plant("outlier", 100, 1, _ => 400);
        Plant("outlier", (3 * Day) + 60, 3, _ => 35);
        Plant("outlier", 9 * Day, 20, _ => 0);
        Plant("drift", 21 * Day, 4 * Day, row => plant.MeasuredGM3[row] + 4 + (3.0 * (row - (21 * Day)) / Day));

        ToolResult result = await RunAsync(
            plant,
            "--pollutant ammonium --generations 400 --json",
            "--out",
            folder.PathTo("filled.csv")
        );

        string[][] rows = [.. File.ReadLines(folder.PathTo("filled.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(expected, rows.Select(row => row[2]));
        foreach ((int at, string[] row) in rows.Index())
        {
            if (row[2] is "missing" or "measured")
                Assert.Equal(row[3], row[1]);
            else
                Assert.Equal(plant.TrueGM3[at], double.Parse(row[1], CultureInfo.InvariantCulture), 1.5);
        }

        Assert.Equal("400", rows[100][3]);
        Assert.Equal(
            14.5,
            Assert.Single(result.Json.GetProperty("drifts").EnumerateArray()).GetProperty("offsetMgL").GetDouble(),
            0.5
        );
    }

    [Fact]
    public async Task The_held_out_part_does_not_shape_the_fit()
    {
        const string Arguments = "--pollutant ammonium --generations 100 --validate-from 2024-03-15T00:00 --json";
        MadeUpPlant plant = new(Ammonium, 40);
        ToolResult sound = await RunAsync(plant, Arguments);
        for (int row = 14 * Day; row < 28 * Day; row++)
            plant.MeasuredGM3[row] += 12;

        ToolResult shifted = await RunAsync(plant, Arguments);

        Assert.Equal(sound.Json.GetProperty("sewage").ToString(), shifted.Json.GetProperty("sewage").ToString());
        Assert.Equal(14 * Day, shifted["heldOut.model.count"]);
        Assert.Equal(sound["heldOut.model.bias"] - 12, shifted["heldOut.model.bias"], 0.01);
    }

    [Fact]
    public async Task A_pump_that_mostly_rests_gives_its_mean_flow_and_a_warning()
    {
        MadeUpPlant plant = new(Ammonium, 40, days: 3);
        for (int row = 0; row < 3 * Day; row++)
            plant.FlowLps[row] = row % 3 == 0 ? 150 : 0;

        ToolResult result = await RunAsync(plant, "--pollutant ammonium --generations 20 --json");

        Assert.Equal(50, result["dry.flowLps"], 0.01);
        Assert.Contains("give hourly means", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_level_decides_which_events_are_large()
    {
        ToolResult result = await RunAsync(
            new MadeUpPlant(Ammonium, 40),
            "--pollutant ammonium --generations 20 --level level --large-level 1.5 --json"
        );

        Assert.Equal([2, 0, 4], [result["events.small"], result["events.medium"], result["events.large"]]);
        Assert.Equal(0.82, result["sewage.ammonium.mediumDilution"]);
    }

    [Theory]
    [InlineData("ammonium", 3)]
    [InlineData("cod", 5)]
    public async Task The_printed_keys_are_those_of_a_network_file(string pollutant, int days)
    {
        ToolResult result = await RunAsync(
            new MadeUpPlant(Ammonium, 90, days),
            $"--pollutant {pollutant} --generations 20"
        );
        string keys = result.Output[result.Output.IndexOf("  sewage:", StringComparison.Ordinal)..];
        string example = File.ReadAllText(Repository.PathTo("firmware-config/examples/network.yaml"));
        string network = example.Replace("control:\n", $"control:\n{keys}", StringComparison.Ordinal);

        ToolResult check = await Tool.RunAsync("check", folder.Write("network.yaml", network));

        Assert.Contains("smallRateMgLPerSecond", network, StringComparison.Ordinal);
        Assert.Contains("# not fitted", keys, StringComparison.Ordinal);
        Assert.True(check.Status == 0, check.Errors + check.Output);
    }

    [Theory]
    [InlineData("--level level", "go together")]
    [InlineData("--level depth --large-level 1", "There is no column")]
    [InlineData("--validate-from 2030-01-01T00:00", "a time between")]
    [InlineData("--validate-from 2024-03-01T06:00", "no whole day of flow")]
    public async Task Options_that_do_not_suit_the_record_are_refused(string arguments, string message)
    {
        ToolResult result = await RunAsync(new MadeUpPlant(Ammonium, 40, days: 3), $"--pollutant ammonium {arguments}");

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task On_a_real_record_the_model_beats_the_dry_pattern()
    {
        string record = Repository.SharedData("measurements/wwdata-201301.excerpt.txt");

        ToolResult result = await Tool.RunAsync([
            "influent",
            record,
            .. (
                "--flow Flow_total --flow-unit m3/h --concentration NH4_infl --pollutant ammonium "
                + "--date-order day-first --json"
            ).Split(' '),
        ]);

        output.WriteLine(result.Json.GetProperty("fitted").ToString());
        Assert.Equal(2591, result["fitted.model.count"]);
        Assert.InRange(result["fitted.model.rmse"], 0, result["fitted.dryPattern.rmse"] * 0.6);
    }

    private Task<ToolResult> RunAsync(MadeUpPlant plant, string arguments, params string[] more) =>
        Tool.RunAsync([
            "influent",
            folder.Write("plant.csv", plant.ToCsv()),
            .. $"--flow flow --flow-unit L/s --concentration probe {arguments}".Split(' '),
            .. more,
        ]);
}
