using System.Text;
using System.Text.Json;

namespace TankEdge.Tests.Simulation.Acceptance;

public sealed class AcceptCommandTests : IDisposable
{
    private const string ReadJUnit = """
        import json, sys, xml.etree.ElementTree as tree
        print(json.dumps([[suite.get('name'), suite.get('tests'), suite.get('failures')]
            + [case.get('name') + ''.join('|' + failure.text for failure in case) for case in suite]
            for suite in tree.parse(sys.argv[1]).getroot().findall('testsuite')]))
        """;

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Shipped =>
        [.. Directory.GetFiles(Repository.PathTo("hil/acceptance")).Select(path => Path.GetFileName(path))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Shipped))]
    public async Task Each_shipped_script_passes(string name)
    {
        ToolResult result = await Tool.RunAsync("accept", Repository.PathTo($"hil/acceptance/{name}"));
        Assert.True(result.Status == 0, result.Output + result.Errors);
    }

    [Fact]
    public async Task Check_warns_where_constant_flow_would_fill_the_next_tank_early()
    {
        string example = File.ReadAllText(Scripts.Example("gravity-tank"));
        string eager = example.Replace(
            "strategy: local-predictive",
            "strategy: constant-flow",
            StringComparison.Ordinal
        );
        Assert.Empty((await Tool.RunAsync("check", folder.Write("example.yaml", example))).Errors);
        ToolResult result = await Tool.RunAsync("check", folder.Write("eager.yaml", eager));
        Assert.Contains("can spill more than fixed throttles", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("inflow 35 L/s; duration 30 h; expect no alarm throughout")]
    [InlineData("inflow 55 L/s; duration 8 h; rag pump 1 at 01:00; rag pump 2 at 01:00; expect no overflow throughout")]
    public async Task Unequal_pumps_are_doubted_only_when_they_fail(string sentences)
    {
        string script = folder.Write("mixed.accept", $"site {Scripts.Example("mixed-pumps")}\n{sentences}");
        ToolResult result = await Tool.RunAsync("accept", script);
        Assert.True(result.Status == 0, result.Output + result.Errors);
    }

    [Fact]
    public void Each_example_has_a_script_that_runs_the_file_itself()
    {
        string[] lines = [.. Directory.GetFiles(Repository.PathTo("hil/acceptance")).SelectMany(File.ReadLines)];
        Assert.All(Directory.GetFiles(Repository.PathTo("firmware-config/examples")), example =>
            Assert.Contains(lines, line =>
                line.Split(' ') is ["site" or "network", var path]
                && path == $"../../firmware-config/examples/{Path.GetFileName(example)}"
            )
        );
    }

    [Fact]
    public async Task The_manuals_script_passes_as_Windows_saves_it()
    {
        string page = await File.ReadAllTextAsync(
            Repository.PathTo("docs/acceptance.md"),
            TestContext.Current.CancellationToken
        );
        File.Copy(Scripts.Example("gravity-tank"), folder.PathTo("site.yaml"));
        await File.WriteAllTextAsync(
            folder.PathTo("link.txt"),
            page.Split("```")[1]["text".Length..].ReplaceLineEndings("\r\n"),
            Encoding.Unicode,
            TestContext.Current.CancellationToken
        );
        ToolResult result = await Tool.RunAsync("accept", folder.PathTo("link.txt"), "--json");
        Assert.True(result.Json.GetProperty("passed").GetBoolean());
        Assert.Equal(5, result.Json.GetProperty("scripts")[0].GetProperty("expectations").GetArrayLength());
        Assert.Equal(
            "acceptance",
            (await Tool.RunAsync("check", folder.PathTo("link.txt"), "--json")).Json.GetProperty("kind").GetString()
        );
    }

    [Fact]
    public async Task A_failure_gives_status_1_and_JUnit_that_another_parser_reads()
    {
        string first = folder.Write(
            "a & 'b'.accept",
            Scripts.Site("gravity-tank") + "expect T2’s overflow below 1 m³ at 00:05\nexpect\u000Bsafe by 00:10 # <x>"
        );
        string second = folder.Write("c.ACCEPT", Scripts.Site("raspberry-pi") + "expect autonomous at 00:05");
        ToolResult result = await Tool.RunAsync("accept", folder.Root, "--junit", folder.PathTo("results.xml"));
        Assert.Equal(1, result.Status);
        Assert.Contains("FAILED line 3: expect safe by 00:10", result.Output, StringComparison.Ordinal);

        using ChildProcess python = new(
            Peers.Program("python3", "python3"),
            "-c",
            ReadJUnit,
            folder.PathTo("results.xml")
        );
        Assert.True(await python.ExitAsync() == 0, python.Errors);
        string[][] suites = JsonSerializer.Deserialize<string[][]>(python.Output)!;
        Assert.Equal([first, "3", "1", "line 2: expect T2’s overflow below 1 m³ at 00:05"], suites[0][..4]);
        Assert.Matches(
            @"^line 3: expect safe by 00:10\|Found mode coordinated at T2 at 00:10.*\n"
                + @"The tank's reason: .+\n00:00 T2: ",
            suites[0][4]
        );
        Assert.Equal([second, "2", "0", "line 2: expect autonomous at 00:05", "every promise is kept"], suites[1]);
    }

    [Fact]
    public async Task A_faulty_script_gives_status_2_and_nothing_runs()
    {
        Assert.Contains(
            "holds no script",
            (await Tool.RunAsync("accept", folder.Root)).Errors,
            StringComparison.Ordinal
        );
        string good = folder.Write("a.accept", Scripts.Site("gravity-tank") + "expect no alarm at 00:05");
        string faulty = folder.Write("b.accept", Scripts.Site("gravity-tank") + "expect save at 00:05");
        ToolResult result = await Tool.RunAsync("accept", folder.Root);
        Assert.Equal((2, ""), (result.Status, result.Output));
        Assert.Contains(
            $"{faulty}:2:8: error: 'save' is not understood here. Did you mean 'safe'?",
            result.Errors,
            StringComparison.Ordinal
        );
        Assert.Equal(2, (await Tool.RunAsync("check", faulty)).Status);
        Assert.Equal(2, (await Tool.RunAsync("accept", "--junit", good, good)).Status);
    }
}
