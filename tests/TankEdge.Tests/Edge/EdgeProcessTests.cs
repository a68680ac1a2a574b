namespace TankEdge.Tests.Edge;

/// <summary>The executables, with the example files, against pymodbus.</summary>
public sealed class EdgeProcessTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly int modbusPort = Peers.FreePort();
    private readonly int brokerPort = Peers.FreePort();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tankedge-edge")]
    [InlineData("tankedge", "edge")]
    public async Task The_edge_reads_a_level_writes_the_valve_and_leaves_it_safe(
        string executable,
        params string[] command
    )
    {
        // 7,333 µA is 1.25 m, a quarter of the depth, where the ceiling needs twice the fixed opening of 0.2366.
        using ChildProcess device = await PeerPrograms.PymodbusAsync(
            "tcp",
            $"{modbusPort}",
            "hr:0=7333",
            "hr:2=0x0000",
            "hr:3=0x7FC0"
        );
        using ChildProcess edge = Tool.Start(executable, [.. command, Example("gravity-tank.yaml")]);
        // The start writes nothing, since the panel's switch has not been read yet.
        Assert.Equal("wrote 20 4732", await device.LineWithAsync("wrote 20"));
        await edge.SignalAsync("TERM");
        Assert.Equal("wrote 20 2366", await device.LineWithAsync("wrote 20 2366"));
        Assert.Equal(0, await edge.ExitAsync());
    }

    [Theory]
    [InlineData("tankedge-coordinator")]
    [InlineData("tankedge", "coordinator")]
    public async Task An_edge_that_started_alone_follows_the_coordinator_when_it_comes(
        string executable,
        params string[] command
    )
    {
        using ChildProcess device = await PeerPrograms.PymodbusAsync("tcp", $"{modbusPort}", "hr:0=12000");
        using ChildProcess edge = Tool.Start("tankedge-edge", Example("gravity-tank.yaml"));
        await edge.LineWithAsync("T2 is autonomous");
        using ChildProcess coordinator = Tool.Start(executable, [.. command, Example("network.yaml")]);
        await edge.LineWithAsync("T2 is coordinated. Equal filling sends");
        await coordinator.SignalAsync("TERM");
        Assert.Equal(0, await coordinator.ExitAsync());
    }

    [Theory]
    [InlineData("tankedge-edge", "gravity-tank.yaml")]
    [InlineData("tankedge-coordinator", "network.yaml")]
    public async Task A_faulty_file_is_refused_at_start_up_without_a_stack_trace(string executable, string example)
    {
        string path = Example(example);
        await File.AppendAllTextAsync(path, "colour: blue\n", TestContext.Current.CancellationToken);
        using ChildProcess service = Tool.Start(executable, path);
        Assert.Equal(2, await service.ExitAsync());
        Assert.Matches(@"^\S+\.yaml:\d+:1: error: Unknown key 'colour'\. Use one of: [^\n]+\n$", service.Errors);
    }

    private string Example(string name) =>
        folder.Write(
            name,
            File.ReadAllText(Repository.PathTo($"firmware-config/examples/{name}"))
                .Replace(":5020", $":{modbusPort}", StringComparison.Ordinal)
                .Replace(":1883", $":{brokerPort}", StringComparison.Ordinal)
                .Replace("  network: valley", "  network: valley\n  reportEveryS: 1", StringComparison.Ordinal)
                .Replace("strokeS: 90", "strokeS: 1\n  transferS: 0", StringComparison.Ordinal)
        );
}
