using System.Net;
using TankEdge.Link;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;
using TankEdge.Tests.Support;
using static TankEdge.Benchmarks.Load.LoadRun;

namespace TankEdge.Benchmarks.Load;

/// <summary>
/// 1,000 edge nodes under <c>predictive</c>, with TLS, on a cluster of three brokers of which one fails.
/// </summary>
internal sealed class ClusterBenchmark(Fleet fleet, LoadRun run)
{
    private const string PeersFolder = "tests/peers";

    // The failure comes so early in the step of 300 s that the next regular plan is of no help.
    private const int SteadyS = 60;

    // The surviving brokers publish the dead one's wills in this time, which must do no harm.
    private const int AftermathS = 30;

    private static readonly int Edges = Setting("TANKEDGE_CLUSTER_EDGES", byDefault: 1000);

    // The coordinator begins at broker 0.
    private static readonly (string Title, Func<BrokerCluster, Task> Fail)[] Cases =
    [
        ("the coordinator's broker is killed", cluster => cluster.KillAsync(0)),
        ("another broker is killed", cluster => cluster.KillAsync(1)),
        ("the coordinator's broker freezes", cluster => cluster.FreezeAsync(0)),
    ];

    public static async Task RunAsync()
    {
        if (BrokerCluster.WhatIsMissing(PeersFolder) is { } missing)
        {
            Console.WriteLine($"Skipped: {missing}");
            return;
        }

        int only = Setting("TANKEDGE_CLUSTER_CASE", byDefault: 0);
        foreach (
            (string title, Func<BrokerCluster, Task> fail) in Cases.Where((_, index) => only == 0 || only == index + 1)
        )
        {
            Console.WriteLine($"{Edges} edges; {title}:");
            await RunAsync(fail);
        }
    }

    private static async Task RunAsync(Func<BrokerCluster, Task> fail)
    {
        using ScratchFolder folder = new();
        await using BrokerCluster cluster = await BrokerCluster.StartAsync(PeersFolder, folder, () =>
            Ports.Free(IPAddress.Loopback).Port
        );
        RunSetup setup = SetupOf(Edges, "{strategy: predictive}");
        string file = await WriteNetworkAsync(setup, cluster, folder);
        await using Fleet fleet = new(
            AfterAShower(setup),
            edge => new LinkSettings(cluster.AccessFrom(edge), setup.Scenario.Network.Id) { AwaitsReport = true },
            ReportEveryS,
            BatchS
        );
        await using LoadRun run = new(fleet, file);
        ClusterBenchmark benchmark = new(fleet, run);
        await benchmark.MeasureStartAsync();
        await benchmark.MeasureFailoverAsync(() => fail(cluster));
        await benchmark.CountRecordsAsync();
    }

    private static async Task<string> WriteNetworkAsync(RunSetup setup, BrokerCluster cluster, ScratchFolder folder)
    {
        string files = Directory.CreateDirectory(folder.PathTo("files")).FullName;
        string file = new RigFiles(setup, files, broker: null, rulesFile: null).WriteNetwork(
            Ports.Free(IPAddress.Loopback)
        );
        string authority = cluster.AccessFrom(0).Credentials.AuthorityFile!;
        await File.AppendAllTextAsync(file, $"link: {{broker: '{cluster.AddressesFrom(0)}', caFile: '{authority}'}}\n");
        return file;
    }

    // With water in the tanks, each step solves the whole programme. The drizzle is too light to cause a step of its
    // own.
    private static World AfterAShower(RunSetup setup)
    {
        World world = new(setup);
        foreach ((double mmPerHour, int seconds) in ((double, int)[])[(30, 900), (1, 900)])
        {
            world.ExtraRainMmPerS = mmPerHour / 3600;
            for (int second = 0; second < seconds; second++)
                world.Advance();
        }

        return world;
    }

    private async Task MeasureStartAsync()
    {
        await run.CycleAsync(WaitMaxS, () => fleet.CountFollowingPlansAfter(0) == Edges);
        if (fleet.CountFollowingPlansAfter(0) < Edges)
            throw new InvalidOperationException("Not every edge got a plan before any broker had failed.");
        Console.WriteLine($"  from the start, all follow a plan in {run.Elapsed.TotalSeconds:0} s");
        await run.CycleAsync(SteadyS);
    }

    // Plans are numbered in the order of their making, and none has been on its way since the start.
    private async Task MeasureFailoverAsync(Func<Task> fail)
    {
        long stepsBefore = await run.CounterAsync("planning_steps");
        long plansBefore = fleet.LatestPlanNumber;
        TimeSpan cpuBefore = run.CoordinatorCpu;
        TimeSpan failedAt = run.Elapsed;
        await fail();
        int uncoordinatedMax = 0;
        await run.CycleAsync(WaitMaxS, () =>
        {
            uncoordinatedMax = Math.Max(uncoordinatedMax, fleet.CountUncoordinated);
            return fleet.CountFollowingPlansAfter(plansBefore) == Edges;
        });
        Console.WriteLine(
            $"  {fleet.CountFollowingPlansAfter(plansBefore)} follow a plan made after the failure in "
                + $"{(run.Elapsed - failedAt).TotalSeconds:0.0} s; "
                + $"at most {uncoordinatedMax} left the coordinated mode; "
                + $"the coordinator took {(run.CoordinatorCpu - cpuBefore).TotalSeconds:0.0} CPU s; "
                + $"load average {LoadAverage}"
        );
        await run.CycleAsync(AftermathS);
        Console.WriteLine(
            $"  planning steps: {stepsBefore} before the failure, "
                + $"{await run.CounterAsync("planning_steps") - stepsBefore} "
                + $"after it, {await run.CounterAsync("fallback_steps")} without the solver"
        );
    }

    private async Task CountRecordsAsync()
    {
        (string TankId, long Number)[] kept = await run.DrainAsync();
        int distinct = kept.Distinct().Count();
        Console.WriteLine(
            $"  records: {fleet.RecordsStored} made, {distinct} in the history, {kept.Length - distinct} twice; "
                + $"{fleet.MessagesDropped + await run.CounterAsync("messages_dropped")} messages dropped"
        );
        Console.WriteLine(
            $"  reports: {fleet.ReportsSent} sent, "
                + $"{await run.CounterAsync("reports_received")} received with those of births; "
                + $"the coordinator's resident MiB at most: {run.ResidentMiB.Max()}"
        );
    }
}
