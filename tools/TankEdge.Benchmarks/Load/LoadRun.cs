using System.Diagnostics;
using System.Globalization;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Files;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// The shipped coordinator in a process of its own, and a fleet that cycles each second of real time.
/// </summary>
internal sealed class LoadRun : IAsyncDisposable
{
    public const int ReportEveryS = 10;
    public const int BatchS = 30;
    public const int WaitMaxS = 120;

    private readonly Fleet fleet;
    private readonly CoordinatorSettings settings;
    private readonly Child service;
    private readonly System.Diagnostics.Process coordinator;
    private readonly HttpClient http;
    private readonly PeriodicTimer beat = new(TimeSpan.FromSeconds(1));
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long cycles;

    public LoadRun(Fleet fleet, string networkFile)
    {
        this.fleet = fleet;
        settings = NetworkFile.Read(SourceFile.Read(networkFile), new ProblemList());
        service = new Child(
            "the coordinator",
            Child.Tethered(
                ServicePrograms.StartOf([.. ServicePrograms.Find(ServicePrograms.Coordinator, null), networkFile])
            )
        );
        coordinator = System.Diagnostics.Process.GetProcessById(service.Id);
        http = new() { BaseAddress = new Uri($"http://{settings.Status.Listen}") };
    }

    public static string LoadAverage =>
        File.Exists("/proc/loadavg") ? File.ReadAllText("/proc/loadavg").Split(' ')[0] : "unknown";

    public TimeSpan Elapsed => clock.Elapsed;

    public TimeSpan CoordinatorCpu => coordinator.TotalProcessorTime;

    /// <summary>The coordinator's, every <see cref="ReportEveryS"/>.</summary>
    public List<long> ResidentMiB { get; } = [];

    /// <summary>The whole number in an environment variable.</summary>
    public static int Setting(string variable, int byDefault) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value)
            ? value
            : byDefault;

    /// <summary>A generated network with noisy sensors.</summary>
    /// <param name="control">The network's section of that name.</param>
    public static RunSetup SetupOf(int tanks, string control)
    {
        string text = PlannerBenchmark
            .Generate(tanks)
            .Replace("{strategy: predictive}", control, StringComparison.Ordinal);
        Scenario scenario = ScenarioFile.Read(
            SourceFile.FromText(
                "generated",
                $"{text}cycleS: 1\nimperfections: {{levelNoiseM: 0.005, flowNoisePercent: 2}}\n"
            ),
            new ProblemList()
        );
        scenario = scenario with
        {
            Sites =
            [
                .. scenario.Sites.Select(site =>
                    site with
                    {
                        Control = site.Control with { ReportEveryS = ReportEveryS },
                    }
                ),
            ],
        };
        return new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1));
    }

    public async Task CycleAsync(int secondsMax, Func<bool>? isDone = null)
    {
        for (int second = 0; second < secondsMax && isDone?.Invoke() != true; second++)
        {
            await beat.WaitForNextTickAsync();
            fleet.RunCycle(new Moment(clock.Elapsed.TotalSeconds, DateTime.UtcNow));
            coordinator.Refresh();
            if (++cycles % ReportEveryS == 0)
                ResidentMiB.Add(coordinator.WorkingSet64 >> 20);
        }

        if (isDone?.Invoke() == false)
            Console.WriteLine($"  GAVE UP after waiting {secondsMax} s. The links: {fleet.LinkStates}");
    }

    /// <summary>
    /// Ends the recording, lets the journals drain, and reads which of their records the history has.
    /// </summary>
    public async Task<(string TankId, long Number)[]> DrainAsync()
    {
        await CycleAsync(BatchS);
        fleet.CloseJournals();
        await CycleAsync(WaitMaxS, () => fleet.IsAllConfirmed);
        HistoryReader reader = new(settings.History.Folder, null, new ProblemList());
        DateTime from = DateTime.UtcNow.AddDays(-1);
        DateTime to = DateTime.UtcNow.AddDays(1);
        return
        [
            .. reader
                .Samples(from, to)
                .Concat(reader.Events(from, to))
                .Where(entry => entry.TankId != IHistory.Coordinator)
                .Select(entry => (entry.TankId, entry.Record.Number)),
        ];
    }

    public async Task<long> CounterAsync(string name)
    {
        string metrics = await http.GetStringAsync(new Uri("metrics", UriKind.Relative));
        return long.Parse(
            metrics
                .Split('\n')
                .Single(line => line.StartsWith($"tankedge_{name}", StringComparison.Ordinal))
                .Split(' ')[^1],
            CultureInfo.InvariantCulture
        );
    }

    public async ValueTask DisposeAsync()
    {
        coordinator.Dispose();
        http.Dispose();
        beat.Dispose();
        await service.DisposeAsync();
    }
}
