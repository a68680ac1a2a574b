using System.Diagnostics;
using System.Globalization;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Coordinator.Hosting;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.FieldIo.Modbus;
using TankEdge.Link.Mqtt;
using TankEdge.Rig;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Benchmarks;

/// <summary>
/// The published edge on Linux, with Modbus TCP, MQTT to a coordinator, the journal and the status pages. Its level
/// swings slowly with noise on it, so that every report and every trace has news.
/// </summary>
internal sealed class EdgeBenchmark : IAsyncDisposable
{
    private const string Published = "artifacts/publish/linux-x64/edge/tankedge-edge";
    private const int StatusPort = 19480;

    private static readonly ModbusPoint[] Points =
    [
        .. ((ushort[])[0, 2, 4, 6]).Select(address => new ModbusPoint(
            ModbusTable.Holding,
            address,
            new(RegisterType.Float32)
        )),
    ];

    private readonly string folder = Directory
        .CreateDirectory($"artifacts/benchmarks/edge-{Environment.ProcessId}")
        .FullName;
    private readonly RegisterBank bank = new();
    private readonly HttpClient http = new() { BaseAddress = new Uri($"http://127.0.0.1:{StatusPort}") };
    private readonly ModbusServer server;
    private readonly EmbeddedBroker broker;
    private readonly LinkRelay relay;
    private readonly CoordinatorStation coordinator;
    private readonly System.Diagnostics.Process edge;
    private double siteS;

    private EdgeBenchmark(EmbeddedBroker broker, double cycleS, bool isAccelerated)
    {
        this.broker = broker;
        relay = new LinkRelay(broker.OwnAccess);
        Array.ForEach(Points, point => bank.Set(point, 0));
        server = new ModbusServer(
            new IPEndPoint(IPAddress.Loopback, 0),
            new Dictionary<byte, RegisterBank> { [1] = bank }
        );
        var network = ScenarioFile.Read(ScenarioFile.Find("astlingen"), new ProblemList()).Coordinator;
        coordinator = new CoordinatorStation(
            network with
            {
                History = new(Path.Combine(folder, "history")),
            },
            broker.OwnAccess,
            NullLogger.Instance
        );
        string site = Path.Combine(folder, "site.yaml");
        File.WriteAllText(
            site,
            $$$"""
            {kind: site, version: 1, id: T2, cycleS: {{{cycleS}}}, status: {listen: "127.0.0.1:{{{StatusPort}}}"},
             tank: {depthM: 5, volumeM3: 1948, outlet: {openFlowLps: 140}, staticOpening: 0.2366},
             catchments: [{areaHa: 23}],
             devices: {plc: {modbus: "tcp://127.0.0.1:{{{server.Port}}}", timeoutS: 10}},
             inputs: {level: {device: plc, holding: 0, type: float32},
                      outflow: {device: plc, holding: 2, type: float32},
                      rainTotal: {device: plc, holding: 4, type: float32}},
             outputs: {valve: {device: plc, holding: 6, type: float32}},
             link: {broker: "127.0.0.1:{{{relay.Entrance.Port}}}", network: astlingen}}
            """
        );
        edge = Bench.Start(Published, isAccelerated ? [site, "--accelerate", $"{cycleS * 2500}"] : [site]);
        edge.BeginOutputReadLine();
    }

    private double ResidentMiB => ProcessFigure("status", "VmRSS:") / 1024;

    private double PeakMiB => ProcessFigure("status", "VmHWM:") / 1024;

    public static async Task RunAsync()
    {
        if (!OperatingSystem.IsLinux() || !File.Exists(Published))
        {
            Console.WriteLine("Skipped: it needs Linux, and 'build.ps1 publish linux-x64' first.");
            return;
        }

        await using (EdgeBenchmark run = await StartAsync(cycleS: 1, isAccelerated: false))
        {
            await run.UntilAsync(90);
            TimeSpan before = run.edge.TotalProcessorTime;
            await run.UntilAsync(210);
            Console.WriteLine(
                $"Real time, 1 s cycle: {(run.edge.TotalProcessorTime - before).TotalSeconds / 120:P2} of a core over "
                    + $"120 s, {run.ResidentMiB:0} MiB resident, peak {run.PeakMiB:0}"
            );
        }

        await using (EdgeBenchmark run = await StartAsync(cycleS: 1, isAccelerated: true))
        {
            await run.UntilAsync(86400);
            double keptBytes = Directory
                .GetFiles(Path.Combine(run.folder, "data", "T2"))
                .Sum(file => new FileInfo(file).Length);
            Console.WriteLine(
                $"One accelerated day, 1 s cycle: {run.ProcessFigure("io", "write_bytes:") / 1e6:0.0} MB written to "
                    + $"disk, {keptBytes / 1e6:0.0} MB kept, "
                    + $"{run.relay.Bytes / 1e6:0.0} MB of MQTT"
            );
        }

        await using (EdgeBenchmark run = await StartAsync(cycleS: 5, isAccelerated: true))
        {
            foreach (int day in (int[])[1, 5, 10, 15, 20, 25, 30])
            {
                await run.UntilAsync(day * 86400);
                Console.WriteLine(
                    $"Accelerated, 5 s cycle, day {day}: {run.ResidentMiB:0} MiB resident, peak {run.PeakMiB:0}"
                );
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        edge.Kill();
        await edge.WaitForExitAsync();
        foreach (IAsyncDisposable part in (IAsyncDisposable[])[coordinator, relay, broker, server])
            await part.DisposeAsync();
        edge.Dispose();
        http.Dispose();
        Directory.Delete(folder, recursive: true);
    }

    private static async Task<EdgeBenchmark> StartAsync(double cycleS, bool isAccelerated) =>
        new(await EmbeddedBroker.StartAsync(new IPEndPoint(IPAddress.Loopback, 0)), cycleS, isAccelerated);

    private double ProcessFigure(string file, string label) =>
        double.Parse(
            File.ReadLines($"/proc/{edge.Id}/{file}")
                .First(line => line.StartsWith(label, StringComparison.Ordinal))[label.Length..]
                .Trim()
                .Split(' ')[0],
            CultureInfo.InvariantCulture
        );

    // Follows the edge's clock by its reports, and scrapes its metrics once a minute of real time, as Prometheus would.
    private async Task UntilAsync(double endS)
    {
        for (var scraped = Stopwatch.StartNew(); siteS < endS && !edge.HasExited; await Task.Delay(1))
        {
            coordinator.Node.Run(new Moment(siteS, DateTime.UtcNow));
            siteS = coordinator.Node.LatestReportOf("T2")?.UptimeS ?? 0;
            double levelM = 2.5 + (2 * Math.Sin(siteS / 20_000)) + (0.02 * Random.Shared.NextDouble());
            bank.Set(Points[0], levelM);
            bank.Set(Points[1], bank.Get(Points[3]) * 140 * Math.Sqrt(levelM / 5));
            bank.Set(Points[2], Math.Floor(siteS / 3600) / 5);
            if (scraped.Elapsed.TotalSeconds < 60)
                continue;
            scraped.Restart();
            await http.GetStringAsync(new Uri("/metrics", UriKind.Relative));
        }
    }
}
