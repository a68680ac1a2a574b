using System.Text;
using CsCheck;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Files.Yaml;

public sealed class SettingsFileTests
{
    private static readonly string SiteText = File.ReadAllText(
        Repository.PathTo("firmware-config/examples/gravity-tank.yaml")
    );

    [Theory]
    [InlineData("  depthM: 5 ", "  deptM: 5 ", "Unknown key 'deptM' in tank.", "Did you mean 'depthM'?")]
    [InlineData("  depthM: 5 ", "  depthFt: 16 ", "its unit is wrong", "Write 'depthM', with the value in m.")]
    [InlineData("  depthM: 5 ", "  depthM: 16 ft ", "has the wrong unit", "Convert it to a number in m.")]
    [InlineData("  depthM: 5 ", "  depthM: .nan ", "not a finite number", "Write a number in m.")]
    [InlineData("  depthM: 5 ", "  depthM: NaN ", "not a finite number", "Write a number in m.")]
    [InlineData("  depthM: 5 ", "  depthM: 1e999 ", "out of range", "from 0.1 to 200")]
    [InlineData("  depthM: 5 ", "  depthM: 4,5 ", "not a finite number", "decimal point")]
    [InlineData("  depthM: 5 ", "  depthM: [5] ", "Expected a single value", "weir crest")]
    [InlineData("  staticOpening: 0.2366", "  depthM: 6", "Duplicate key 'depthM'", "Keep one")]
    [InlineData("  staticOpening: 0.2366", "  staticOpening: 24", "out of range", "from 0 to 1")]
    [InlineData("  staticOpening: 0.2366", "  staticOpening:", "no value", "Give it one")]
    [InlineData("  strokeS: 90", "\tstrokeS: 90", "indented with a tab", "spaces")]
    [InlineData("strategy: local-predictive", "strategy: constantflow", "not known", "Did you mean 'constant-flow'?")]
    [InlineData("id: T2", "id: T2/#", "cannot be an id", "letters, digits")]
    [InlineData("version: 1", "version: 2", "up to version 1", "Upgrade")]
    [InlineData("{device: plc, discrete: 0}", "{device: pcl, discrete: 0}", "no device 'pcl'", "plc")]
    [InlineData(
        "{device: plc, holding: 4,",
        "{device: plc, holding: 40001,",
        "reference number",
        "For the first write 0"
    )]
    [InlineData(
        "{device: plc, coil: 0}",
        "{device: plc, holding: 20}",
        "overlaps the output 'valve'",
        "its own address"
    )]
    public void A_fault_is_reported_once_with_its_line_cause_and_cure(
        string sound,
        string faulty,
        string cause,
        string cure
    )
    {
        Problem problem = Assert.Single(Refusal(SiteText.Replace(sound, faulty, StringComparison.Ordinal)));
        Assert.Equal(
            ("site.yaml", 1 + SiteText.AsSpan(0, SiteText.IndexOf(sound, StringComparison.Ordinal)).Count('\n')),
            (problem.Place.File, problem.Place.Line)
        );
        Assert.Contains(cause, problem.Cause, StringComparison.Ordinal);
        Assert.Contains(cure, problem.Cure, StringComparison.Ordinal);
    }

