using System.Diagnostics;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Files;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;

namespace TankEdge.Benchmarks;

/// <summary>
/// The console over HTTP: a year of one tank's history, and the live overview of 1,000 tanks in a storm.
/// </summary>
internal static class ConsoleBenchmark
{
    private const int Tanks = 1000;
    private const int TanksWithHistory = 24;
    private const int Watchers = 10;
    private const double PeakM = 3.987;

    private static readonly DateTime NewYear = new(2023, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static async Task RunAsync()
    {
        string folder = Directory.CreateDirectory($"artifacts/benchmarks/console-{Environment.ProcessId}").FullName;
        Scenario scenario = ScenarioFile.Read(
            SourceFile.FromText("generated", PlannerBenchmark.Generate(Tanks)),
            new ProblemList()
        );
        scenario = Strategy.Apply(scenario, "equal-filling", new ProblemList());
        using ClosedLoop loop = new(
            new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1)) { PredictsLevels = true }
        );
        CoordinatorNode node = loop.Control.Coordinator
            ?? throw new InvalidOperationException("The scenario has no coordinator.");
        using (DiskHistory history = new(new HistorySettings(folder), NullLogger.Instance))
        {
            await FillAsync(history);
            using ControlDesk desk = new(scenario.Coordinator, node, loop.Control.Link, NullLogger.Instance);
            await using ConsoleServer server = await ConsoleServer.StartAsync(
                new ConsoleSettings { Listen = new IPEndPoint(IPAddress.Loopback, 0) },
                "",
                desk,
                history,
                NullLogger.Instance
            );
            using HttpClient http = new() { BaseAddress = new Uri(server.Address) };
            await TimeYearAsync(http);
            loop.Advance(loop.World.Now.Utc.AddHours(4), _ => { });
            await TimeOverviewAsync(http, loop, desk, node);
        }

        Directory.Delete(folder, recursive: true);
    }

    // One sample in each hour makes the same roll-ups as sixty would.
    private static async Task FillAsync(DiskHistory history)
    {
        static JournalRecord Sample(int hour) =>
            new()
            {
                Kind = RecordKind.Sample,
                Utc = NewYear.AddHours(hour),
                UptimeS = hour * 3600,
                Number = hour + 1,
                Epoch = 1,
                LevelM = hour == 5000 ? PeakM : 1 + Math.Sin(hour),
                OutflowM3s = 0.02,
                RainMm = 0.1,
                OverflowM3 = 0,
                MonitoredS = 3600,
            };
        foreach (int[] week in Enumerable.Range(0, 365 * 24).Chunk(168))
        {
            for (int tank = 0; tank < TanksWithHistory; tank++)
                history.Store($"T{tank}", new RecordBatch([.. week.Select(Sample)]));
            await HistoryBenchmark.StoredAsync(history, TanksWithHistory);
        }
    }

    private static async Task TimeYearAsync(HttpClient http)
    {
        List<double> milliseconds = [];
        double peakM = 0;
        for (int tank = 0; tank < TanksWithHistory; tank++)
        {
            long start = Stopwatch.GetTimestamp();
            string text = await http.GetStringAsync(
                new Uri($"api/tanks/T{tank}/history?from=2023-01-01&to=2024-01-01", UriKind.Relative)
            );
            milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            peakM = JsonSerializer
                .Deserialize<JsonElement>(text)
                .GetProperty("points")
                .EnumerateArray()
                .Max(point => point.GetProperty("levelMaxM").GetDouble());
        }

        Console.WriteLine(
            $"A year of one tank among {TanksWithHistory}: median {Bench.Median(milliseconds):0} ms, the first request "
                + $"{milliseconds[0]:0} ms, the longest after it {milliseconds.Skip(1).Max():0} ms; "
                + $"the peak of {PeakM} m is served as {peakM} m"
        );
    }

    private static async Task TimeOverviewAsync(
        HttpClient http,
        ClosedLoop loop,
        ControlDesk desk,
        CoordinatorNode node
    )
    {
        async Task<(List<double> GapsS, int Bytes)> WatchAsync()
        {
            List<double> gapsS = [];
            long last = 0;
            int bytes = 0;
            await using Stream stream = await http.GetStreamAsync(new Uri("api/overview/stream", UriKind.Relative));
            await foreach (
                SseItem<string> item in SseParser
                    .Create(stream)
                    .EnumerateAsync()
                    .Where(item => item.EventType == "overview")
                    .Take(31)
            )
            {
                if (last != 0)
                    gapsS.Add(Stopwatch.GetElapsedTime(last).TotalSeconds);
                last = Stopwatch.GetTimestamp();
                bytes = item.Data.Length;
            }

            return (gapsS, bytes);
        }

        var watching = Task.WhenAll(Enumerable.Range(0, Watchers).Select(_ => Task.Run(WatchAsync)));
        while (!watching.IsCompleted)
        {
            Array.ForEach(loop.Control.Edges, edge => edge.Sense(loop.World.Now));
            desk.Run(loop.World.Now, node.Run, []);
            Array.ForEach(loop.Control.Edges, edge => edge.Act());
            loop.World.Advance();
            await Task.Delay(1000);
        }

        double[] gaps = [.. (await watching).SelectMany(watcher => watcher.GapsS)];
        Console.WriteLine(
            $"{Tanks} tanks that all report each second, {Watchers} pages: an overview of "
                + $"{(await watching)[0].Bytes / 1000} kB every {gaps.Average():0.00} s, "
                + $"and {gaps.Max():0.00} s at the longest"
        );
    }
}
