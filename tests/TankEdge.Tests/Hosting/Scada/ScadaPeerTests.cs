using System.Globalization;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.Hosting.Scada;

/// <summary>An edge and its coordinator as processes, and other people's Modbus clients.</summary>
public sealed class ScadaPeerTests
{
    private const string Clients = "clients: {scada: {address: 127.0.0.1, write: true}}";

    [Fact]
    public async Task Mbpoll_and_pymodbus_read_both_servers_from_the_printed_map_and_mbpoll_commands_through_each()
    {
        Peers.Program("mbpoll", "mbpoll");
        PeerPrograms.RequirePymodbus();
        string broker = $"127.0.0.1:{Peers.FreePort()}";
        int edgePort = Peers.FreePort();
        int coordinatorPort = Peers.FreePort();
        Uri console = new($"http://127.0.0.1:{Peers.FreePort()}");
        using RunningEdge edge = new($"link: {{broker: '{broker}', network: small, reportEveryS: 1}}");
        string network = edge.Folder.Write(
            "network.yaml",
            $$$"""
            kind: network
            version: 1
            id: small
            tanks:
              P1: {drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
              P2: {drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
            control: {strategy: none}
            broker: {listen: "{{{broker}}}"}
            status: {listen: "127.0.0.1:{{{Peers.FreePort()}}}"}
            console: {listen: "{{{console.Authority}}}"}
            modbusServer:
              listen: 127.0.0.1:{{{coordinatorPort}}}
              {{{Clients}}}
              tanks: {P1: {number: 32}, P2: {number: 1}}
            """
        );
        using ChildProcess coordinator = Tool.Start("tankedge-coordinator", network);
        await coordinator.LineWithAsync("Modbus is served");
        using ChildProcess process = edge.Start();
        await edge.PumpAsync(true);

        // The edge's server is turned on while it runs.
        edge.Folder.Write("site.yaml", $"{edge.Text}\nmodbusServer: {{listen: '127.0.0.1:{edgePort}', {Clients} }}");
        await process.LineWithAsync("Modbus is served");
        Served atEdge = await Served.OfAsync(edge, edge.SitePath, edgePort);
        Served atCoordinator = await Served.OfAsync(edge, network, coordinatorPort);
        foreach (Served server in (Served[])[atEdge, atCoordinator])
        {
            await server.UntilAsync("P1/levelM", 2.5);
            Assert.Equal(2.5, await server.MbpollAsync("P1/levelM"));
            Assert.Equal(1, await server.MbpollAsync("P1/pumpStarts"));
            Dictionary<string, double> read = await server.PymodbusAsync();
            Assert.Equal(server.Map.Rows.Keys.Order(), read.Keys.Order());
            Assert.Equal((2.5, 1, 0), (read["P1/levelM"], read["P1/levelM.quality"], read["P1/alarms.overflow"]));
            Assert.Equal((double.NaN, 0), (read["P1/probes.codMgL"], read["P1/probes.codMgL.quality"]));
            await server.UntilAsync("P1/life", life => life != read["P1/life"]);

            await server.CommandAsync(ScadaAction.Opening);
            await server.UntilAsync("P1/mode", (int)Mode.Manual);
            await server.CommandAsync(ScadaAction.Automatic);
            await server.UntilAsync("P1/mode", (int)Mode.Autonomous);
        }

        Assert.Equal(double.NaN, (await atCoordinator.PymodbusAsync())["P2/levelM"]);
        await coordinator.LineWithAsync("modbus:127.0.0.1, manual: P1: Manual opening of 100 % for 10 min.");

        edge.SetLevel(4.5);
        await atCoordinator.UntilAsync("P1/alarms.overflow", (int)AlarmState.Unacknowledged);
        await atCoordinator.CommandAsync(ScadaAction.AcknowledgeAll);
        await atEdge.UntilAsync("P1/alarms.overflow", (int)AlarmState.Acknowledged);
    }

    private sealed record Served(RunningEdge Edge, string MapPath, PrintedMap Map, int Port)
    {
        public static async Task<Served> OfAsync(RunningEdge edge, string file, int port)
        {
            string path = $"{file}.csv";
            Assert.Equal(0, (await Tool.RunAsync("modbus-map", file, "--out", path)).Status);
            return new Served(edge, path, new PrintedMap(File.ReadAllText(path)), port);
        }

        public Task UntilAsync(string name, double value) => UntilAsync(name, read => read == value);

        /// <summary>Reads after each cycle of the edge.</summary>
        public async Task UntilAsync(string name, Func<double, bool> isWanted)
        {
            using CancellationTokenSource patience = Patience.Start();
            using ScadaMaster master = new(Port, Map);
            while (await master.ReadAsync(name) is var value && !isWanted(value))
            {
                Assert.False(patience.IsCancellationRequested, $"{name} is still {value}.");
                await Edge.RequestsAsync(1);
            }
        }

        public async Task<double> MbpollAsync(string name)
        {
            string line = (await RunMbpollAsync(name, "")).Split('\n').Single(line => line.StartsWith('['));
            return double.Parse(line.Split(':')[1], CultureInfo.InvariantCulture);
        }

        public async Task CommandAsync(ScadaAction action)
        {
            (string, int)[] writes =
            [
                ("trigger", 0),
                ("action", (int)action),
                ("durationMin", 10),
                ("setPoint", 1),
                ("trigger", 1),
            ];
            foreach ((string name, int value) in writes)
                await RunMbpollAsync($"P1/command.{name}", $"{value}");
            await UntilAsync("P1/command.verdict", verdict => verdict != (int)ScadaVerdict.Waiting);
            Assert.Equal((int)ScadaVerdict.Accepted, await MbpollAsync("P1/command.verdict"));
        }

        public async Task<Dictionary<string, double>> PymodbusAsync()
        {
            using ChildProcess python = new(
                "/usr/bin/python3",
                Repository.PathTo("tests/peers/modbus_master.py"),
                MapPath,
                $"{Port}"
            );
            Assert.True(await python.ExitAsync() == 0, python.Errors);
            return python
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));
        }

        // It counts from 1, as the digits after a reference's 4 do.
        private async Task<string> RunMbpollAsync(string name, string value)
        {
            MapRow row = Map[name];
            string type = row.Type switch
            {
                RegisterType.Float32 => "4:float",
                RegisterType.Uint32 => "4:int",
                _ => "4",
            };
            string register = $"{row.Reference}"[1..].TrimStart('0');
            string arguments =
                $"-m tcp -p {Port} -a {row.UnitId} -r {register} -t {type} -B -o 10 -1 127.0.0.1 {value}";
            using ChildProcess poll = new(Peers.Program("mbpoll", "mbpoll"), arguments.TrimEnd().Split(' '));
            Assert.True(await poll.ExitAsync() == 0, poll.Output + poll.Errors);
            return poll.Output;
        }
    }
}
