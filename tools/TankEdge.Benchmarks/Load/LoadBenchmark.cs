using System.Net;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using static TankEdge.Benchmarks.Load.LoadRun;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// 100 and 1,000 edge nodes on the shipped coordinator, in its own process, through Mosquitto and its restart.
/// </summary>
internal sealed class LoadBenchmark(Fleet fleet, LoadRun run)
{
    // Long enough for the waits between attempts to reach their ceiling.
    private const int OutageS = 30;

    // A longer run shows more of the memory's course.
    private static readonly int SteadyS = Setting("TANKEDGE_LOAD_SECONDS", byDefault: 90);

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

    private static async Task RunAsync(int nodes, string mosquitto, string folder)
    {
        RunSetup setup = SetupOf(nodes, $"{{strategy: equal-filling, stepS: {ReportEveryS}}}");
        IPEndPoint at = Ports.Free(IPAddress.Loopback);
        string file = new RigFiles(setup, folder, new RigBroker(at.ToString(), "Mosquitto"), null).WriteNetwork(
            Ports.Free(IPAddress.Loopback)
        );
        LinkSettings link = new(new BrokerAccess(at.Address.ToString(), at.Port), setup.Scenario.Network.Id);
        Task<Child> StartBrokerAsync() => Mosquitto.StartAsync(mosquitto, at, folder, null, CancellationToken.None);

        await using Fleet fleet = new(new World(setup), _ => link, ReportEveryS, BatchS);
        await using LoadRun run = new(fleet, file);
        LoadBenchmark benchmark = new(fleet, run);
        await using (await StartBrokerAsync())
            await benchmark.MeasureSteadyAsync(at, link.Group);
        await run.CycleAsync(OutageS);
        await using (await StartBrokerAsync())
            await benchmark.MeasureReturnAsync();
    }

    private async Task MeasureSteadyAsync(IPEndPoint broker, string group)
    {
        using PlanTap tap = new();
        await tap.ListenAsync(broker, group);
        await run.CycleAsync(WaitMaxS, () => fleet.HavePlansSince(default));
        TimeSpan cpu = run.CoordinatorCpu;
        TimeSpan from = run.Elapsed;
        await run.CycleAsync(SteadyS);
        double share = (run.CoordinatorCpu - cpu) / (run.Elapsed - from);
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

    private async Task MeasureReturnAsync()
    {
        DateTime restarted = DateTime.UtcNow;
        await run.CycleAsync(WaitMaxS, () => fleet.IsOnline);
        double onlineS = (DateTime.UtcNow - restarted).TotalSeconds;
        await run.CycleAsync(WaitMaxS, () => fleet.HavePlansSince(restarted));
        Console.WriteLine(
            $"  after {OutageS} s without a broker: all online in {onlineS:0} s, "
                + $"all with a new plan in {(DateTime.UtcNow - restarted).TotalSeconds:0} s"
        );
        int kept = (await run.DrainAsync()).Length;
        Console.WriteLine(
            $"  over the whole run: {fleet.ReportsSent} reports sent, {await ReportsReceivedAsync()} received; "
                + $"{fleet.RecordsStored} records made, {kept} in the history; "
                + $"{fleet.MessagesDropped + await run.CounterAsync("messages_dropped")} messages dropped"
        );
        Console.WriteLine(
            $"  the coordinator's resident MiB, every {ReportEveryS} s: {string.Join(' ', run.ResidentMiB)}"
        );
        Console.WriteLine($"  load average: {LoadAverage}");
    }

    // The edges stand still meanwhile, so that nothing is on its way.
    private async Task<long> ReportsReceivedAsync()
    {
        for (int tries = 0; tries < 10 && await run.CounterAsync("reports_received") < fleet.ReportsSent; tries++)
            await Task.Delay(300);
        return await run.CounterAsync("reports_received");
    }
}
