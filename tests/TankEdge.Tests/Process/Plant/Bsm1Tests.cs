using System.Globalization;
using System.Text;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Simulation.Bsm1;

namespace TankEdge.Tests.Process.Plant;

/// <summary>
/// The plant against the benchmark's published results, and a separate implementation's where none are published.
/// </summary>
public sealed class Bsm1Tests : IDisposable
{
    private const string Header = "t_d,S_I,S_S,X_I,X_S,X_BH,X_BA,X_P,S_O,S_NO,S_NH,S_ND,X_ND,S_ALK,Q\n";
    private const string Constant = "30,69.5,51.2,202.32,28.17,0,0,0,0,31.56,6.95,10.59,7,18446\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_reactor_and_the_effluent_reach_the_steady_state()
    {
        var reference = File.ReadLines(Repository.SharedData("bsm1/bsm1-steady-state.csv"))
            .Select(line => line.Split(','))
            .ToDictionary(cells => cells[0]);
        foreach (
            (string name, var part) in (
                (string[])["reactor1", "reactor2", "reactor3", "reactor4", "reactor5", "effluent"]
            ).Zip(Bsm1Protocol.Settled().Parts())
        )
        {
            foreach ((string cell, double actual) in reference[name].Skip(1).Zip(part.GramsPerM3))
                Assert.Equal(1, actual / double.Parse(cell, CultureInfo.InvariantCulture), 0.001);
        }
    }

    [Fact]
    public async Task Without_a_file_the_command_gives_the_steady_effluent_and_energy()
    {
        ToolResult result = await Tool.RunAsync("bsm1", "--json");
        Assert.Equal(1.7333, result["effluent.S_NH"], 0.001);
        Assert.Equal(12.4969, result["effluent.TSS"], 0.001);
        Assert.Equal(5254.28, result["qualityIndexKgPerDay"], 0.1);
        Assert.Equal(
            3341.39 + 388.17 + 240,
            result["aerationKwhPerDay"] + result["pumpingKwhPerDay"] + result["mixingKwhPerDay"],
            0.01
        );
    }

    [Theory]
    [InlineData("dry", 4.7589, 8.8238, 12.9917, 6.7448, 48.2958, 2.7746, 6690.11, 2435.69)]
    [InlineData("rain", 4.9851, 6.9585, 16.1633, 7.3667, 45.5243, 3.4747, 8937.2, 2352.2)]
    [InlineData("storm", 5.3530, 7.4797, 15.2569, 7.6297, 47.7554, 3.2268, 8023.8, 2599.3)]
    public async Task The_dynamic_means_are_within_half_a_per_cent(string weather, params double[] expected)
    {
        static string Path(string name) => Repository.SharedData($"bsm1/bsm1-influent-{name}.csv");
        ToolResult result = await Tool.RunAsync(
            "bsm1",
            "--influent",
            Path(weather),
            "--warm-up",
            Path("dry"),
            "--json"
        );
        string[] fields =
        [
            "effluent.S_NH",
            "effluent.S_NO",
            "effluent.TSS",
            "effluent.TKN",
            "effluent.COD",
            "effluent.BOD5",
            "qualityIndexKgPerDay",
            "sludgeKgPerDay",
        ];
        double worst = fields.Zip(expected, (field, value) => Math.Abs((result[field] / value) - 1)).Max();
        TestContext.Current.TestOutputHelper?.WriteLine($"Off by {worst:P3} at most.");
        Assert.InRange(worst, 0, 0.005);
    }

    [Fact]
    public async Task An_influent_saved_by_a_German_spreadsheet_reads_like_the_clean_one()
    {
        string text = $"Zulauf Kläranlage\n\n{Header.ToLowerInvariant()}0,{Constant}0.5,{Constant}\n"
            .Replace(',', ';')
            .Replace('.', ',')
            .ReplaceLineEndings("\r\n");
        File.WriteAllText(folder.PathTo("in.csv"), text, Encoding.Unicode);
        Assert.Equal(
            1.7333,
            (await Tool.RunAsync("bsm1", "--influent", folder.PathTo("in.csv"), "--json"))["effluent.S_NH"],
            0.001
        );
    }

    [Theory]
    [InlineData("18446\n1,", "18.446\n1,", "in.csv:2: error: Q = 18.446")]
    [InlineData("\n1,", "\n0,", "in.csv:3: error: The time does not rise")]
    [InlineData("\n1,30", "\n1,Bad", "in.csv:3: error: 'Bad' under 'S_I'")]
    [InlineData("\n1,", "\n#REF!,", "in.csv:3: error: '#REF!' under 't_d'")]
    [InlineData("S_NH", "NH4", "in.csv:1: error: The header lacks S_NH.")]
    public async Task A_faulty_influent_is_refused_with_its_line(string good, string bad, string message)
    {
        string path = folder.Write(
            "in.csv",
            $"{Header}0,{Constant}1,{Constant}".Replace(good, bad, StringComparison.Ordinal)
        );
        ToolResult result = await Tool.RunAsync("bsm1", "--influent", path);
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10, 8.9128)]
    [InlineData(20, 7.2596)]
    public void Oxygen_saturation_follows_the_temperature(double temperatureC, double expected) =>
        Assert.Equal(expected, new Asm1Kinetics(temperatureC).OxygenSaturationGM3, 0.0001);

    [Fact]
    public void The_aeration_holds_its_set_point_and_no_wild_influent_takes_a_state_below_zero()
    {
        TreatmentPlant plant = new(new PlantDesign { Reactors = [new(2000, 0), new(4000, 360, OxygenSetPointGM3: 2)] });
        plant.Step(18_446, [30, 69.5, 51.2, 202.32, 28.17, 0, 0, 0, 0, 31.56, 6.95, 10.59, 7], days: 5);
        Assert.Equal(2, plant.Parts().ElementAt(1).GramsPerM3[Asm1.Oxygen], 0.01);
        Random random = new(1);
        double[] influent = new double[Asm1.Count];
        double Wild(double most) => random.Next(3) == 0 ? 0 : most * random.NextDouble();
        for (int spell = 0; spell < 200; spell++)
        {
            Fractionation.Split(Parcel.Of(1, Wild(2000), Wild(2000), Wild(20), Wild(5), Wild(20)), influent);
            plant.TemperatureC = random.Next(0, 33);
            plant.Step(Wild(200_000), influent, days: 0.1);
            Assert.False(plant.HasNegative, $"In spell {spell}.");
        }
    }
}
