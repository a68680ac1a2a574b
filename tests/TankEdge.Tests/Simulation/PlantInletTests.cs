using TankEdge.Coordinator.Node;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Edge.Node;
using TankEdge.FieldIo.Modbus;
using TankEdge.Planning;
using TankEdge.Process.Plant;
using TankEdge.Process.River;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation;

/// <summary>An edge with probes and aeration, between a simulated plant and the coordinator.</summary>
public sealed class PlantInletTests : IDisposable
{
    private const string Aeration = "aeration: {oxygenMgL: 0.7, minMgL: 0.3, maxMgL: 4}";

    private const string Sewer = """
        kind: scenario
        version: 1
        stormMm: 0
        network:
          id: town
          tanks:
            inlet: {drainsTo: plant, depthM: 3, volumeM3: 100, outlet: {type: throttle, openFlowLps: 600}}
          catchments:
            town: {drainsTo: inlet, gauge: RG, areaHa: 100, dryFlowLps: 200}
          control: {strategy: none}
        sites:
          inlet:
            inputs: {ammonium: {}, cod: {}, riverFlow: {}, riverOxygen: {}, reactorOxygen: {}, reactorAmmonium: {},
              reactorNitrate: {}, reactorSolids: {}, effluentSolids: {}, reactorTemperature: {}}
        """;

