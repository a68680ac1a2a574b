using Microsoft.Extensions.Time.Testing;
using TankEdge.Control.Decisions;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Hosting;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Rig;

public sealed class HardwareRigTests
{
    [Theory]
    [InlineData(false, "predictive")]
    [InlineData(true, "equal-filling")]
    public Task Real_sockets_give_the_simulations_answer(bool onMosquitto, string strategy) =>
        CompareWithSimulationAsync(
            onMosquitto,
            "1e9",
            ["--strategy", strategy, "--to", "2024-06-01T09:00", "--json"],
            tolerance: 0.005
        );

    [Theory]
    [Trait("Category", "Acceptance")]
    [InlineData(false)]
    [InlineData(true)]
    public Task A_recorded_storm_at_speed_3000_gives_the_simulations_answer(bool onMosquitto) =>
        CompareWithSimulationAsync(
            onMosquitto,
            "3000",
            ["--strategy", "equal-filling", .. Astlingen.On(Astlingen.October2000)],
            tolerance: 0.03
        );

    [Fact]
    public async Task A_throttle_beside_pumps_gives_the_simulations_answer_and_its_journal_replays()
    {
        using ScratchFolder folder = new();
        string[] run = [TwoOutlets.ScenarioPath, "--strategy", "constant-flow", "--to", "2024-06-01T08:00", "--json"];
        ToolResult simulated = await Tool.RunAsync(["simulate", .. run]);
        ToolResult rigged = await Tool.RunAsync(["hil", .. run, "--speed", "1e9", "--data", folder.Root]);
        Assert.NotEqual(0, rigged["locations.T7.pumpStarts"]);
        Assert.Equal(simulated["locations.T7.pumpStarts"], rigged["locations.T7.pumpStarts"]);
        Assert.Equal(1, rigged["overflowM3"] / simulated["overflowM3"], 0.005);

        ToolResult replay = await Tool.RunAsync(
            "replay",
            TwoOutlets.ScenarioPath,
            "--journal",
            folder.PathTo("T7"),
            "--json"
        );
        Assert.Equal((480, 0), (replay["cycles"], replay["differingCycles"]));
    }

    [Fact]
    public async Task With_the_broker_stopped_every_tank_goes_on_alone_and_returns_without_a_jump()
    {
        using ScratchFolder folder = new();
        await using (
            HardwareRig rig = await HardwareRig.StartAsync(Storm(), new RigOptions { DataFolder = folder.Root })
        )
        {
            Decision[] Decisions() => [.. Enumerable.Range(0, 6).Select(rig.DecisionAt)];
            async Task<List<Decision[]>> RunAsync(int minutes, Mode expected)
            {
                List<Decision[]> history = [Decisions()];
                for (int minute = 0; minute < minutes; minute++)
                {
                    await rig.StepAsync();
                    history.Add(Decisions());
                    Assert.All(history[^1], decision => Assert.Equal(expected, decision.Mode));
                }

                return history;
            }

            // The last plan answers the report of minute 300, so its lease ends at minute 315.
            await RunAsync(301, Mode.Coordinated);
            await rig.SetBrokerAsync(isUp: false);
            await RunAsync(14, Mode.Coordinated);
            await RunAsync(30, Mode.Autonomous);
            await rig.SetBrokerAsync(isUp: true);
            List<Decision[]> back = await RunAsync(5, Mode.Coordinated);

            // The valves have far to go, and take about a fifth of the way in each of the five minutes.
            double[] ways =
            [
                .. Enumerable.Range(0, 6).Select(tank => Math.Abs(back[5][tank].Opening - back[0][tank].Opening)),
            ];
            Assert.InRange(ways.Max(), 0.1, 1);
            for (int tank = 0; tank < 6; tank++)
            {
                Assert.All(back.Zip(back.Skip(1)), step =>
                    Assert.InRange(
                        Math.Abs(step.Second[tank].Opening - step.First[tank].Opening),
                        0,
                        (ways[tank] / 4) + 0.01
                    )
                );
            }
        }

        IEnumerable<JournalRecord> events = new JournalReader(folder.PathTo("T2"), new ProblemList())
            .Records()
            .Where(record => record.Kind == RecordKind.Decision);
        Assert.Equal(["coordinated", "autonomous", "coordinated"], events.Select(record => record.State).Take(3));
    }

    [Fact]
    public async Task Mbpoll_reads_a_tanks_level_from_the_rig()
    {
        string mbpoll = Peers.Program("mbpoll", "mbpoll");
        await using HardwareRig rig = await HardwareRig.StartAsync(Storm() with { NoLink = true }, new RigOptions());
        for (int minute = 0; minute < 300; minute++)
            await rig.StepAsync();
        double levelM = rig.World.Sites[1].Filling * 5;
        await rig.StepAsync();
        using ChildProcess poll = new(
            mbpoll,
            $"-m tcp -p {rig.ModbusPort} -a 2 -0 -r 0 -t 4:float -B -1 127.0.0.1".Split(' ')
        );
        Assert.Equal(levelM, double.Parse((await poll.LineWithAsync("[0]:"))[4..], null), 1e-4);
        Assert.InRange(levelM, 0.5, 5);
    }

    [Fact]
    public void The_pacer_waits_when_ahead_and_says_so_when_behind()
    {
        FakeTimeProvider clock = new();
        Pacer pacer = new(100, clock);
        Task early = pacer.WaitUntilAsync(1000, TestContext.Current.CancellationToken);
        Assert.Equal((false, false), (early.IsCompleted, pacer.IsBehind));
        clock.Advance(TimeSpan.FromSeconds(40));
        Assert.True(pacer.WaitUntilAsync(2000, TestContext.Current.CancellationToken).IsCompleted);
        Assert.Equal((true, 50), (pacer.IsBehind, pacer.AchievedSpeed));
    }

    private static RunSetup Storm()
    {
        Scenario scenario = Astlingen.Under("equal-filling");
        return new RunSetup(scenario, Weather.MadeUp(scenario, 1));
    }

    private static async Task CompareWithSimulationAsync(
        bool onMosquitto,
        string speed,
        string[] period,
        double tolerance
    )
    {
        using ScratchFolder folder = new();
        int port = Peers.FreePort();
        using ChildProcess? mosquitto = onMosquitto ? await PeerPrograms.MosquittoAsync(folder, port) : null;
        string[] run = ["astlingen", .. period];
        double simulatedM3 = (await Tool.RunAsync(["simulate", .. run]))["overflowM3"];
        ToolResult hil = await Tool.RunAsync([
            "hil",
            .. run,
            "--speed",
            speed,
            .. onMosquitto ? ["--broker", $"127.0.0.1:{port}"] : (string[])[],
        ]);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"simulate {simulatedM3:0.00} m³, hil {hil["overflowM3"]:0.00} m³ at speed {hil["achievedSpeed"]:0}"
        );
        Assert.InRange(simulatedM3, 500, 1e6);
        Assert.Equal(simulatedM3, hil["overflowM3"], simulatedM3 * tolerance);
        Assert.Equal(1, hil["locations.T2.modeShares.coordinated"]);
    }
}
