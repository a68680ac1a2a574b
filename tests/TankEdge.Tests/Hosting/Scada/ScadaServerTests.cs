using System.Net;
using System.Net.Sockets;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;

namespace TankEdge.Tests.Hosting.Scada;

public sealed class ScadaServerTests : IDisposable
{
    private readonly ServedEdge edge = new();
    private readonly ScadaMaster master;

    public ScadaServerTests() => master = new ScadaMaster(edge.Port, edge.Map);

    public void Dispose()
    {
        master.Dispose();
        edge.Dispose();
    }

    [Fact]
    public async Task A_value_that_is_not_yet_known_failed_or_stale_is_not_a_number_and_says_why()
    {
        async Task<(double, Quality)> LevelAsync() =>
            (await master.ReadAsync("T7/levelM"), (Quality)await master.ReadAsync("T7/levelM.quality"));

        Assert.Equal((double.NaN, Quality.Missing), await LevelAsync());
        edge.Run();
        Assert.Equal((1.25, Quality.Good), await LevelAsync());
        edge.Clock.Advance(ServedEdge.StaleAfter);
        Assert.Equal((double.NaN, Quality.Stale), await LevelAsync());
        edge.LevelM = Reading.Bad(Quality.Failed);
        edge.Run(60);
        Assert.Equal((double.NaN, Quality.Failed), await LevelAsync());
    }

    [Fact]
    public async Task When_the_cycle_stops_the_life_counter_stands_and_nothing_but_qualities_has_a_value()
    {
        edge.Run(3);
        Assert.Equal(3, await master.ReadAsync("T7/life"));
        edge.Clock.Advance(ServedEdge.StaleAfter);
        foreach (string name in edge.Map.Rows.Keys.Where(name => !name.Contains("command.")))
        {
            double value = await master.ReadAsync(name);
            bool isRight =
                name == "T7/life" ? value == 3
                : name.EndsWith("quality", StringComparison.Ordinal) ? value == (int)Quality.Stale
                : value is double.NaN or ushort.MaxValue or uint.MaxValue;
            Assert.True(isRight, $"{name} is {value}.");
        }
    }

    [Fact]
    public async Task A_block_comes_from_one_cycle_while_the_cycles_race_and_the_life_counter_wraps()
    {
        TankReport report = edge.Run().Tanks[0].Report!;
        using CancellationTokenSource done = new();
        void Race()
        {
            for (int life = 2; life < 40_000 || !done.IsCancellationRequested; life++)
            {
                TankReport next = report with { LevelM = Reading.Of(life % 32768 / 7.0) };
                edge.Server.Show(new ServiceStatus("T7", [new TankView("T7", false, next)], [], []));
            }
        }

        Task racing = Task.Run(Race, TestContext.Current.CancellationToken);
        try
        {
            for (int read = 0; read < 200; read++)
            {
                ushort[] block = (await master.ReadAsync(0, 125)).Cells;
                double levelM = new RegisterFormat(RegisterType.Float32).Decode(
                    block.AsSpan(edge.Map["T7/levelM"].Address)
                );
                Assert.True(levelM == (float)(block[0] / 7.0) || (block[0], levelM) == (1, 1.25));
            }
        }
        finally
        {
            await done.CancelAsync();
            await racing.Patiently();
        }
    }

    [Theory]
    [InlineData(0, ModbusTable.Holding)]
    [InlineData(1, ModbusTable.Input)]
    [InlineData(17, ModbusTable.Holding)]
    [InlineData(255, ModbusTable.Input)]
    public async Task An_edge_answers_any_block_under_any_unit_id_with_either_function(byte unit, ModbusTable table)
    {
        edge.Run();

        // 1.25 is 0x3FA00000. The second read starts in the middle of it.
        Assert.Equal([0xFFFF, 0x3FA0, 0, 1, 0xFFFF], (await master.ReadAsync(19, 5, unit, table)).Cells);
        Assert.Equal([0, 1], (await master.ReadAsync(21, 2, unit, table)).Cells);
        foreach (int start in (int[])[1950, 65_411])
        {
            Assert.Equal(
                Enumerable.Repeat((ushort)0xFFFF, 125),
                (await master.ReadAsync(start, 125, unit, table)).Cells
            );
        }
    }

    [Fact]
    public async Task Each_client_has_its_own_word_order()
    {
        edge.Run();
        using ScadaMaster second = new(edge.Port, edge.Map, "127.0.0.2");
        Assert.Equal([0, 0x3FA0], (await second.ReadAsync(20, 2)).Cells);
    }

    [Theory]
    [InlineData("0100000001", 1)]
    [InlineData("2B0E0100", 1)]
    [InlineData("00", 1)]
    [InlineData("03", 3)]
    [InlineData("030000007E", 3)]
    [InlineData("0300000000", 3)]
    [InlineData("03FFFF0002", 2)]
    [InlineData("0600140001", 2)]
    [InlineData("0602C20001", 2)]
    [InlineData("1002C100020400010001", 2)]
    [InlineData("1002BC0002040001", 3)]
    public async Task A_request_that_cannot_be_met_gets_its_exception(string request, byte code)
    {
        Assert.Equal(code, (await master.AskAsync(Convert.FromHexString(request))).ExceptionCode);
        Assert.Equal(0, await master.ReadAsync("T7/life"));
    }