    [Fact]
    public void All_of_a_networks_faults_are_reported_at_once()
    {
        const string Text = """
            kind: scenario
            version: 1
            network:
              id: town
              tanks:
                A: {drainsTo: B, depthM: 2, volumeM3: 10, outlet: {openFlowLps: 5}}
                B: {drainsTo: A, depthM: 2, volumeM3: .nan, outlet: {openFlowLps: 5}}
                C: {drainsTo: D, depthM: 2, volumeM3: 10, outlet: {openFlowM3s: 5}}
            sites:
              E: {strategy: static}
            """;
        InputException refused = Assert.Throws<InputException>(() =>
            ScenarioFile.Read(SourceFile.FromText("s.yaml", Text), new ProblemList())
        );
        Assert.Equal([6, 7, 8, 8, 10], refused.Problems.Select(problem => problem.Place.Line));
        Assert.Contains("loop: A -> B -> A", refused.Message, StringComparison.Ordinal);
        Assert.Contains("There is no tank or overflow 'D'", refused.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", "\r\n", true)]
    [InlineData("utf-16", "\r\n", true)]
    [InlineData("utf-16", "\n", false)]
    [InlineData("utf-16BE", "\n", true)]
    [InlineData("iso-8859-1", "\r", false)]
    public void A_file_reads_the_same_however_it_was_saved(string encodingName, string lineEnd, bool hasMark)
    {
        using ScratchFolder folder = new();
        var encoding = Encoding.GetEncoding(encodingName);
        string text = SiteText.Replace("1948", "1948 m³", StringComparison.Ordinal).ReplaceLineEndings(lineEnd);
        File.WriteAllBytes(
            folder.PathTo("site.yaml"),
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]
        );
        Assert.Equal(
            1948,
            SiteFile
                .Read(SourceFile.Read(folder.PathTo("site.yaml")), new ProblemList())
                .Control.Tank.Storage.CapacityM3
        );
    }

    [Fact]
    public void Runaway_nesting_aliases_and_size_are_refused()
    {
        Assert.Contains(
            "32 levels",
            Assert.Single(Refusal("a: " + new string('[', 100_000))).Cause,
            StringComparison.Ordinal
        );
        string laughs =
            "a0: &a0 [x, x]\n"
            + string.Concat(
                Enumerable.Range(1, 40).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n")
            );
        Assert.Contains("aliases", Assert.Single(Refusal(laughs)).Cause, StringComparison.Ordinal);
        using ScratchFolder folder = new();
        string huge = folder.Write("huge.yaml", new string('#', SourceFile.SettingsBytesMax + 1));
        Assert.Contains(
            "4 MiB",
            Assert.Throws<InputException>(() => SourceFile.Read(huge)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_scenario_takes_its_network_and_sites_from_their_own_files()
    {
        using ScratchFolder folder = new();
        folder.Write("T2.yaml", SiteText);
        folder.Write(
            "net.yaml",
            "kind: network\nversion: 1\nid: n\ntanks:\n"
                + "  T2: {drainsTo: plant, curve: [[1, 50], [3, 450]], outlet: {openFlowLps: 5}}"
        );
        string path = folder.Write(
            "s.yaml",
            "kind: scenario\nversion: 1\nnetwork: net.yaml\nsites:\n  T2: {file: T2.yaml}"
        );
        Scenario scenario = ScenarioFile.Read(SourceFile.Read(path), new ProblemList());
        Assert.Equal(
            (450, 90),
            (scenario.Network.Nodes[0].Tank?.Storage.CapacityM3, scenario.Sites[0].Control.Valve.StrokeS)
        );
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        string[] texts =
        [
            .. Directory
                .GetFiles(Repository.PathTo("firmware-config/examples"), "*.yaml")
                .Order()
                .Select(File.ReadAllText),
            Astlingen.Text,
        ];
        string[] pieces =
        [
            "",
            "-1",
            "0",
            "1e9",
            "[",
            "]",
            "{",
            "}",
            ": ",
            "\n",
            "  ",
            "&a ",
            "*a",
            "'",
            "\"\\U9",
            "!!x ",
            "|",
            "~",
            "- ",
            "\t",
            "---\n",
            "? ",
        ];
        Gen.Select(Gen.OneOf(texts), Damage.To(pieces))
            .SampleSeeded(
                sample =>
                    Assert.InRange(
                        TankEdge
                            .Cli.Commands.CheckCommand.Check(SourceFile.FromText("f", sample.Item2(sample.Item1)))
                            .Problems.Count,
                        0,
                        200
                    ),
                1500
            );
    }

    private static IReadOnlyList<Problem> Refusal(string text) =>
        Assert
            .Throws<InputException>(() => SiteFile.Read(SourceFile.FromText("site.yaml", text), new ProblemList()))
            .Problems;
}
