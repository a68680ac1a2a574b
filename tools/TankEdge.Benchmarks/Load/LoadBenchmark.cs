using System.Diagnostics;
using System.Globalization;
using System.Net;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Files;
using TankEdge.Link.Mqtt;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Storage.History;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// 100 and 1,000 edge nodes on the shipped coordinator, in its own process, through Mosquitto and its restart.
/// </summary>
internal sealed class LoadBenchmark : IDisposable
{
    private const int ReportEveryS = 10;
    private const int BatchS = 30;
    private const int WaitMaxS = 120;

    // Long enough for the waits between attempts to reach their ceiling.
    private const int OutageS = 30;

    // A longer run shows more of the memory's course.
    private static readonly int SteadyS = int.TryParse(
        Environment.GetEnvironmentVariable("TANKEDGE_LOAD_SECONDS"),
        CultureInfo.InvariantCulture,
        out int seconds
    )
        ? seconds
        : 90;

    private readonly Fleet fleet;
    private readonly System.Diagnostics.Process coordinator;
    private readonly HttpClient http;
    private readonly PeriodicTimer beat = new(TimeSpan.FromSeconds(1));
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<long> residentMiB = [];
    private long cycles;

    private LoadBenchmark(Fleet fleet, int coordinatorId, IPEndPoint status)
    {
        this.fleet = fleet;
        coordinator = System.Diagnostics.Process.GetProcessById(coordinatorId);
        http = new() { BaseAddress = new Uri($"http://{status}") };
    }

    public static async Task RunAsync()
    {
        if (Mosquitto.Program is not { } mosquitto)
        {
            Console.WriteLine("Skipped: Mosquitto is not installed.");
            return;
        }

        foreach (int nodes in (int[])[1000, 100])
        {
            string folder = Directory.CreateDirectory($"artifacts/benchmarks/load-{Environment.ProcessId}").FullName;
            Console.WriteLine($"{nodes} nodes:");
            await RunAsync(nodes, mosquitto, Directory.CreateDirectory(Path.Combine(folder, "files")).FullName);
            Directory.Delete(folder, recursive: true);
        }
    }

    public void Dispose()
    {
        coordinator.Dispose();
        http.Dispose();
        beat.Dispose();
    }

    private static async Task RunAsync(int nodes, string mosquitto, string folder)
    {
        string text = PlannerBenchmark
            .Generate(nodes)
            .Replace(
                "{strategy: predictive}",
                $"{{strategy: equal-filling, stepS: {ReportEveryS}}}",
                StringComparison.Ordinal
            );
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
        RunSetup setup = new(scenario, Weather.MadeUp(scenario, seed: 1));
        IPEndPoint at = Ports.Free(IPAddress.Loopback);
        string file = new RigFiles(setup, folder, new RigBroker(at.ToString(), "Mosquitto"), null).WriteNetwork(
            Ports.Free(IPAddress.Loopback)
        );
        CoordinatorSettings settings = NetworkFile.Read(SourceFile.Read(file), new ProblemList());
        Task<Child> StartBrokerAsync() => Mosquitto.StartAsync(mosquitto, at, folder, null, CancellationToken.None);

        await using Child service = new(
            "the coordinator",
            Child.Tethered(ServicePrograms.StartOf([.. ServicePrograms.Find(ServicePrograms.Coordinator, null), file]))
        );
        await using Fleet fleet = new(setup, new BrokerAccess(at.Address.ToString(), at.Port), ReportEveryS, BatchS);
        using LoadBenchmark run = new(fleet, service.Id, settings.Status.Listen);
        await using (await StartBrokerAsync())
            await run.MeasureSteadyAsync(at, scenario.Network.Id);
        await run.CycleAsync(OutageS);
        await using (await StartBrokerAsync())
            await run.MeasureReturnAsync(settings.History.Folder);
    }