    private const string Town = $$"""
        {{Sewer}}
            {{Aeration}}
        catchments:
          town: {people: 50000}
        plant:
          reactors:
            - {volumeM3: 2000}
            - {volumeM3: 6000, klaPerDay: 360, oxygenSetPointMgL: 2}
        river:
          flowLps: 1000
          reaches:
            above: {lengthM: 1000, tanks: 1, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3}
            below: {lengthM: 1000, tanks: 2, bedWidthM: 6, ratingFactor: 2.5, sillM: 0.3, receives: inlet plant}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_probe_reads_its_place_and_the_plant_holds_the_sites_set_point()
    {
        using ClosedLoop loop = new(Setup(Town));
        loop.Advance(loop.World.Now.Utc.AddHours(12), _ => { });
        loop.Control.RunCycle(loop.World.Now);
        TankReport report = loop.Control.Edges[0].Report();
        TreatmentPlant plant = loop.World.Downstream!.Plant!;
        RiverTank below = loop.World.Downstream.River!.Reaches[1][1];
        Assert.Equal(
            [
                below.FlowM3s * 1000,
                below.GramsPerM3[Rwqm1.Oxygen],
                plant.LastReactor[Asm1.Ammonium],
                plant.LastReactor[Asm1.Nitrate],
                Asm1.Solids(plant.LastReactor),
                Asm1.Solids(plant.Effluent),
                plant.TemperatureC,
            ],
            (
                (Input[])
                    [
                        Input.RiverFlow,
                        Input.RiverOxygen,
                        Input.ReactorAmmonium,
                        Input.ReactorNitrate,
                        Input.ReactorSolids,
                        Input.EffluentSolids,
                        Input.ReactorTemperature,
                    ]
            ).Select(report.Probe)
        );
        Assert.Equal(0.7, report.Probe(Input.ReactorOxygen) ?? 0, 0.1);

        // The usual ranges of raw municipal sewage, from weak to strong.
        Assert.InRange(report.Probe(Input.Ammonium) ?? 0, 12, 50);
        Assert.InRange(report.Probe(Input.Cod) ?? 0, 250, 1000);
        Assert.DoesNotContain(report.Alarms, alarm => alarm.Kind == AlarmKind.SensorFault);
    }

    [Fact]
    public void Without_pollutants_plant_or_river_every_probe_has_failed()
    {
        using ClosedLoop loop = new(Setup(Sewer));
        loop.Advance(loop.World.Now.Utc.AddHours(1), _ => { });
        Assert.Equal(
            Enumerable.Repeat(Quality.Failed, 10),
            loop.Control.Edges[0].Report().Probes.Values.Select(probe => probe.Quality)
        );
    }

    [Theory]
    [InlineData(SetPointKind.Outflow)]
    [InlineData(SetPointKind.Oxygen)]
    public void Of_the_two_plans_only_the_one_that_was_lost_is_sent_again(SetPointKind lost)
    {
        (List<SetPointKind> sent, TankReport report) = Coordinate(Town, lost);
        Assert.Equal([SetPointKind.Outflow, SetPointKind.Oxygen, lost], sent);
        Assert.Equal((Mode.Coordinated, 2.5), (report.Mode, report.OxygenSetPointMgL.OrNull()));
    }

    [Fact]
    public void A_tank_that_is_only_watched_still_takes_the_oxygen_plan()
    {
        (List<SetPointKind> sent, TankReport report) = Coordinate(
            Town.Replace("600}", "600}, controlled: false", StringComparison.Ordinal)
        );
        Assert.Equal([SetPointKind.Opening, SetPointKind.Oxygen], sent);
        Assert.Equal(2.5, report.OxygenSetPointMgL.OrNull());
    }

    [Fact]
    public void An_edge_without_aeration_is_sent_no_oxygen_plan() =>
        Assert.Equal([SetPointKind.Outflow], Coordinate(Town.Replace(Aeration, "", StringComparison.Ordinal)).Sent);

    [Fact]
    public async Task On_real_sockets_a_probe_arrives_and_an_oxygen_plan_holds_the_register_until_its_lease_ends()
    {
        await using HardwareRig rig = await HardwareRig.StartAsync(Setup(Town), new RigOptions());
        using IModbusClient meter = new ModbusLine(ModbusFraming.Tcp, "127.0.0.1", rig.ModbusPort).Open();
        async Task<double> RegisterAfterAsync(int minutes, ushort address)
        {
            for (int minute = 0; minute < minutes; minute++)
                await rig.StepAsync();
            ModbusReply reply = await meter.ReadAsync(
                new ModbusUnit(1, Patience.Limit),
                ModbusTable.Holding,
                address,
                2,
                TestContext.Current.CancellationToken
            );
            return new ModbusPoint(ModbusTable.Holding, address, new RegisterFormat(RegisterType.Float32)).Decode(
                reply.Cells
            );
        }

        // The coordinator listens at minutes 0, 5, 10 and so on.
        double ammoniumMgL = await RegisterAfterAsync(6, address: 38);
        TankReport heard = rig.Coordinator!.Node.LatestReportOf("inlet")!;
        Assert.Equal(
            (ammoniumMgL, 10, 0.7),
            (heard.Probe(Input.ReactorAmmonium), heard.Probes.Count, heard.OxygenSetPointMgL.OrNull())
        );
        rig.Coordinator.Link.Send(
            "inlet",
            new Plan
            {
                CoordinatorEpoch = 1,
                Number = 1,
                EdgeBoot = heard.Boot,
                AnswersReport = heard.Number,
                Kind = SetPointKind.Oxygen,
                LeaseS = 900,
                StepS = 300,
                SetPoints = [2.5],
            }
        );
        Assert.Equal(2.5, await RegisterAfterAsync(10, address: 208));
        Assert.Equal(
            new CommandEcho(1, 1, Verdict.Accepted, ""),
            rig.Coordinator.Node.LatestReportOf("inlet")?.OxygenEcho
        );

        // The plan answers the report of minute 5, so it holds through minute 19.
        await rig.SetLinkAsync(0, isUp: false);
        Assert.Equal(2.5, await RegisterAfterAsync(4, address: 208));
        Assert.Equal(0.7f, await RegisterAfterAsync(1, address: 208));
        Assert.Equal(0.7f, rig.World.Downstream?.Plant?.OxygenSetPointGM3);
    }

    // Four minutes, within one planning step, in which the first plan of one kind may get lost.
    private (List<SetPointKind> Sent, TankReport Report) Coordinate(string scenario, SetPointKind? lost = null)
    {
        RunSetup setup = Setup(scenario);
        World world = new(setup);
        MemoryLink link = new(0, 1);
        List<SetPointKind> sent = [];
        using EdgeNode edge = new(world.Sites[0].Site, world.Sites[0], link.LineTo("inlet"), null, boot: 1);
        using CoordinatorNode coordinator = new(setup.Scenario.Coordinator, link, null, epoch: 1, new SteadyPlanner());
        Queue<EdgeCommand> line = link.LineTo("inlet").Commands;
        for (int minute = 0; minute < 4; minute++, world.Advance())
        {
            edge.Sense(world.Now);
            coordinator.Run(world.Now);
            Plan[] plans = [.. line.Cast<Plan>()];
            sent.AddRange(plans.Select(plan => plan.Kind));
            line.Clear();
            foreach (Plan plan in plans.Where(plan => minute > 0 || plan.Kind != lost))
                line.Enqueue(plan);
            edge.Act();
        }

        return (sent, edge.Report());
    }

    private RunSetup Setup(string text)
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find(folder.Write("town.yaml", text)), new ProblemList());
        return new RunSetup(scenario, Weather.MadeUp(scenario, 1));
    }

    private sealed class SteadyPlanner : INetworkPlanner
    {
        public IReadOnlyList<Trajectory?> Plan(NetworkState state) =>
            [
                new Trajectory(SetPointKind.Outflow, [0.3], "")
                {
                    Oxygen = new Trajectory(SetPointKind.Oxygen, [2.5], ""),
                },
            ];
    }
}
