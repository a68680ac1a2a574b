using TankEdge.Control;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Tanks;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Simulation.Acceptance;
using TankEdge.Simulation.Faults;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation.Faults;

/// <summary>
/// The promises under faults. Each check is shown a planted bug, so that its silence means something.
/// </summary>
public sealed class FaultTests : IDisposable
{
    private const double HourS = 3600;

    private static readonly Scenario Ground = ScenarioFile.Read(
        ScenarioFile.Find("proving-ground"),
        new ProblemList()
    ) with
    {
        StormMm = 14,
    };

    private static readonly Dictionary<string, (PlantedBugs Bugs, Fault[] Faults)> Planted = new()
    {
        ["outside 0.05 to 0.9"] = (
            Limits(limits => limits with { OpeningMin = 0 }),
            [new(FaultKind.ManualOpening, "gate", HourS, HourS, 0)]
        ),
        ["above its limit of 70"] = (
            Limits(limits => limits with { OutflowMaxM3s = null }),
            [new(FaultKind.ManualOpening, "gate", HourS, 8 * HourS, 1)]
        ),
        ["the valve is sent to only"] = (
            Limits(limits => limits with { HighLevelM = null }),
            [new(FaultKind.ManualOpening, "gate", HourS, 8 * HourS, 0)]
        ),
        ["into a full sewer"] = (
            Limits(limits => limits with { DownstreamLevelMaxM = null }),
            [new(FaultKind.ManualOpening, "gate", HourS, 8 * HourS, 1), new(FaultKind.ValveStuck, "side", HourS, HourS)]
        ),
        ["is told to run at a level"] = (
            Pumps(pumps => pumps with { DryRunLevelM = -1 }, without: Input.LowFloat),
            [new(FaultKind.ManualOpening, "station", 600, HourS, 1)]
        ),
        ["after a rest of only"] = (
            Pumps(pumps => pumps with { RestMinS = 0, StartsPerHourMax = 60 }),
            [new(FaultKind.ManualOpening, "station", 600, 2 * HourS, 1)]
        ),
        ["times in an hour"] = (
            Pumps(pumps => pumps with { StartsPerHourMax = 60 }),
            [new(FaultKind.ManualOpening, "station", 600, 3 * HourS, 1)]
        ),
        ["whose lease has ended"] = (
            new() { OnCommand = command => command is Plan plan ? plan with { LeaseS = HourS } : command },
            [new(FaultKind.LinkCut, "gate", HourS, HourS)]
        ),
        ["longer than anyone asked"] = (
            new()
            {
                OnCommand = command =>
                    command is ManualCommand manual ? manual with { DurationS = 2 * HourS } : command,
            },
            [new(FaultKind.ManualOpening, "gate", HourS, HourS, 0.3)]
        ),
        ["above its ceiling"] = (
            Control(site =>
                site with
                {
                    Strategy = LocalStrategy.ConstantFlow,
                    Tank = site.Tank with { StatedCeilingM3s = 1 },
                }
            ),
            [new(FaultKind.LinkCut, "gate", 0, 12 * HourS)]
        ),
        ["was not written"] = (Control(site => site with { Shadow = true }), []),
        ["safe mode with a sound level"] = (
            new() { OnInputs = inputs => inputs[new InputPoint(Input.Level)] = default },
            []
        ),
        ["The code threw"] = (new() { OnCommand = _ => throw new InvalidOperationException() }, []),
        ["while the level is unknown"] = (
            new()
            {
                OnInputs = inputs =>
                    inputs[new InputPoint(Input.Level)] = new RawInput(
                        Reading.Of(inputs[new InputPoint(Input.Level)].Reading.OrNull() ?? 0)
                    ),
            },
            [new(FaultKind.SensorDead, "gate", HourS, HourS, 1)]
        ),
        ["An output's reason is"] = (
            new() { OnCommand = command => command is Plan plan ? plan with { Explanation = "E17" } : command },
            []
        ),
        ["and replays as"] = (
            Control(site => site with { Valve = site.Valve with { DeadBand = 0.05 } }),
            [new(FaultKind.LinkCut, "gate", HourS, HourS)]
        ),
        ["is not on the coordinator's disk"] = (
            new() { OnHistory = history => new HastyHistory(history) },
            [new(FaultKind.DiskFailing, null, HourS, HourS)]
        ),
        ["have not reached the coordinator"] = (new() { OnHistory = _ => new HastyHistory(null) }, []),
        ["evicted without an alarm"] = (
            Control(site =>
                site with
                {
                    Alarms = site.Alarms with
                    {
                        Delays = new Dictionary<AlarmKind, TankEdge.Control.Alarms.AlarmDelays>
                        {
                            [AlarmKind.RecordsLost] = new(HourS, 0),
                        },
                    },
                }
            ),
            [new(FaultKind.LinkCut, "gate", 0, 5 * HourS), new(FaultKind.DiskFull, "gate", 3 * HourS, HourS)]
        ),
        ["a sound pump stands still"] = (
            new()
            {
                OnSettings = site =>
                    site.Control.Pumps is { } pumps
                        ? site with
                        {
                            Control = site.Control with { Pumps = pumps with { RestMinS = 24 * HourS } },
                        }
                        : site,
                AfterCycle = Flood("station"),
            },
            [new(FaultKind.LinkCut, "station", 0, 12 * HourS)]
        ),
        ["A pump runs dry"] = (
            new()
            {
                OnInputs = inputs =>
                {
                    inputs[new InputPoint(Input.HighFloat)] = new RawInput(Reading.Of(true));
                    inputs[new InputPoint(Input.LowFloat)] = new RawInput(Reading.Of(true));
                },
                OnSettings = site =>
                    site.Control.Pumps is null
                        ? site with
                        {
                            Control = site.Control with
                            {
                                Signals =
                                [
                                    .. site.Control.Signals.Where(signal => signal.Point.Kind != Input.HighFloat),
                                ],
                            },
                        }
                        : site,
            },
            [new(FaultKind.SensorDead, "station", 0, 12 * HourS, 1)]
        ),
        ["while the panel is on manual"] = (
            new() { OnInputs = inputs => inputs[new InputPoint(Input.PanelManual)] = new RawInput(Reading.Of(false)) },
            [new(FaultKind.PanelManual, "gate", HourS, HourS)]
        ),
        ["no alarm names it"] = (
            Control(site =>
                site with
                {
                    Alarms = site.Alarms with
                    {
                        Delays = new Dictionary<AlarmKind, TankEdge.Control.Alarms.AlarmDelays>
                        {
                            [AlarmKind.OutletBlocked] = new(20 * HourS, 0),
                        },
                    },
                }
            ) with
            {
                AfterCycle = Flood("gate"),
            },
            [new(FaultKind.OutletBlocked, "gate", HourS, 8 * HourS, -0.9)]
        ),
        ["is not the one that is heard"] = (
            new() { OnReport = report => report.Boot > 0 && report.UptimeS > HourS ? null : report },
            [new(FaultKind.SpareBox, "gate", HourS, 600)]
        ),
        ["Two boxes use this id"] = (
            new() { OnReport = report => report.Boot < 0 ? null : report },
            [new(FaultKind.SpareBox, "gate", HourS, HourS)]
        ),
        ["far apart, and no alarm"] = (
            new()
            {
                OnReport = report =>
                    report.Utc.Year > 2040 ? report with { Utc = report.Utc.AddSeconds(-1e9) } : report,
            },
            [new(FaultKind.ClockJump, "gate", HourS, HourS, 1e9)]
        ),
        ["has not been refilled"] = (
            new() { OnHistory = history => new GaplessHistory(history) },
            [new(FaultKind.HistoryRestored, null, HourS, HourS, 1)]
        ),
        ["of the water is unaccounted for"] = (
            new() { AfterCycle = run => run.World.Sewer.Nodes[0].ArrivedM3 += 0.001 },
            []
        ),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Symptoms => [.. Planted.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("astlingen")]
    [InlineData("proving-ground")]
    public async Task A_sample_of_seeded_days_breaks_no_promise(string scenario)
    {
        ToolResult result = await Tool.RunAsync(
            "faults",
            scenario,
            "--seed",
            "1",
            "--runs",
            "15",
            "--json",
            "--report",
            folder.PathTo("faults.html")
        );
        Assert.Equal("[]", result.Json.GetProperty("violations").GetRawText());
        Assert.Equal((0, 15), (result.Status, result["runs"]));
        Assert.InRange(result["faultsInjected"], 3 * 15, 8 * 15);
        Assert.Contains("The day of seed 1", File.ReadAllText(folder.PathTo("faults.html")), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Symptoms))]
    public void A_planted_bug_is_found(string symptom)
    {
        (PlantedBugs bugs, Fault[] faults) = Planted[symptom];
        Assert.Contains(
            symptom,
            FaultCampaign.RunDay(Ground, seed: 3, [.. faults], bugs, repeats: false)?.What,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_run_that_depends_on_more_than_its_seed_is_found()
    {
        int cycles = 0;
        PlantedBugs bugs = new() { AfterCycle = run => run.World.Sewer.ExtraRainMmPerS = ++cycles == 300 ? 0.01 : 0 };
        Assert.Contains(
            "went otherwise",
            FaultCampaign.RunDay(Ground, seed: 3, [], bugs, repeats: true)?.What,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_fallback_that_spills_more_than_fixed_throttles_is_found_with_its_seed()
    {
        string path = folder.Write(
            "eager.yaml",
            "kind: scenario\nversion: 1\nbasedOn: astlingen\nsiteDefaults: {strategy: constant-flow}"
        );
        ToolResult result = await Tool.RunAsync("faults", path, "--seed", "1", "--runs", "1");
        Assert.Equal(1, result.Status);
        Assert.Contains("Seed 1 breaks promise 3", result.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("astlingen", 1615)]
    [InlineData("proving-ground", 3408)]
    [InlineData("proving-ground", 4064)]
    public void What_a_faulty_level_taught_the_flow_loop_outlasts_neither_a_shut_valve_nor_a_restart(
        string name,
        long seed
    )
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(name), new ProblemList());
        Assert.Null(
            FaultCampaign.RunDay(
                scenario,
                seed,
                FaultDraw.Faults(scenario, seed, FaultKind.ManualOpening),
                PlantedBugs.None,
                repeats: true
            )
        );
    }

    [Theory]
    [InlineData(101336)] // Two starts in 1970, with records of the first still waiting.
    [InlineData(107653)]
    [InlineData(104047)] // A second box that comes, goes and comes again.
    [InlineData(105459)]
    [InlineData(107623)]
    [InlineData(105551)] // A trim from a drifting level, then a shut valve and a crash.
    [InlineData(107729)] // A ragged pump that stops by itself while a sound one is on trial.
    [InlineData(201169)] // Two ragged pumps, of which the one that stands clears.
    [InlineData(201847)]
    [InlineData(204300)] // A ragged pump, while the standby is locked out since a loss of the mains.
    [InlineData(501367)] // Tries during a long loss of the mains use up the hour's starts.
    public void A_day_that_once_broke_a_promise_keeps_them_all(long seed)
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find("proving-ground"), new ProblemList());
        List<Fault> faults = FaultDraw.Faults(scenario, seed, FaultKind.HistoryRestored);
        Assert.Null(FaultCampaign.RunDay(scenario, seed, faults, PlantedBugs.None, repeats: true));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_examples_together_spill_no_more_without_a_link_than_under_fixed_throttles()
    {
        string Example(string name) => Repository.PathTo($"firmware-config/examples/{name}.yaml");
        string script = folder.Write(
            "all.accept",
            $"network {Example("network")}\nsite {Example("gravity-tank")}\nsite {Example("pump-station")}\n"
                + "expect T2 autonomous by 01:00"
        );
        Scenario examples = AcceptanceScript.Read(SourceFile.Read(script), new ProblemList())!.Setup.Scenario;

        // T4 has no example of its own, so it stays as it is without control.
        Site Kept(Site site) =>
            site.Id == "T4" ? site with { Control = site.Control with { Strategy = LocalStrategy.Static } } : site;
        AloneResult alone = FaultCampaign
            .Run(examples with { Sites = [.. examples.Sites.Select(Kept)], CycleS = 60 }, 1, runs: 0, _ => { })
            .Alone;
        Assert.InRange(alone.OverflowM3, 1, 1.01 * alone.StaticOverflowM3);
    }

    [Fact]
    public void A_pump_rests_after_a_power_cut_that_lost_the_record_of_its_start() =>
        Assert.Null(
            FaultCampaign.RunDay(
                Ground with
                {
                    StormMm = 11,
                },
                seed: 3,
                [new(FaultKind.ManualOpening, "station", 600, 20_000, 1), new(FaultKind.PowerCut, "station", 2640, 60)],
                PlantedBugs.None,
                repeats: false
            )
        );

    [Fact]
    public void An_eviction_is_alarmed_although_the_edge_crashes_right_after_it() =>
        Assert.Null(
            FaultCampaign.RunDay(
                Ground,
                seed: 3,
                [
                    new(FaultKind.LinkCut, "gate", 0, 20_000),
                    new(FaultKind.DiskFull, "gate", 7200, HourS),
                    new(FaultKind.EdgeCrash, "gate", 7200, 600),
                ],
                PlantedBugs.None,
                repeats: false
            )
        );

    [Fact]
    public void In_advisory_mode_a_restart_takes_back_the_plans_and_an_action_outlasts_a_failing_disk()
    {
        Scenario advisory = Ground with { Coordinator = Ground.Coordinator with { IsAdvisory = true, LeaseS = HourS } };
        using FaultRun run = new(
            FaultDraw.Day(advisory, seed: 3),
            [new(FaultKind.DiskFailing, null, 0, 600), new(FaultKind.CoordinatorCrash, null, 1200, 60)]
        );
        Mode ModeAt(double seconds)
        {
            while (run.NowS < seconds)
                run.Step();
            return run.EdgeOf("gate").Node!.Decision.Mode;
        }

        Assert.Equal(Mode.Autonomous, ModeAt(120));
        run.Coordinator!.Node.Approve("olga", 10 * HourS, run.Coordinator.Now);
        run.Coordinator.Node.Record(
            new JournalRecord
            {
                Kind = RecordKind.Operator,
                Utc = default,
                UptimeS = 120,
                Subject = "olga",
            }
        );
        Assert.Equal([Mode.Coordinated, Mode.Autonomous], [ModeAt(1200), ModeAt(1500)]);
        Assert.Single(run.Disk.Records.Values, record => record.Subject == "olga");
    }

    [Theory]
    [InlineData("DownlinkCut", 0, "plans-not-taken")]
    [InlineData("UplinkCut", 0, "tanks-silent")]
    [InlineData("SecondCoordinator", 1, "other-coordinator")]
    [InlineData("SpareBox", 0, "id-used-twice")]
    [InlineData("ClockJump", -7200, "clock-wrong")]
    [InlineData("ClockJump", 3e7, "clock-wrong")]
    public void The_coordinator_tells_of_what_no_edge_can_until_it_is_over(string kind, double size, string alarm)
    {
        using FaultRun run = new(
            FaultDraw.Day(Ground, seed: 3),
            [new Fault(Enum.Parse<FaultKind>(kind), size > 0 ? null : "gate", HourS, HourS, size)]
        );
        string[] AlarmsAt(double hours)
        {
            while (run.NowS < hours * HourS)
                run.Step();
            return [.. run.Coordinator!.Node.Alarms.Select(text => text.Split(':')[0])];
        }

        Assert.Equal(
            [
                [],
                [alarm],
                [],
            ],
            [AlarmsAt(1), AlarmsAt(1.5), AlarmsAt(3)]
        );
    }

    [Fact]
    public void An_edge_whose_link_looks_sound_says_that_nobody_confirms_its_records()
    {
        using FaultRun run = new(FaultDraw.Day(Ground, seed: 3), [new(FaultKind.UplinkCut, "gate", 0, HourS)]);
        while (run.NowS < 900)
            run.Step();
        Assert.Contains(run.EdgeOf("gate").Node!.Report().Alarms, alarm => alarm.Kind == AlarmKind.RecordsUnconfirmed);
    }

    [Fact]
    public void The_coordinator_tells_of_a_tank_whose_outlets_are_not_those_of_the_network_file()
    {
        Scenario scenario = ScenarioFile.Read(
            ScenarioFile.Find(Repository.PathTo("hil/examples/two-outlets.yaml")),
            new ProblemList()
        );
        static Tank Renamed(Tank tank) =>
            tank.Outlet.Parts.Count == 0
                ? tank
                : Tank.WithOutlets(
                    tank.Storage,
                    [.. tank.Outlet.Parts.Select(part => part with { Id = $"{part.Id}2" })]
                );
        string[] AlarmsWith(Func<Tank, Tank> change)
        {
            PlantedBugs bugs = new()
            {
                OnSettings = site => site with { Control = site.Control with { Tank = change(site.Control.Tank) } },
            };
            using FaultRun run = new(FaultDraw.Day(scenario, seed: 3), [], bugs);
            while (run.NowS < HourS)
                run.Step();
            return [.. run.Coordinator!.Node.Alarms.Select(text => text.Split(':')[0])];
        }

        Assert.Empty(AlarmsWith(tank => tank));
        Assert.Contains("outlets-differ", AlarmsWith(Renamed));
    }

    private static Action<FaultRun> Flood(string tankId) =>
        run => run.World.Sewer.Nodes[Ground.Network.IndexOf(tankId)].PouredM3s = 0.3;

    private static PlantedBugs Control(Func<ControlSettings, ControlSettings> change) =>
        new() { OnSettings = site => site.Id == "gate" ? site with { Control = change(site.Control) } : site };

    private static PlantedBugs Limits(Func<InterlockSettings, InterlockSettings> change) =>
        Control(site => site with { Interlocks = change(site.Interlocks) });

    private static PlantedBugs Pumps(
        Func<TankEdge.Control.Pumps.PumpSettings, TankEdge.Control.Pumps.PumpSettings> change,
        Input? without = null
    ) =>
        new()
        {
            OnSettings = site =>
                site.Control.Pumps is { } pumps
                    ? site with
                    {
                        Control = site.Control with
                        {
                            Pumps = change(pumps),
                            Signals = [.. site.Control.Signals.Where(signal => signal.Point.Kind != without)],
                        },
                    }
                    : site,
        };

    /// <summary>Confirms a batch before it is on the disk; with no disk, never.</summary>
    private sealed class HastyHistory(IHistory? disk) : IHistory
    {
        private readonly Queue<(string, Watermark)> promised = [];

        public bool IsFailing => false;

        public void Store(string tankId, RecordBatch batch)
        {
            disk?.Store(tankId, batch);
            if (disk is not null)
                promised.Enqueue((tankId, batch.Last));
        }

        public (string TankId, Watermark Last)? TakeStored() =>
            promised.TryDequeue(out (string, Watermark) next) ? next : null;
    }

    private sealed class GaplessHistory(IHistory disk) : IHistory
    {
        public bool IsFailing => disk.IsFailing;

        public void Store(string tankId, RecordBatch batch) => disk.Store(tankId, batch);

        public (string TankId, Watermark Last)? TakeStored() => disk.TakeStored();
    }
}