    private async Task MeasureSteadyAsync(IPEndPoint broker, string group)
    {
        using PlanTap tap = new();
        await tap.ListenAsync(broker, group);
        await CycleAsync(WaitMaxS, () => fleet.HavePlansSince(default));
        TimeSpan cpu = coordinator.TotalProcessorTime;
        TimeSpan from = clock.Elapsed;
        await CycleAsync(SteadyS);
        double share = (coordinator.TotalProcessorTime - cpu) / (clock.Elapsed - from);
        Console.WriteLine(
            $"  reports: {fleet.ReportsSent} sent, {await ReportsReceivedAsync()} received; "
                + $"the coordinator takes {share:P1} of a core"
        );
        (long Number, DateTime MadeUtc)[] plans = [.. tap.Plans(stepsApartMin: TimeSpan.FromSeconds(4))];
        await Task.Delay(TimeSpan.FromSeconds(2));
        double[] ms =
        [
            .. plans
                .Where(plan => fleet.Arrivals.ContainsKey(plan.Number))
                .Select(plan => (fleet.Arrivals[plan.Number] - plan.MadeUtc).TotalMilliseconds)
                .Order(),
        ];
        Console.WriteLine(
            $"  plans: {plans.Max(plan => plan.Number)} made, {ms.Length} arrived; from plan to edge: median "
                + $"{Bench.Median(ms):0} ms, 99th percentile {ms[(int)(0.99 * ms.Length)]:0} ms, longest {ms[^1]:0} ms"
        );
    }

    private async Task MeasureReturnAsync(string history)
    {
        DateTime restarted = DateTime.UtcNow;
        await CycleAsync(WaitMaxS, () => fleet.IsOnline);
        double onlineS = (DateTime.UtcNow - restarted).TotalSeconds;
        await CycleAsync(WaitMaxS, () => fleet.HavePlansSince(restarted));
        Console.WriteLine(
            $"  after {OutageS} s without a broker: all online in {onlineS:0} s, "
                + $"all with a new plan in {(DateTime.UtcNow - restarted).TotalSeconds:0} s"
        );
        await CycleAsync(BatchS);
        fleet.CloseJournals();
        await CycleAsync(WaitMaxS, () => fleet.IsAllConfirmed);
        HistoryReader reader = new(history, null, new ProblemList());
        DateTime from = restarted.AddDays(-1);
        DateTime to = restarted.AddDays(1);
        int kept = reader
            .Samples(from, to)
            .Concat(reader.Events(from, to))
            .Count(entry => entry.TankId != IHistory.Coordinator);
        Console.WriteLine(
            $"  over the whole run: {fleet.ReportsSent} reports sent, {await ReportsReceivedAsync()} received; "
                + $"{fleet.RecordsStored} records made, {kept} in the history; "
                + $"{fleet.MessagesDropped + await CounterAsync("messages_dropped")} messages dropped"
        );
        Console.WriteLine($"  the coordinator's resident MiB, every {ReportEveryS} s: {string.Join(' ', residentMiB)}");
        string loads = File.Exists("/proc/loadavg") ? await File.ReadAllTextAsync("/proc/loadavg") : "unknown";
        Console.WriteLine($"  load average: {loads.Split(' ')[0]}");
    }

    private async Task CycleAsync(int secondsMax, Func<bool>? isDone = null)
    {
        for (int second = 0; second < secondsMax && isDone?.Invoke() != true; second++)
        {
            await beat.WaitForNextTickAsync();
            fleet.RunCycle(new Moment(clock.Elapsed.TotalSeconds, DateTime.UtcNow));
            coordinator.Refresh();
            if (++cycles % ReportEveryS == 0)
                residentMiB.Add(coordinator.WorkingSet64 >> 20);
        }

        if (isDone?.Invoke() == false)
            Console.WriteLine($"  GAVE UP after waiting {secondsMax} s.");
    }

    // The edges stand still meanwhile, so that nothing is on its way.
    private async Task<long> ReportsReceivedAsync()
    {
        for (int tries = 0; tries < 10 && await CounterAsync("reports_received") < fleet.ReportsSent; tries++)
            await Task.Delay(300);
        return await CounterAsync("reports_received");
    }

    private async Task<long> CounterAsync(string name)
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
}
