using System.Globalization;
using System.Text;

namespace TankEdge.Tests.Compatibility;

/// <summary>
/// The JSON fields and CSV columns of the commands that need no running service. The tool leaves out a field that has
/// no value, so the short runs here are chosen to bring out as many as they can.
/// </summary>
internal sealed class OutputSurface(ScratchFolder folder)
{
    private const string OneTank = """
        kind: scenario
        version: 1
        network:
          id: small
          tanks: {T1: {drainsTo: plant, depthM: 4, volumeM3: 200, outlet: {openFlowLps: 50}, gauge: G}}
          catchments: {C: {drainsTo: T1, gauge: G, areaHa: 10, dryFlowLps: 2}}
          control: {strategy: equal-filling}
        """;

    private const string Calibration = """
        kind: calibration
        version: 1
        scenario: small.yaml
        strategy: static
        generations: 20
        parameters: [{key: network.tanks.T1.volumeM3, factors: [0.7, 1.3]}]
        periods:
          storm:
            from: 2024-06-01
            to: 2024-06-01T06:00
            warmUpDays: 0
            locations: {T1: {overflowM3: 100}}
            series: [{figure: T1.levelM, file: levels.csv, column: levelM}]
        """;

    // Under another interlock the replayed decisions differ, and only then is there a first difference.
    private const string Limited = """
        kind: scenario
        version: 1
        basedOn: astlingen
        sites: {T4: {interlocks: {openingMax: 0.1}}}
        """;

    private const string FailingScript = """
        scenario small.yaml
        duration 10 min
        expect T1 safe at 00:05
        """;

    private const string Rain = "time,G\n2024-06-01T01:00,20\n2024-06-01T01:05,\n2024-06-01T01:10,20\n";
    private const string Levels = "time,levelM\n2024-06-01T01:00,0.1\n2024-06-01T02:00,0.4\n2024-06-01T03:00,2\n";
    private const string CosimLine = """{"time":"2024-06-01T00:00:00Z","tanks":{"T1":{"levelM":1}}}""";

    private readonly Surface surface = new();

    public static async Task<Surface> ReadAsync()
    {
        using ScratchFolder folder = new();
        folder.Write("small.yaml", OneTank);
        folder.Write("rain.csv", Rain);
        folder.Write("levels.csv", Levels);
        OutputSurface outputs = new(folder);
        await outputs.AddRunsAsync();
        await outputs.AddRecordsAsync();
        await outputs.AddFileCommandsAsync();
        await outputs.AddFitsAsync();
        return outputs.surface;
    }

    private async Task AddRunsAsync()
    {
        const string Storm = "--rain @rain.csv --to 2024-06-01T02:00";
        foreach (string scenario in (string[])["@small.yaml", "nancy", "haute-sure-capacity"])
        {
            await AddJsonAsync("simulate", $"{scenario} {Storm} --csv @series.csv");

            // The columns follow the scenario's places, so their positions are not held.
            foreach (string column in Surface.ColumnsOf(File.ReadAllText(folder.PathTo("series.csv"))))
                surface.Add(Surface.Csv, $"simulate {scenario.TrimStart('@')} --csv {column}");
        }

        await AddJsonAsync("compare", $"@small.yaml {Storm} --strategies equal-filling");
        await AddJsonAsync("hil", $"@small.yaml {Storm} --from 2024-06-01T01:00 --speed 100000");
        await AddJsonAsync("faults", "@small.yaml --runs 1");
        await AddJsonAsync("faults --survey", "@small.yaml --runs 1");
        await AddJsonAsync("bsm1", "");
        folder.Write("failing.accept", FailingScript);
        await AddJsonAsync("accept", "@failing.accept");
        ToolResult cosim = await Tool.PipeAsync(CosimLine, "cosim", folder.PathTo("small.yaml"));
        surface.AddFields(Surface.Json, "cosim", cosim.Json.ToString());
    }

    private async Task AddRecordsAsync()
    {
        CopySample("history");
        CopySample("T4");
        foreach (string what in (string[])["samples", "events", "hours", "spills", "return"])
            surface.AddColumns($"export --what {what}", await RunAsync($"export @history --what {what}"));

        folder.Write("limited.yaml", Limited);
        await AddJsonAsync("replay", "@limited.yaml --journal @T4 --csv @replay.csv");
        surface.AddColumns("replay --csv", File.ReadAllText(folder.PathTo("replay.csv")));
    }

    private void CopySample(string store)
    {
        Directory.CreateDirectory(folder.PathTo(store));
        foreach (string file in Directory.GetFiles(Repository.PathTo($"tests/formats/v1/{store}")))
            File.Copy(file, folder.PathTo(Path.Combine(store, Path.GetFileName(file))));
    }

    private async Task AddFileCommandsAsync()
    {
        await AddJsonAsync("rain", "@rain.csv");
        await AddJsonAsync("series", "@levels.csv");
        await AddJsonAsync("check", "@small.yaml");
        folder.Write("wrong.yaml", $"{OneTank}\nnetwrok: 1");
        await AddJsonAsync("check", "@wrong.yaml");
        File.Copy(Repository.PathTo("firmware-config/strategies/tank.fcl"), folder.PathTo("tank.fcl"));
        await AddJsonAsync("fuzzy", "@tank.fcl --input filling=0.5 --input downstream=0.5");
        folder.Write("model.inp", Brookside.Metric);
        await AddJsonAsync("import", "@model.inp --out @imported.yaml");
    }

    private async Task AddFitsAsync()
    {
        folder.Write("calibration.yaml", Calibration);
        await AddJsonAsync("calibrate", "@calibration.yaml --out @fitted.yaml");
        folder.Write("plant.csv", PlantRecord());
        foreach (string pollutant in (string[])["ammonium", "cod"])
        {
            await AddJsonAsync(
                "influent",
                $"@plant.csv --flow flow --flow-unit L/s --concentration probe --pollutant {pollutant}"
                    + " --generations 20 --validate-from 2024-03-20 --out @filled.csv"
            );
        }

        surface.AddColumns("influent --out", File.ReadAllText(folder.PathTo("filled.csv")));
    }

    /// <summary>Four weeks with rain on every fourth day, and a probe that reads too high in the last week.</summary>
    private static string PlantRecord()
    {
        StringBuilder csv = new("time,flow,probe\n");
        DateTime start = new(2024, 3, 1);
        for (DateTime time = start; time < start.AddDays(28); time = time.AddMinutes(30))
        {
            double dryLps = 100 - (25 * Math.Cos(Math.Tau * time.Hour / 24));
            double rain = time.Day % 4 == 0 && time.Hour is >= 4 and < 12 ? (time.Day / 4 % 3 * 3.5) + 1.2 : 0;
            double probeMgL = ((time.Day > 21 ? 60 : 40) / (1 + rain)) + Math.Sin(time.Day + time.Hour);
            csv.AppendLine(CultureInfo.InvariantCulture, $"{time:s},{dryLps * (1 + rain):F2},{probeMgL:F2}");
        }

        return csv.ToString();
    }

    private async Task AddJsonAsync(string command, string arguments) =>
        surface.AddFields(Surface.Json, command, await RunAsync($"{command} {arguments} --json"));

    /// <param name="line">A word that begins with @ names a file in the scratch folder.</param>
    private async Task<string> RunAsync(string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] arguments = [.. words.Select(word => word[0] == '@' ? folder.PathTo(word[1..]) : word)];
        ToolResult result = await Tool.RunAsync(arguments);
        Assert.True(result.Output.Length > 0, $"'tankedge {line}' no longer works:\n{result.Errors}");
        return result.Output;
    }
}