    [Fact]
    public async Task A_stranger_is_closed_at_once_counted_and_logged_once()
    {
        for (int attempt = 0; attempt < 3; attempt++)
        {
            using ScadaMaster stranger = new(edge.Port, edge.Map, "127.0.0.9");
            await stranger.ClosedAsync();
        }

        Assert.Equal(3, edge.Run().Figures.Single(figure => figure.Name == "modbusRefusals").Value);
        Assert.Single(edge.Log.Lines, line => line.Contains("127.0.0.9"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Dead_connections_lock_nobody_out_and_cost_a_polling_client_nothing(bool haveAsked)
    {
        List<ScadaMaster> dead = [];
        for (int count = 0; count < 3 * ScadaServer.ConnectionsMax; count++)
        {
            Assert.Equal(0, await master.ReadAsync("T7/life"));
            dead.Add(new ScadaMaster(edge.Port, edge.Map));
            if (haveAsked)
                await dead[^1].ReadAsync("T7/life");
            else
                dead[^1].Stream.WriteByte(0);
        }

        using ScadaMaster late = new(edge.Port, edge.Map);
        Assert.Equal((0, 0), (await late.ReadAsync("T7/life"), await master.ReadAsync("T7/life")));
        await dead[0].ClosedAsync();
        dead.ForEach(connection => connection.Dispose());
    }

    [Fact]
    public async Task A_client_that_does_not_speak_Modbus_is_closed()
    {
        master.Stream.Write("GET / HTTP/1.1\r\n\r\n"u8);
        await master.ClosedAsync();
    }

    [Fact]
    public async Task A_port_that_is_taken_is_a_trouble_until_it_is_free()
    {
        int port = Peers.FreePort();
        using TcpListener other = new(IPAddress.Loopback, port);
        other.Start();
        using ServedEdge blocked = new(port);
        Assert.Contains($"Cannot listen on 127.0.0.1:{port}", Assert.Single(blocked.Run(30).Troubles));
        Assert.Equal(Mode.Autonomous, blocked.Report.Mode);
        Assert.Single(blocked.Log.Lines, line => line.Contains("Cannot listen"));
        other.Stop();
        Assert.Empty(blocked.Run(10).Troubles);
        using ScadaMaster late = new(port, blocked.Map);
        Assert.Equal(1.25, await late.ReadAsync("T7/levelM"));
    }

    [Fact]
    public async Task Changed_clients_rights_and_ports_apply_while_it_runs()
    {
        using ScadaMaster second = new(edge.Port, edge.Map, "127.0.0.2");
        await second.ReadAsync("T7/life");
        const string onlyReading = "{scada: {address: 127.0.0.1}}";
        edge.Server.Reconfigure(ServedEdge.SiteWith(onlyReading, edge.Port).ModbusServer);
        await second.ClosedAsync();
        Assert.Equal(1, (await master.AskAsync(Pdu.WriteOne(ModbusTable.Holding, 700, 1))).ExceptionCode);

        int port = Peers.FreePort();
        edge.Server.Reconfigure(ServedEdge.SiteWith(onlyReading, port).ModbusServer);
        await master.ClosedAsync();
        using ScadaMaster moved = new(port, edge.Map);
        Assert.Equal(0, await moved.ReadAsync("T7/life"));
        edge.Server.Reconfigure(null);
        await moved.ClosedAsync();
    }

    [Fact]
    public void While_it_is_off_a_cycle_allocates_nothing()
    {
        edge.Server.Reconfigure(null);
        ServiceStatus status = edge.Run();
        long before = GC.GetAllocatedBytesForCurrentThread();
        ServiceStatus shown = edge.Server.Show(status);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Same(status, shown);
    }

    [Fact]
    public async Task A_coordinator_shows_each_tank_under_its_unit_and_follows_a_changed_network()
    {
        TankReport report = edge.Run().Tanks[0].Report! with
        {
            OutflowM3s = Reading.Of(1e300),
            Probes = new Dictionary<Input, Reading> { [Input.Cod] = Reading.Of(300) },
            Alarms =
            [
                new(AlarmKind.DryRun, AlarmState.Shelved) { Subject = "throttle" },
                new(AlarmKind.DryRun, AlarmState.Acknowledged) { Subject = "emptying" },
            ],
        };
        ScadaSettings? settings = ScadaFiles.Network(edge.Port, ("A", 1), ("B", 1000), ("C", 2));
        edge.Server.Reconfigure(settings);
        TankView[] tanks = [new("A", false, report) { IsStale = true }, new("B", true, report), new("C", false, null)];
        edge.Server.Show(new ServiceStatus("net", tanks, [], ["tanks-silent: Nothing is heard."]));
        using ScadaMaster scada = new(edge.Port, PrintedMap.Of(settings));
        (string Name, double Value)[] expected =
        [
            ("/alarms.tanks-silent", 1),
            ("/alarms.planner-failing", 0),
            ("A/levelM", double.NaN),
            ("A/quality", (int)Quality.Stale),
            ("B/levelM", 1.25),
            ("B/outflowLps.quality", (int)Quality.OutOfRange),
            ("B/probes.codMgL", 300),
            ("B/alarms.dry-run", (int)AlarmState.Acknowledged),
            ("C/quality", (int)Quality.Missing),
        ];
        foreach ((string name, double value) in expected)
            Assert.Equal((name, value), (name, await scada.ReadAsync(name)));
        Assert.Equal((int)Quality.Stale, (await scada.ReadAsync(2001, 1, unit: 255)).Cells[0]);
        Assert.Equal(ExceptionCodes.GatewayPathDown, (await scada.ReadAsync(0, 1, unit: 2)).ExceptionCode);

        edge.Server.Reconfigure(ScadaFiles.Network(edge.Port, ("B", 1000)));
        Assert.Equal((1.25, 65535), (await scada.ReadAsync("B/levelM"), await scada.ReadAsync("A/quality")));
    }
}
