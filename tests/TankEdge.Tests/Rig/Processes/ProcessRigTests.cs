using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;
using TankEdge.Rig;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Rig.Processes;

public sealed partial class ProcessRigTests : IDisposable
{
    private const string OneTank = """
        kind: scenario
        version: 1
        network:
          id: bench
          tanks:
            T2: {drainsTo: plant, depthM: 5, volumeM3: 500, outlet: {id: V2, openFlowLps: 140},
                 staticOpening: 0.25, gauge: G}
          catchments:
            hill: {drainsTo: T2, gauge: G, areaHa: 23, dryFlowLps: 10}
        stormMm: 40
        imperfections: {levelNoiseM: 0.002, modelErrorPercent: 10}

        """;

    private static readonly string[] Storm = ["--to", "2024-06-01T07:00", "--json"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_site_file_with_scaled_points_and_rules_from_the_command_line_gives_the_simulations_answer()
    {
        File.Copy(Repository.PathTo("firmware-config/examples/gravity-tank.yaml"), folder.PathTo("t2.yaml"));
        string rules = folder.Write(
            "mine.rules",
            "RULE up\nIF NODE T2 DEPTH > 1\nTHEN ORIFICE V2 SETTING = 0.6\nELSE ORIFICE V2 SETTING = 0.1\n"
        );
        await CompareAsync([
            folder.Write("s.yaml", OneTank + "sites: {T2: {file: t2.yaml}}"),
            "--rules",
            rules,
            .. Storm,
        ]);
    }

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData("astlingen")]
    [InlineData("astlingen", "--strategy", "rules")]
    [InlineData("astlingen", "--no-link")]
    public Task Built_in_scenarios_give_the_simulations_answer(params string[] arguments) =>
        CompareAsync([.. arguments, "--json"]);

    [Fact]
    [Trait("Category", "Acceptance")]
    public Task Several_outlets_and_own_points_give_the_simulations_answer() =>
        CompareAsync([TwoOutlets.ScenarioPath, .. Storm]);

    [Fact]
    [Trait("Category", "Acceptance")]
    public Task Pumps_interlocks_and_a_forecast_give_the_simulations_answer()
    {
        string rain = folder.Write("rain.csv", "time,G\n2024-06-01T02:00,4\n2024-06-01T02:15,12\n2024-06-01T02:45,6\n");
        string scenario = folder.Write("s.yaml", "kind: scenario\nversion: 1\nbasedOn: proving-ground\n");
        return CompareAsync([
            scenario,
            "--rain",
            rain,
            "--forecast",
            folder.Write(
                "forecast.csv",
                "time,RG1,RG2\n2024-06-01T02:00,4,4\n2024-06-01T02:15,12,12\n2024-06-01T02:45,6,6\n"
            ),
            .. Storm,
        ]);
    }

