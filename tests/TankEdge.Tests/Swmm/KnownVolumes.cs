using System.Globalization;

namespace TankEdge.Tests.Swmm;

/// <summary>A model, and what EPA SWMM 5.2.4 gives for its own period and rules: a row of expected.csv.</summary>
internal sealed record KnownVolumes(string Path, string From, string To, string[] Plants, double[] VolumesM3)
{
    private static readonly string[] Fields = ["inflowM3", "overflowM3", "treatedM3"];

    public static string CaseFolder => Repository.PathTo("tests/swmm/cases");

    public static TheoryData<string> Cases => [.. Rows(CaseFolder).Select(row => row[0])];

    /// <summary>The models in ../shared/data/swmm-models.</summary>
    public static TheoryData<string> PublicModels =>
        [
            .. (
                "bellinge theta gamma epa-pump extran10 user2 user3 app8-cso qgis extcontrol subs48 n270 n559 "
                + "infoswmm7 n219 n245"
            )
                .Split(' ')
                .Select(name => $"{name}.inp"),
        ];

    public static KnownVolumes Of(string folder, string file)
    {
        string[] row = Rows(folder).Single(cells => cells[0] == file);
        return new(
            System.IO.Path.Combine(folder, file),
            row[1],
            row[2],
            row[3].Split(' '),
            [.. row[4..7].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))]
        );
    }

    /// <summary>Returns the scenario's path.</summary>
    public async Task<string> ImportAsync(ScratchFolder folder)
    {
        string scenario = folder.PathTo("town.yaml");
        ToolResult imported = await Tool.RunAsync([
            "import",
            Path,
            "--out",
            scenario,
            .. Plants.SelectMany(plant => (string[])["--plant", plant]),
        ]);
        Assert.True(imported.Status == 0, imported.Errors);
        return scenario;
    }

    public void AssertWithin(double share, double shareOfInflow, ToolResult run)
    {
        foreach ((string field, double expectedM3) in Fields.Zip(VolumesM3))
            Assert.Equal(expectedM3, run[field], Math.Max(share * expectedM3, shareOfInflow * VolumesM3[0]));
    }

    private static IEnumerable<string[]> Rows(string folder) =>
        File.ReadLines(System.IO.Path.Combine(folder, "expected.csv")).Skip(1).Select(line => line.Split(','));
}
