using System.Diagnostics;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Edge;

/// <summary>What goes on a box. The acceptance tests here need <c>build.ps1 publish</c> to have run.</summary>
public sealed class DeploymentTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("edge")]
    [InlineData("coordinator")]
    public async Task Systemd_accepts_the_unit(string name)
    {
        string unit = await File.ReadAllTextAsync(
            Repository.PathTo($"firmware-config/systemd/tankedge-{name}.service"),
            TestContext.Current.CancellationToken
        );
        string path = folder.Write(
            $"tankedge-{name}.service",
            unit.Replace($"/usr/lib/tankedge/{name}/", AppContext.BaseDirectory, StringComparison.Ordinal)
        );
        using ChildProcess verify = new(Peers.Program("systemd-analyze", "systemd"), "verify", path);
        Assert.Equal((0, ""), (await verify.ExitAsync(), verify.Output + verify.Errors));
    }

    [Fact]
    public Task The_executable_controls_the_rig() =>
        ControlTheRigAsync("dotnet", Path.Combine(AppContext.BaseDirectory, "tankedge-edge.dll"));

    [Fact]
    [Trait("Category", "Acceptance")]
    public Task The_arm64_build_controls_the_rig_under_qemu() =>
        ControlTheRigAsync(
            Peers.Program("qemu-aarch64-static", "qemu-user-static"),
            "-L",
            "/usr/aarch64-linux-gnu",
            Repository.Published("publish/linux-arm64/edge", "tankedge-edge")
        );

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData("edge")]
    [InlineData("coordinator")]
    public async Task The_package_installs_and_neither_an_upgrade_nor_a_purge_touches_data_or_settings(string name)
    {
        string package = Repository.Published("deb", $"tankedge-{name}_*_amd64.deb");
        foreach (string made in (string[])["var/lib/dpkg", "var/lib/tankedge", "etc/tankedge"])
            Directory.CreateDirectory(folder.PathTo(made));
        string[] kept =
        [
            folder.Write("etc/tankedge/site.yaml", "mine"),
            folder.Write("var/lib/tankedge/journal.db", "mine"),
        ];
        foreach (
            string[] action in (string[][])
                [
                    ["--install", package],
                    ["--install", package],
                    ["--purge", $"tankedge-{name}"],
                ]
        )
        {
            using ChildProcess dpkg = new(
                Peers.Program("dpkg", "dpkg"),
                [
                    $"--root={folder.Root}",
                    $"--log={folder.PathTo("log")}",
                    "--force-depends,script-chrootless,not-root,bad-path",
                    .. action,
                ]
            );
            Assert.True(await dpkg.ExitAsync() == 0, dpkg.Errors);
            Assert.Equal(
                action[0] == "--install",
                File.Exists(folder.PathTo($"usr/lib/tankedge/{name}/tankedge-{name}"))
            );
            Assert.All(kept, file => Assert.Equal("mine", File.ReadAllText(file)));
        }
    }

    [Fact]
    [Trait("Category", "Acceptance")]
    public async Task The_package_of_the_edge_states_its_size_and_recommends_libgpiod()
    {
        string package = Repository.Published("deb", "tankedge-edge_*_amd64.deb");
        using ChildProcess fields = new(Peers.Program("dpkg-deb", "dpkg"), "--field", package);
        Assert.Equal(0, await fields.ExitAsync());
        Assert.Matches(@"Installed-Size: \d{5,6}\s", fields.Output);
        Assert.Contains("Recommends: libgpiod2 | libgpiod3", fields.Output, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Acceptance")]
    public async Task The_packed_tool_installs_outside_the_checkout_and_runs_the_demo()
    {
        string source = Path.GetDirectoryName(Repository.Published("tool", "TankEdge.*.nupkg"))!;
        using ChildProcess install = new(
            new ProcessStartInfo("dotnet", ["tool", "install", "TankEdge", "--tool-path", ".", "--source", source])
            {
                WorkingDirectory = folder.Root,
            }
        );
        Assert.True(await install.ExitAsync() == 0, install.Errors);
        using ChildProcess demo = new(
            new ProcessStartInfo(folder.PathTo("tankedge"), ["demo", "--seconds", "10"])
            {
                WorkingDirectory = folder.Root,
            }
        );
        Assert.Equal(0, await demo.ExitAsync());
        Assert.Contains("with fixed throttles", demo.Output, StringComparison.Ordinal);
    }

    // The plant takes one step for each poll. T2 has no tank above it, so it should spill what it does under simulate.
    private async Task ControlTheRigAsync(string program, params string[] arguments)
    {
        Scenario scenario = Astlingen.Under("constant-flow", "stormMm: 18\ncycleS: 10");
        DateTime start = Weather.MadeUp(scenario, 1).From;
        RunSetup setup = new(scenario, Weather.MadeUp(scenario, 1, start, start.AddHours(10)));
        World world = new(setup);
        TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        FieldPanel panel = new(world.Sites[1], unit: 1);
        using ScriptedDevice rig = new(
            (_, request, stream) =>
            {
                if (request.Pdu[0] == 3 && !world.HasEnded)
                {
                    panel.DriveActuators();
                    world.Advance();
                    panel.ShowSensors(world.Now);
                }

                return world.HasEnded
                    ? Task.FromResult(ended.TrySetResult())
                    : ScriptedDevice.ReplyAsync(stream, request, panel.Registers.Answer(request.Pdu));
            }
        );
        string site = folder.Write(
            "site.yaml",
            $$$"""
            {kind: site, version: 1, id: T2, cycleS: 10, status: {listen: "127.0.0.1:{{{Peers.FreePort()}}}"},
             tank: {depthM: 5, volumeM3: 1948, outlet: {openFlowLps: 140}, staticOpening: 0.2366},
             devices: {rig: {modbus: "{{{rig.Line}}}", timeoutS: 60}},
             inputs: {level: {device: rig, holding: 0, type: float32}},
             outputs: {valve: {device: rig, holding: 200, type: float32}} }
            """
        );
        using ChildProcess edge = new(program, [.. arguments, site, "--accelerate", "1e6"]);
        await edge.LineWithAsync("T2 is autonomous");
        await ended.Task.Patiently();
        double expectedM3 = ClosedLoop.Run(setup).Locations["T2"].OverflowM3;
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"T2 spilled {world.Sites[1].OverflowM3:0.0} m³, and {expectedM3:0.0} m³ under simulate."
        );
        Assert.InRange(expectedM3, 300, 1e4);
        Assert.Equal(expectedM3, world.Sites[1].OverflowM3, expectedM3 * 0.01);
    }
}