    [Fact]
    [Trait("Category", "Acceptance")]
    public Task Twenty_five_edges_with_aeration_and_goals_give_the_simulations_answer()
    {
        string rain = folder.Write("rain.csv", "time,G\n2024-06-01T02:00,4\n2024-06-01T02:15,12\n2024-06-01T02:45,6\n");
        return CompareAsync([
            "haute-sure-capacity",
            "--strategy",
            "fuzzy-predictive",
            "--cycle",
            "300",
            "--rain",
            rain,
            .. Storm,
        ]);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task A_box_on_the_rigs_clock_gives_the_simulations_answer_and_ends_with_the_rig()
    {
        string[] run = [folder.Write("s.yaml", OneTank), .. Storm];
        using ChildProcess rig = Tool.Start(
            "tankedge",
            ["hil", .. run, "--outside", "T2", "--speed", "1e9", "--data", folder.Root]
        );
        string clock = (await rig.LineWithAsync("--follow-rig")).Split(' ')[^1];
        using ChildProcess stranger = Tool.Start(
            "tankedge-edge",
            Repository.PathTo("firmware-config/examples/pump-station.yaml"),
            "--follow-rig",
            clock
        );
        Assert.Equal(2, await stranger.ExitAsync());
        Assert.Contains("The rig is not waiting for 'P1'", stranger.Errors, StringComparison.Ordinal);

        using ChildProcess box = Tool.Start(
            "tankedge",
            "edge",
            folder.PathTo("_files/T2.site.yaml"),
            "--follow-rig",
            clock
        );
        AssertAlike(
            await Tool.RunAsync(["simulate", .. run]),
            new ToolResult(await rig.ExitAsync(), rig.Output, rig.Errors)
        );
        Assert.Equal(0, await box.ExitAsync());
        Assert.Contains("NOT ON REAL TIME", box.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_box_without_the_flag_holds_the_rig_to_real_time_and_is_coordinated()
    {
        using ChildProcess rig = Tool.Start(
            "tankedge",
            "hil",
            folder.Write("s.yaml", OneTank),
            "--outside",
            "T2",
            "--speed",
            "3000",
            "--data",
            folder.Root,
            "--json"
        );
        await rig.LineWithAsync("Waiting for T2.");
        Assert.Contains(" tankedge edge T2.site.yaml", rig.Errors, StringComparison.Ordinal);
        using ChildProcess box = Tool.Start("tankedge", "edge", folder.PathTo("_files/T2.site.yaml"));
        await rig.LineWithAsync("At speed 1 ");
        await box.LineWithAsync("T2 is coordinated");
        await rig.SignalAsync("TERM");

        Assert.Equal(1, await rig.ExitAsync());
        Assert.InRange(new ToolResult(0, rig.Output, rig.Errors)["achievedSpeed"], 0, 1);
        Assert.DoesNotContain("NOT ON REAL TIME", box.Output, StringComparison.Ordinal);
        await AssertGoneAsync(rig);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task When_the_rig_or_a_child_is_killed_all_the_others_end(bool isRig)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It looks for processes in /proc.");
        using ChildProcess rig = Tool.Start(
            "tankedge",
            "hil",
            folder.Write("s.yaml", OneTank),
            "--processes",
            "--speed",
            "60",
            "--data",
            folder.Root
        );
        await rig.LineWithAsync("At speed 60 ");
        using (var victim = System.Diagnostics.Process.GetProcessById(isRig ? rig.Id : ChildrenOf(rig)[^1]))
            victim.Kill();

        Assert.Equal(isRig ? 137 : 1, await rig.ExitAsync());
        await AssertGoneAsync(rig);
        if (!isRig)
        {
            Assert.Matches(
                @"The process of T2 \(\d+\) has ended with status 137. Its last output:\n.*NOT ON REAL TIME",
                rig.Errors
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_broker_for_outside_boxes_takes_the_runs_password_and_nothing_less(bool onMosquitto)
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(folder.Write("s.yaml", OneTank)), new ProblemList());
        await using RigBroker broker = await RigBroker.StartAsync(
            null,
            onMosquitto ? Peers.Program("mosquitto", "mosquitto") : null,
            scenario.Network,
            folder.Root,
            new ProcessOptions { OutsideTanks = ["T2"] }
        );
        BrokerAccess open = BrokerAccess.Parse(broker.Address)!;
        ChangeSignal changes = new();
        LinkSettings As(string user) =>
            new(
                open with
                {
                    Credentials = new Credentials { UserName = user, PasswordFile = folder.PathTo("password") },
                },
                "bench"
            );

        await using (SparkplugNode stranger = new(new LinkSettings(open, "bench"), "T2", new RecordingLog()))
        {
            stranger.Changed += changes.Raise;
            Assert.True(
                await changes.UntilAsync(
                    () => stranger.Trouble!.Contains("refused the login", StringComparison.Ordinal),
                    Patience.Limit
                )
            );
        }

        await using SparkplugHost host = new(As("bench-coordinator"), ["T2"], new RecordingLog());
        await using SparkplugNode node = new(As("T2"), "T2", new RecordingLog());
        host.Changed += changes.Raise;
        Assert.True(await changes.UntilAsync(() => host.IsOnline("T2"), Patience.Limit));
        Assert.Equal(!onMosquitto, broker.Description.Contains("no Mosquitto", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--outside T22", "--outside", "no tank 'T22'")]
    [InlineData("--outside T2 --listen 0.0.0.0", "--listen", "cannot connect to this address")]
    [InlineData("--clock-port 9000", "--clock-port", "Add --processes")]
    [InlineData("--processes --programs nowhere", "--programs", "no tankedge-edge")]
    [InlineData("--processes --broker 127.0.0.1:FREE", "--broker", "No broker answers")]
    public async Task Options_that_do_not_fit_are_refused_before_any_process_starts(
        string options,
        string place,
        string cause
    )
    {
        ToolResult refused = await Tool.RunAsync([
            "hil",
            "astlingen",
            .. options.Replace("FREE", $"{Ports.Free(IPAddress.Loopback).Port}", StringComparison.Ordinal).Split(' '),
        ]);
        Assert.Equal(2, refused.Status);
        Assert.StartsWith(place, refused.Errors, StringComparison.Ordinal);
        Assert.Contains(cause, refused.Errors, StringComparison.Ordinal);
    }

    private static async Task CompareAsync(string[] arguments) =>
        AssertAlike(
            await Tool.RunAsync(["simulate", .. arguments]),
            await Tool.RunAsync(["hil", .. arguments, "--processes", "--speed", "1e9"])
        );

    // Modbus rounds each reading to float32, and nothing else may differ.
    private static void AssertAlike(ToolResult simulated, ToolResult rigged)
    {
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{simulated["overflowM3"]} m³ simulated, {rigged["overflowM3"]} on the rig"
        );
        Assert.InRange(simulated["overflowM3"], 10, double.MaxValue);
        Assert.Equal(simulated["overflowM3"], rigged["overflowM3"], 0.005 * simulated["overflowM3"]);
        Assert.Equal(
            simulated.Json.EnumerateObject().Select(field => field.Name).Append("achievedSpeed"),
            rigged.Json.EnumerateObject().Select(field => field.Name)
        );
        Assert.DoesNotContain("may differ", rigged.Errors, StringComparison.Ordinal);
    }

    private static int[] ChildrenOf(ChildProcess rig) =>
        [
            .. ProcessLine()
                .Matches(rig.Errors)
                .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)),
        ];

    private static async Task AssertGoneAsync(ChildProcess rig)
    {
        // An orphan that nobody reaps stays listed, but has no command line.
        static bool IsRunning(int id)
        {
            try
            {
                return File.ReadAllText($"/proc/{id}/cmdline").Length > 0;
            }
            catch (IOException)
            {
                return false;
            }
        }

        Assert.NotEmpty(ChildrenOf(rig));
        using CancellationTokenSource patience = Patience.Start();
        using PeriodicTimer poll = new(TimeSpan.FromMilliseconds(20));
        while (ChildrenOf(rig).Any(IsRunning))
            await poll.WaitForNextTickAsync(patience.Token);
    }

    [GeneratedRegex(@"^Process (\d+) is", RegexOptions.Multiline)]
    private static partial Regex ProcessLine();
}
